"""`KEY=VALUE`, which overrides one setting at any depth."""

import json
import os
import re
import tomllib
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from tasks.common.addresses import is_url, without_urls
from tasks.common.errors import InputError

Tree = dict[str, Any]

_MAY_BE_SECRET = re.compile(r"://|\b(urls?|storage|tiles)\b")
_CONCEALED = re.compile(r"[\w.]*=\$\{(MILKRUN_SET_\w+)\}")
_OTHER_SOURCE = {
    "path": ("url", "query", "table"),
    "url": ("path", "storage"),
    "query": ("table",),
    "table": ("query",),
}


def as_overrides(given: str | Sequence[str] | Mapping[str, Any]) -> list[str]:
    """Python callers may also give a mapping of dotted keys to values."""
    if isinstance(given, Mapping):
        return [f"{key}={_as_toml(value)}" for key, value in given.items()]
    return [given] if isinstance(given, str) else list(given)


def _as_toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_as_toml(key)} = {_as_toml(each)}" for key, each in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False, default=str)


@contextmanager
def concealed(overrides: Sequence[str]) -> Iterator[list[str]]:
    """The overrides as Prefect may record them. One that may hold a secret waits in the environment."""
    names = {text: f"MILKRUN_SET_{uuid.uuid4().hex}" for text in overrides if _MAY_BE_SECRET.search(text)}
    os.environ.update({name: text for text, name in names.items()})
    try:
        yield [f"{_plain_key(text)}=${{{names[text]}}}" if text in names else text for text in overrides]
    finally:
        for name in names.values():
            del os.environ[name]


def revealed(override: str) -> str:
    """Undoes `concealed`, in the same process or a child of it."""
    if not (match := _CONCEALED.fullmatch(override)):
        return override
    if match[1] not in os.environ:
        raise InputError(f"--set {_plain_key(override)} was known only to the command that it was given to.")
    return os.environ[match[1]]


def _plain_key(override: str) -> str:
    return re.split(r"[^\w.]", override)[0]


def apply_override(tree: Tree, override: str) -> None:
    key, equals, text = override.partition("=")
    if not (equals and key.strip()) or "://" in key:
        typed = without_urls(repr(override))
        raise InputError(f"--set takes KEY=VALUE, such as fleet.capacity=40, but got {typed}.")
    *parents, name = _key_parts(key.strip())
    for parent in parents:
        tree = tree.setdefault(parent, {})
        if not isinstance(tree, dict):
            raise InputError(f"--set {key}: {parent} is a single value, with no settings inside it.")
    value = _toml_or_text(text)
    is_path = name in ("warehouse", "path")
    tree[name] = text if is_path and not isinstance(value, str | list) else value
    if parents and parents[-1] not in ("network", "columns", "keep", "defaults", "storage"):
        _drop_other_source(tree, name)


def _drop_other_source(table: Tree, name: str) -> None:
    """So that `--set orders.path=FILE` tries a file in a project that reads a database, and the reverse."""
    for other in _OTHER_SOURCE.get(name, ()):
        table.pop(other, None)
    if name == "path" and not is_url(str(table["path"])):
        table.pop("storage", None)


def _key_parts(key: str) -> list[str]:
    """The names in a dotted key, of which some may be quoted."""
    try:
        level: Any = tomllib.loads(f"{key} = 0")
    except tomllib.TOMLDecodeError:
        return key.split(".")
    parts = []
    while isinstance(level, dict) and level:
        name, level = level.popitem()
        parts.append(name)
    return parts or [key]


def _toml_or_text(text: str) -> Any:
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text
