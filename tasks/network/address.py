"""An OSRM server's URL: as it is asked, as it is shown, and as it tells one server's legs from another's."""

import re
from dataclasses import dataclass

import httpx

from tasks.common.addresses import SECRET_NAME, VARIABLE, expanded_url
from tasks.common.errors import InputError
from tasks.common.scrubbing import keep_secret
from tasks.settings.network import NetworkSettings

_SERVICE = re.compile(r"/(?:route|table)/v1(?:/([\w-]+))?/?$")  # other clients want this in the address
_USUAL_PROFILE = "driving"
_OPTIONS = ("exclude", "snapping", "fallback_speed", "fallback_coordinate", "scale_factor")
_SHORTEST_TOKEN = 8
_TOKEN = re.compile(r"(?=[a-zA-Z]*\d)(?=\d*[a-zA-Z])[a-zA-Z\d]{16,}|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}")
_TOKEN_NOTE = (
    "The path of network.url seems to hold a token. It is not stored, but is hashed with the path, so a new "
    "token replans every week. Write it as ${NAME}, from the environment."
)


@dataclass(frozen=True)
class Address:
    url: httpx.URL
    profile: str
    shown: str
    """The host alone, since a token may be anywhere else."""
    identity: str
    """All in it that decides the legs."""

    @property
    def notes(self) -> tuple[str, ...]:
        """Such a part stays in the identity: it may be a map's checksum, and released projects hashed it."""
        return (_TOKEN_NOTE,) if _TOKEN.search(httpx.URL(self.identity.partition(" ")[0]).path) else ()


def read_address(network: NetworkSettings) -> Address:
    written = (network.url or "").strip()
    url = _parsed(expanded_url(written, "network.url"))
    named = (service := _SERVICE.search(url.path)) and service[1]
    profile = network.profile or (named if named and named != "car" else _USUAL_PROFILE)
    url = url.copy_with(path=_SERVICE.sub("", url.path).rstrip("/"))
    for part in url.path.split("/"):
        if len(part) >= _SHORTEST_TOKEN:
            keep_secret(part)
    place = _without_tokens(str(url.copy_with(userinfo=b"", query=None)), written)
    choices = _options(url, written) + [f"profile {profile}"] * (profile != _USUAL_PROFILE)
    return Address(url, profile, f"{url.scheme}://{url.netloc.decode()}", " ".join([place, *choices]))


def _parsed(text: str) -> httpx.URL:
    try:
        url = httpx.URL(text)
        if url.scheme in ("http", "https") and url.host and (url.port or 0) < 2**16:
            return url
    except (httpx.InvalidURL, UnicodeError):
        pass
    raise InputError('network.url should be the address of an OSRM server, such as "http://localhost:5000".')


def _without_tokens(place: str, written: str) -> str:
    """A variable in the path counts by its name, so that a new token replans nothing."""
    path = re.sub(r"^(\w+://)?[^/]*", "", written.partition("?")[0])
    if not VARIABLE.search(path):
        return place
    return "/".join(place.split("/")[:3]) + _SERVICE.sub("", path).rstrip("/")


def _options(url: httpx.URL, written: str) -> list[str]:
    """The query without its keys: what is named like one, or comes from the environment and is not OSRM's."""
    return sorted(
        f"{name}={value}"
        for name, value in url.params.multi_items()
        if name in _OPTIONS or not (SECRET_NAME.search(name) or f"{name}=${{" in written)
    )
