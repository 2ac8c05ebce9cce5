"""The source `matrix`: legs from the project's own files of distances, durations or both."""

import hashlib
from collections import Counter, defaultdict
from functools import partial

import numpy as np

from solver.legs import Floats, Ints, MatrixLegs
from tasks.common.errors import InputError
from tasks.common.sphere import EARTH_RADIUS_KM, unit_vectors
from tasks.ingest.ids import describe_loose, match_ids
from tasks.ingest.sources.finding import read_steadily
from tasks.ingest.tables.matrices import Matrix, read_matrix
from tasks.network.sites import Sites
from tasks.network.source import Source, Survey, check_road_size
from tasks.settings.network import NetworkSettings

_SAME_PLACE_KM = 0.5
_ODD_FACTOR = 15  # roads and traffic explain less than this, and a mistaken unit 60 or more


class MatrixSource(Source):
    def __init__(self, network: NetworkSettings) -> None:
        files = {"distances": network.distances, "durations": network.durations}
        self._tables = {
            name: _Table(name, read_steadily(partial(read_matrix, file)))
            for name, file in files.items()
            if file
        }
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
        straight_km = _km_from_depot(sites)
        expected = {"distances": straight_km, "durations": straight_km / self._km_per_min}
        for name, table in self._tables.items():
            table.check_scale(given[name][0], expected[name])
        self.notes = (*self._estimates, *(note for table in self._tables.values() for note in table.notes))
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
        self._by_kind: dict[str, dict[str, int]] = defaultdict(dict)
        for label, row in self._rows.items():
            kind, _, site_id = label.partition(":")
            if site_id:
                self._by_kind[kind.strip().casefold()][site_id.strip()] = row
        self._loose: dict[str, str] = {}
        self._scale_note: str | None = None

    @property
    def notes(self) -> list[str]:
        """What the look-ups so far have shown: an odd scale, and ids that the matrix spells differently."""
        spelling = describe_loose(self._loose.copy(), f"{self.name.removesuffix('s')} matrix id")
        return [note for note in (self._scale_note, spelling) if note]

    def check_scale(self, legs: Floats, expected: Floats) -> None:
        """Compare legs with what the coordinates suggest. Only a note, as the coordinates may be rough."""
        is_telling = (legs > 0) & (expected > 0)
        factor = np.median(legs[is_telling] / expected[is_telling]) if is_telling.any() else 1
        if not 1 / _ODD_FACTOR < factor < _ODD_FACTOR:
            self._scale_note = (
                f"The {self.name} are far {'longer' if factor > 1 else 'shorter'} than the coordinates "
                f"suggest. Check network.{self.name}.unit."
            )

    def among(self, sites: Sites, faults: dict[int, str]) -> Floats:
        """The legs among the sites. Adds a fault for each site that the matrix lacks."""
        rows = np.array(self._find("depot", (sites.depot_id,)) + self._find("dealer", sites.dealer_ids))
        for node in np.flatnonzero(rows < 0).tolist():
            faults.setdefault(node, f"The matrix of {self.name} has no entry for {sites.label(node)}.")
        self._check_depot_is_apart(sites, rows)
        values = self.matrix.values[np.ix_(rows, rows)]
        values[rows < 0] = values[:, rows < 0] = np.nan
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
        is_clash = (rows == rows[0]) & (rows >= 0) & (_km_from_depot(sites) > _SAME_PLACE_KM)
        if is_clash.any():
            dealer = sites.label(int(is_clash.argmax()))
            raise InputError(
                f"In the matrix of {self.name}, {self.matrix.ids[rows[0]]} could be {sites.label(0)} or "
                f"{dealer}, which lie apart. Call the depot depot:{sites.depot_id} there."
            )


def _km_from_depot(sites: Sites) -> Floats:
    """In a straight line, for each node."""
    vectors = unit_vectors(sites.lon_lat)
    return EARTH_RADIUS_KM * np.linalg.norm(vectors - vectors[0], axis=1)
