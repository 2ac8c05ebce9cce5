"""The sources `osrm` and `osm`: the fastest way along the streets."""

import time
from contextlib import nullcontext
from functools import partial
from math import inf
from pathlib import Path

import numpy as np

from solver.legs import Floats, MatrixLegs
from tasks.common.errors import GivenUpError, InputError, PassingError
from tasks.common.progress import listener
from tasks.network.chart import Chart
from tasks.network.engine import Engine, Refusal
from tasks.network.leg_cache import cached
from tasks.network.sites import Sites
from tasks.network.source import Source, Survey, check_road_size

_DECIMALS = 6  # OSRM's own precision, about 0.1 m
_LEGS_PER_COURSE = 99
_REST_S = 60  # how long a server that failed is not asked for courses, so that the retries do not add up


class RoadSource(Source):
    def __init__(self, engine: Engine, map_id: str, max_snap_m: float, cache: Path | None = None) -> None:
        self._engine = engine
        self._map_id = map_id
        self._max_snap_m = max_snap_m
        self._cache = cache
        self._resting_until = -inf

    def fingerprint(self, sites: Sites) -> bytes:
        return f"{self._map_id} {self._max_snap_m}".encode()

    def survey(self, sites: Sites) -> Survey:
        check_road_size(sites)
        spots, spot_of = np.unique(sites.lon_lat.round(_DECIMALS), axis=0, return_inverse=True)
        chart = Chart(spots, depot=int(spot_of[0]))
        with cached(chart, self._cache) if self._cache else nullcontext():
            chart.complete(self._engine, partial(listener().advance, f"Roads of {sites.label(0)}"))
        snap_m = chart.snap_m[spot_of]
        faults = {
            node: self._explain_snap(sites.label(node), snap_m[node])
            for node in np.flatnonzero(snap_m > self._max_snap_m).tolist()
        }
        return Survey.of_matrices(MatrixLegs(chart.metres / 1000, chart.seconds / 60).take(spot_of), faults)

    def course(self, lon_lat: Floats) -> Floats:
        """A plan is worth more than its drawing, so a course that OSRM does not give is left straight."""
        if time.monotonic() < self._resting_until:
            return lon_lat
        try:
            streets = self._follow_streets(lon_lat.round(_DECIMALS))
        except (InputError, PassingError, GivenUpError) as error:
            self.notes = (f"Some routes are drawn as straight lines; their distances are by road. {error}",)
            if isinstance(error, PassingError):
                self._resting_until = time.monotonic() + _REST_S
            return lon_lat
        return np.concatenate([lon_lat[:1], streets, lon_lat[-1:]])

    def _follow_streets(self, lon_lat: Floats) -> Floats:
        if len(lon_lat) <= _LEGS_PER_COURSE + 1:
            try:
                return self._engine.route(lon_lat)
            except Refusal as refusal:
                # NoRoute: a stop on a one-way street can rule out the whole way, though each leg exists.
                if refusal.code not in ("TooBig", "NoRoute") or len(lon_lat) == 2:
                    raise
        middle = len(lon_lat) // 2
        return np.concatenate(
            [self._follow_streets(lon_lat[: middle + 1]), self._follow_streets(lon_lat[middle:])]
        )

    def _explain_snap(self, site: str, snap_m: float) -> str:
        advice = "Check its coordinates, and that the map covers it."
        if self._cache:
            advice += " If the server has a new map, change network.map_version."
        if snap_m == inf:
            return f"OSRM finds no road near {site}. {advice}"
        limit = f"network.max_snap_m is {self._max_snap_m:,.0f}"
        return f"The nearest road on the map is {snap_m:,.0f} m from {site}, and {limit}. {advice}"
