"""An instance in PyVRP's dialect, read and costed with none of milkrun's code."""

from itertools import groupby, pairwise
from math import dist, floor, inf
from pathlib import Path

import numpy as np
import vrplib

from benchmarks.race.cases import Infeasible

_ROUNDINGS = {"dimacs": ("VRPTW", "PCVRPTW", "MTVRPTWR"), "nearest": ("VRPB",)}
"""By TYPE, how the best known costs were rounded. The others were not."""


class Referee:
    """The k-th route of an answer is the k-th vehicle's, and a 0 in it is a reload."""

    def __init__(self, path: Path) -> None:
        self._data = vrplib.read_instance(path, compute_edge_weights=False)
        self.kind, self.vehicles = self._data["type"], self._data.get("vehicles", self._data["dimension"])
        self.rounding = next((name for name, kinds in _ROUNDINGS.items() if self.kind in kinds), "none")

    def cost(self, routes: list[list[int]], slack: float) -> float:
        """Times may be `slack` too late. Raises Infeasible."""
        visits = np.bincount(
            [0, *(stop for route in routes for stop in route)], minlength=self._data["dimension"]
        )
        prizes = [self._value("prize", stop) for stop in np.flatnonzero(visits == 0)]
        if visits[1:].max() > 1 or not all(prizes):
            raise Infeasible("a stop is missed or repeated")
        if any(routes[self.vehicles :]):
            raise Infeasible("too many vehicles")
        return sum(prizes) + sum(self._drive(*pair, slack) for pair in enumerate(routes) if pair[1])

    def _drive(self, vehicle: int, route: list[int], slack: float) -> float:
        trips = [list(stops) for is_trip, stops in groupby(route, bool) if is_trip]
        if len(trips) > 1 and "vehicles_reload_depot" not in self._data:
            raise Infeasible("a vehicle reloads")
        if "vehicles_allowed_clients" in self._data:
            allowed = {0, *(node - 1 for node in self._data["vehicles_allowed_clients"][vehicle])}
            if not allowed.issuperset(route):
                raise Infeasible("a vehicle is banned from a stop")
        for trip in trips:
            self._load(trip, self._value("capacity", vehicle))
        if self._least_duration(trips, slack) > self._value("vehicles_max_duration", vehicle, inf) + slack:
            raise Infeasible("a route takes too long")
        length = sum(self._leg(*pair) for pair in pairwise([0, *route, 0]))
        rate = self._value("vehicles_unit_distance_cost", vehicle, 1)
        return self._value("vehicles_fixed_cost", vehicle) + rate * length

    def _load(self, trip: list[int], capacity: float) -> None:
        out, back = ([self._value(key, stop) for stop in trip] for key in ("demand", "backhaul"))
        for done in range(len(trip) + 1):
            if sum(back[:done]) + sum(out[done:]) > capacity:
                raise Infeasible("a route is overloaded")
            if self.kind == "VRPB" and (back[0] or (any(back[:done]) and any(out[done:]))):
                raise Infeasible("a pickup comes too early")

    def _least_duration(self, trips: list[list[int]], slack: float) -> float:
        """The vehicle is back at `busy` after it leaves, or at `earliest` if that is later."""
        if (windows := self._data.get("time_window")) is None:
            windows = np.tile([0, inf], (self._data["dimension"], 1))
        busy, (earliest, last_departure) = 0.0, windows[0]
        for trip in trips:
            earliest = max(earliest, *(self._value("release_time", stop) for stop in trip))
            for tail, head in pairwise([0, *trip, 0]):
                step = self._leg(tail, head) + (self._value("service_time", tail) if tail else 0)
                busy, earliest = busy + step, max(earliest + step, windows[head, 0])
                last_departure = min(last_departure, windows[head, 1] - busy)
                if earliest > windows[head, 1] + slack:
                    raise Infeasible("a stop is late")
        return max(busy, earliest - last_departure)

    def _leg(self, tail: int, head: int) -> float:
        line = dist(*self._data["node_coord"][[tail, head]])
        return {"dimacs": floor(line * 10) / 10, "nearest": floor(line + 0.5)}.get(self.rounding, line)

    def _value(self, key: str, index: int, default: float = 0) -> float:
        """Of a node or a vehicle, whether the file lists them or has one for all."""
        values = self._data.get(key, default)
        return float(values[index] if np.ndim(values) else values)
