"""What every source of legs offers."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Self

import numpy as np
import shapely

from solver.legs import Floats, Legs, MatrixLegs
from tasks.common.errors import InputError
from tasks.network.sites import Sites

if TYPE_CHECKING:
    from tasks.ingest.inputs import Reading

MAX_ROAD_DEALERS = 5000
"""Road legs cannot be computed on demand, so all are held and stored: 25 million at this size."""


@dataclass(frozen=True)
class Survey:
    """What a source knows of some sites."""

    legs: Legs
    """In km and minutes."""
    faults: dict[int, str] = field(default_factory=dict)
    """For a node that has no legs at all, a sentence that says why."""

    @classmethod
    def of_matrices(cls, legs: MatrixLegs, faults: dict[int, str]) -> Self:
        """Changes `legs`: one that either matrix lacks, or that touches a fault, is missing from both."""
        missing = ~np.isfinite(legs.distances + legs.durations)
        missing[list(faults)] = missing[:, list(faults)] = True
        for matrix in (legs.distances, legs.durations):
            matrix[missing] = np.inf
            np.fill_diagonal(matrix, 0)
        return cls(legs, faults)


class Source(ABC):
    """One is opened per flow. Its methods may be called from several threads at once."""

    readings: "tuple[Reading, ...]" = ()
    """How its files were read."""
    notes: tuple[str, ...] = ()
    """Sentences for the summary."""

    @abstractmethod
    def survey(self, sites: Sites) -> Survey:
        """The legs among the sites."""

    @abstractmethod
    def fingerprint(self, sites: Sites) -> bytes:
        """All that decides the survey, apart from the sites themselves."""

    def network_id(self, sites: Sites) -> str:
        """Equal for equal networks, wherever their files lie. Asks no server."""
        digest = hashlib.sha256(json.dumps(sites.ids).encode())
        digest.update(sites.lon_lat.tobytes())
        digest.update(self.fingerprint(sites))
        return digest.hexdigest()[:16]

    def trace(self, sites: Sites, routes: Sequence[Sequence[int]]) -> list[bytes]:
        """For each route, given as its dealers' nodes, a WKB line from the depot round to the depot."""
        lon_lat = sites.lon_lat
        courses = [self.course(lon_lat[np.array([0, *route, 0])]) for route in routes]
        return [shapely.to_wkb(shapely.linestrings(course)) for course in courses]

    def course(self, lon_lat: Floats) -> Floats:
        """The way through these points, in their order."""
        return lon_lat


def check_road_size(sites: Sites) -> None:
    if len(sites.dealer_ids) > MAX_ROAD_DEALERS:
        raise InputError(
            f"Depot {sites.depot_id} has {len(sites.dealer_ids):,} dealers to visit, but road distances are "
            f'limited to {MAX_ROAD_DEALERS:,} a depot. Divide the depot, or set network.source = "straight".'
        )
