"""The client of an OSRM server."""

import re
import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import httpx

from solver.legs import Floats
from tasks.common.errors import InputError, PassingError
from tasks.network.engine import Block, Refusal, as_floats

RETRY_PAUSES_S = (0.0, 0.5, 2.0)
"""The first is for a connection that the server closed while it was idle."""
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_TOO_LONG = (413, 414, 431)  # a proxy's ways of saying TooBig
_BUSY = (408, 429)
_SERVICE = re.compile(r"/(route|table)/v1(/(driving|car))?/?$")  # other clients want this in the address


def parse_url(text: str) -> httpx.URL:
    try:
        url = httpx.URL(text.strip())
        if url.scheme in ("http", "https") and url.host and (url.port or 0) < 2**16:
            return url.copy_with(path=_SERVICE.sub("", url.path).rstrip("/"))
    except (httpx.InvalidURL, UnicodeError):
        pass
    raise InputError('network.url should be the address of an OSRM server, such as "http://localhost:5000".')


class Server:
    block_side = 100  # the default of osrm-routed's --max-table-size

    def __init__(self, url: str, timeout_s: float) -> None:
        self._url = parse_url(url)
        self.address = str(self._url.copy_with(userinfo=b"", query=None))
        """The URL without its password or key, so that it can be shown."""
        self._client = httpx.Client(
            timeout=timeout_s, follow_redirects=True, trust_env=self._url.host not in _LOOPBACK
        )
        weakref.finalize(self, self._client.close)

    def table(self, lon_lat: Floats, sources: list[int], destinations: list[int]) -> Block:
        ends = f"sources={';'.join(map(str, sources))}&destinations={';'.join(map(str, destinations))}"
        response = self._get("table", lon_lat, f"{ends}&annotations=duration,distance")
        with self._reading(response) as answer:
            return Block.from_answer(answer, (len(sources), len(destinations)))

    def route(self, lon_lat: Floats) -> Floats:
        response = self._get("route", lon_lat, "overview=full&geometries=geojson&continue_straight=false")
        with self._reading(response) as answer:
            return as_floats(answer["routes"][0]["geometry"]["coordinates"]).reshape(-1, 2)

    def _get(self, service: str, lon_lat: Floats, options: str) -> httpx.Response:
        points = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in lon_lat.tolist())
        query = b"&".join(filter(None, [options.encode(), b"generate_hints=false", self._url.query]))
        url = self._url.copy_with(
            path=f"{self._url.path.rstrip('/')}/{service}/v1/driving/{points}", query=query
        )
        for pause in RETRY_PAUSES_S:
            try:
                return self._get_once(url)
            except PassingError:
                time.sleep(pause)
        return self._get_once(url)

    def _get_once(self, url: httpx.URL) -> httpx.Response:
        try:
            response = self._client.get(url)
        except httpx.TimeoutException:
            fault = f"did not answer within {self._client.timeout.read:g} s (network.timeout_s)"
        except httpx.RequestError as error:
            fault = f"cannot be reached ({error})"
        else:
            if not response.is_server_error and response.status_code not in _BUSY:
                return response
            fault = f"is failing (HTTP {response.status_code})"
        raise PassingError(f"The OSRM server at {self.address} {fault}.")

    @contextmanager
    def _reading(self, response: httpx.Response) -> Iterator[Any]:
        """The answer, if it is `Ok`. A part of it that is absent or malformed is the server's fault."""
        if response.status_code in _TOO_LONG:
            raise Refusal("TooBig", response.reason_phrase)
        try:
            answer = response.json()
            if answer["code"] != "Ok":
                raise Refusal(str(answer["code"]), str(answer.get("message", "")))
            yield answer
        except (ValueError, LookupError, TypeError):
            raise InputError(
                f"{self.address} does not answer as an OSRM server with distances does "
                f"(HTTP {response.status_code}, {response.text[:80]!r}). Check network.url."
            ) from None
