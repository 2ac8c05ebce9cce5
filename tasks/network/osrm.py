"""The client of an OSRM server."""

import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import httpx

from solver.legs import Floats
from tasks.common.errors import GivenUpError, InputError, PassingError
from tasks.common.retries import retried
from tasks.common.scrubbing import cause_of, scrubbed
from tasks.network.address import Address
from tasks.network.engine import Block, Refusal, as_floats

RETRY_PAUSES_S = (0.0, 0.5, 2.0)
"""The first is for a connection that the server closed while it was idle."""
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_TOO_LONG = (413, 414, 431)  # a proxy's ways of saying TooBig
_BUSY = (408, 429)
_TASK_ATTEMPTS = 3
"""After this many requests in a row have failed, the flow's own retries are spent too."""
_REST_S = 600


class Server:
    block_side = 100  # the default of osrm-routed's --max-table-size

    def __init__(self, address: Address, timeout_s: float) -> None:
        self._url, self._profile, self.address = address.url, address.profile, address.shown
        self._failures: list[tuple[float, str]] = []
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
            path=f"{self._url.path.rstrip('/')}/{service}/v1/{self._profile}/{points}", query=query
        )
        self._check_is_not_given_up()
        try:
            response = retried(lambda: self._get_once(url), RETRY_PAUSES_S)
        except PassingError as error:
            self._failures.append((time.monotonic(), str(error)))
            raise
        self._failures.clear()
        return response

    def _check_is_not_given_up(self) -> None:
        """So that a backfill waits for a dead server once, and not in every week."""
        if len(self._failures) >= _TASK_ATTEMPTS:
            failed_at, fault = self._failures[-1]
            if time.monotonic() < failed_at + _REST_S:
                raise GivenUpError(f"{fault} It was not asked again.")

    def _get_once(self, url: httpx.URL) -> httpx.Response:
        try:
            response = self._client.get(url)
        except httpx.TimeoutException:
            fault = f"did not answer within {self._client.timeout.read:g} s (network.timeout_s)"
        except httpx.RequestError as error:
            fault = f"cannot be reached ({cause_of(error)})"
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
                raise Refusal(str(answer["code"]), scrubbed(str(answer.get("message", ""))))
            yield answer
        except (ValueError, LookupError, TypeError):
            raise InputError(
                f"{self.address} does not answer as an OSRM server with distances does "
                f"(HTTP {response.status_code}, {scrubbed(response.text)[:80]!r}). Check network.url."
            ) from None
