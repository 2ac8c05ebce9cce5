"""The source `straight`: the great circle times a detour factor."""

from solver.legs import PointLegs
from tasks.common.sphere import EARTH_RADIUS_KM, unit_vectors
from tasks.network.sites import Sites
from tasks.network.source import Source, Survey


class StraightSource(Source):
    def __init__(self, detour: float, speed_kmh: float, notes: tuple[str, ...] = ()) -> None:
        self.notes = notes
        self._detour = detour
        self._speed_kmh = speed_kmh

    def survey(self, sites: Sites) -> Survey:
        scale, pace = EARTH_RADIUS_KM * self._detour, 60 / self._speed_kmh
        return Survey(PointLegs(unit_vectors(sites.lon_lat), "sphere", scale, pace))

    def fingerprint(self, sites: Sites) -> bytes:
        return f"straight {self._detour} {self._speed_kmh}".encode()
