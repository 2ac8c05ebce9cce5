"""The two OSRM services that we use, whether a server or this process answers them."""

from dataclasses import dataclass
from typing import Any, Protocol, Self

import numpy as np

from solver.legs import Floats
from tasks.common.errors import InputError


class Refusal(InputError):
    """OSRM answered with a code other than `Ok`."""

    def __init__(self, code: str, message: str = "") -> None:
        super().__init__(code, message)
        self.code, self.message = code, message

    def __str__(self) -> str:
        return f"OSRM refused a request with {self.code}: {self.message or 'no reason given'}"


@dataclass(frozen=True, eq=False)
class Block:
    """A table of legs whose rows are origins. `inf` in both marks a missing leg."""

    metres: Floats
    seconds: Floats
    snap_m: Floats
    """How far each origin was moved to put it on a road."""

    @classmethod
    def from_answer(cls, answer: Any, shape: tuple[int, int]) -> Self:
        metres, seconds = (as_floats(answer[name]) for name in ("distances", "durations"))
        snap_m = np.array([waypoint["distance"] for waypoint in answer["sources"]], dtype=np.float64)
        if not metres.shape == seconds.shape == shape or len(snap_m) != shape[0]:
            raise ValueError("the table has the wrong size")
        missing = np.isnan(metres + seconds)
        # OSRM can give a leg along one short piece of road as slightly below zero.
        metres, seconds = (np.where(missing, np.inf, np.maximum(values, 0)) for values in (metres, seconds))
        return cls(metres, seconds, snap_m)


class Engine(Protocol):
    block_side: int
    """The most origins, and the most destinations, to ask for at once."""

    def table(self, lon_lat: Floats, sources: list[int], destinations: list[int]) -> Block:
        """The legs between these rows of `lon_lat`."""

    def route(self, lon_lat: Floats) -> Floats:
        """The corners of the way through the points. It may turn round at each, as a table's legs do."""


def as_floats(rows: Any) -> Floats:
    """A list of lists in an answer, with NaN for null."""
    return np.array([list(row) for row in rows], dtype=np.float64)
