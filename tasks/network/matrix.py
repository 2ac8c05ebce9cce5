"""The source `matrix`: legs from the project's own files of distances, durations or both."""

import hashlib
from collections import Counter

import numpy as np

from solver.legs import Floats, Ints, MatrixLegs
from tasks.errors import InputError
from tasks.ingest.ids import describe_loose, match_ids
from tasks.ingest.matrices import Matrix, read_matrix
from tasks.network.sites import Sites
from tasks.network.source import Source, Survey, check_road_size
from tasks.settings.model import NetworkSettings
from tasks.sphere import EARTH_RADIUS_KM, unit_vectors

_SAME_PLACE_KM = 0.5


class MatrixSource(Source):
    def __init__(self, network: NetworkSettings) -> None:
        files = {"distances": network.distances, "durations": network.durations}
        self._tables = {name: _Table(name, read_matrix(file)) for name, file in files.items() if file}
        self._km_per_min = network.speed_kmh / 60
        self._estimates = [
            f"The {name} are estimates, from the {' and '.join(self._tables)} at {network.speed_kmh:g} km/h."
            for name, file in files.items()
            if not file
        ]
        self.notes = tuple(self._estimates)
        self.readings = tuple(table.matrix.reading for table in self._tables.values())

    def survey(self, sites: Sites) -> Survey:
        check_road_size(sites)
        faults: dict[int, str] = {}
        given = {name: table.among(sites, faults) for name, table in self._tables.items()}
        self.notes = (*self._estimates, *filter(None, (table.note for table in self._tables.values())))
        distances = given["distances"] if "distances" in given else given["durations"] * self._km_per_min
        durations = given["durations"] if "durations" in given else distances / self._km_per_min
        return Survey.of_matrices(MatrixLegs(distances, durations), faults)

    def fingerprint(self, sites: Sites) -> bytes:
        """Only the cells that these sites use, so that a change elsewhere in a file replans nothing."""
        survey, nodes = self.survey(sites), np.arange(len(sites))
        digest = hashlib.sha256(repr(sorted(survey.faults.items())).encode())
        for measure in (survey.legs.distance, survey.legs.duration):
            digest.update(measure(nodes[:, None], nodes))
        return digest.digest()


class _Table:
    """One matrix, looked up by site. It may tell a depot from a dealer with ids such as `depot:7`."""

    def __init__(self, name: str, matrix: Matrix) -> None:
        self.name, self.matrix = name, matrix
        self._rows = {label: row for row, label in enumerate(matrix.ids)}
        self._by_kind = {
            kind: {
                site_id.strip(): row
                for row, (prefix, _, site_id) in enumerate(label.partition(":") for label in matrix.ids)
                if site_id and prefix.strip().casefold() == kind
            }
            for kind in ("depot", "dealer")
        }
        self._loose: dict[str, str] = {}

    @property
    def note(self) -> str | None:
        """A sentence on the ids looked up so far that the matrix spells differently."""
        return describe_loose(self._loose.copy(), f"{self.name.removesuffix('s')} matrix id")

    def among(self, sites: Sites, faults: dict[int, str]) -> Floats:
        """The legs among the sites. Adds a fault for each site that the matrix lacks."""
        rows = np.array(self._find("depot", (sites.depot_id,)) + self._find("dealer", sites.dealer_ids))
        for node in np.flatnonzero(rows < 0).tolist():
            faults.setdefault(node, f"The matrix of {self.name} has no entry for {sites.label(node)}.")
        self._check_depot_is_apart(sites, rows)
        values = self.matrix.values[np.ix_(rows, rows)]
        values[rows[:, None] == rows] = 0
        return values

    def _find(self, kind: str, ids: tuple[str, ...]) -> list[int]:
        """Each id's row, or -1."""
        rows = self._rows | self._by_kind[kind]
        matches = match_ids(ids, rows)
        # Dealers `7` and `007` are two places, so a label that both could mean goes only to its namesake.
        claims = Counter(matches.values())
        matches = {key: label for key, label in matches.items() if key == label or claims[label] == 1}
        self._loose |= {key: label for key, label in matches.items() if key != label}
        return [rows[matches[key]] if key in matches else -1 for key in ids]

    def _check_depot_is_apart(self, sites: Sites, rows: Ints) -> None:
        """One row for a depot and a dealer elsewhere would make the leg between them zero."""
        for node in np.flatnonzero((rows == rows[0]) & (rows >= 0))[1:].tolist():
            depot, dealer = unit_vectors(sites.lon_lat[[0, node]])
            if EARTH_RADIUS_KM * np.linalg.norm(depot - dealer) > _SAME_PLACE_KM:
                raise InputError(
                    f"In the matrix of {self.name}, {self.matrix.ids[rows[0]]} could be {sites.label(0)} or "
                    f"{sites.label(node)}, which lie apart. Call the depot depot:{sites.depot_id} there."
                )
