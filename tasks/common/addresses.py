"""URLs and options that may hold secrets: filled in from the environment for use, and bare for show."""

import os
import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote, unquote

from tasks.common.errors import InputError
from tasks.common.scrubbing import keep_secret

VARIABLE = re.compile(r"\$\{([A-Za-z_]\w*)\}")
SECRET_NAME = re.compile(
    r"(?i)key|token|secret|pass|pwd|auth|sig|cred|cookie|code|user|client|connect|app.?id"
)

_URL = re.compile(r"[a-zA-Z][\w+.-]+(://|::)")
# Up to the last @, since people leave a password's / or # unescaped.
_LOGIN = re.compile(r"(?<=://)(?:[^/]*:.*|[^/]*)@")
_QUERY = re.compile(r"\?(?=[^/]*=).*")  # any other ? is a glob's
_WEB_FOLDERS = re.compile(r"(https?://[^/]+)/(.+)(/[^/]*)$")
_PLAIN_PART = 8
"""A shorter part of a path is taken for a word, and a longer one for a token."""


def is_url(text: str) -> bool:
    return bool(_URL.match(text) or VARIABLE.match(text))


def shown(url: str) -> str:
    """Without its login, its query or, on the web, its folders: any of them may be the key to it."""
    bare = _QUERY.sub("", _LOGIN.sub("", url))
    if bare.startswith(("http://", "https://")):
        bare = re.split("[?#]", bare)[0]
    return _WEB_FOLDERS.sub(r"\1/…\3", bare)


def without_urls(text: str) -> str:
    """For a message that quotes what was typed."""
    return re.sub(r"(?<=://)[^\s'\"]+", "…", text)


def expanded_url(url: str, setting: str) -> str:
    """A variable that stands for a password, or for a value of the query, is escaped as a URL needs."""
    login = _LOGIN.search(url)

    def fill(match: re.Match[str]) -> str:
        value, before = _variable(match[1], setting), url[: match.start()]
        is_login = login and login.start() <= match.start() < login.end()
        return quote(value, safe="") if is_login or ("?" in before and before.endswith("=")) else value

    whole = VARIABLE.sub(fill, url).strip()
    for secret in _secrets_of(whole):
        keep_secret(secret)
    return whole


def expanded_options(options: Any, setting: str) -> Any:
    """A table of options, with the variables filled in at any depth."""
    if isinstance(options, dict):
        return {key: expanded_options(value, f"{setting}.{key}") for key, value in options.items()}
    if isinstance(options, list):
        return [expanded_options(value, setting) for value in options]
    if not isinstance(options, str):
        return options
    value = VARIABLE.sub(lambda match: _variable(match[1], setting), options)
    if _URL.match(value):
        return expanded_url(options, setting)
    if SECRET_NAME.search(setting.rpartition(".")[2]):
        keep_secret(value)
    return value


def keep_tokens_secret(url: str) -> None:
    """For the address of a service, in which a token may stand anywhere, even in the place of the host."""
    for part in re.split(r"[/:@?&=#,]", url.partition("://")[2]):
        if len(part) >= _PLAIN_PART and not re.fullmatch(r"localhost|[a-z\d-]+(\.[a-z\d-]+)+", part):
            keep_secret(part)


def _variable(name: str, setting: str) -> str:
    if not (value := os.environ.get(name)):
        raise InputError(f"{setting} needs the environment variable {name}, which is not set.")
    keep_secret(value, f"${{{name}}}")
    return value


def _secrets_of(url: str) -> Iterator[str]:
    if login := _LOGIN.search(url):
        password = login[0][:-1].partition(":")[2]
        yield from (login[0][:-1], password, unquote(password)) if password else (login[0],)
    if query := _QUERY.search(url):
        yield query[0][1:]
        pairs = (pair.partition("=") for pair in query[0][1:].split("&"))
        yield from (unquote(value) for name, _, value in pairs if SECRET_NAME.search(name))
    if (folders := _WEB_FOLDERS.search(_QUERY.sub("", url))) and len(folders[2]) >= _PLAIN_PART:
        yield folders[2]
