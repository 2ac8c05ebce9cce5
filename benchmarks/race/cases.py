"""The files to race on, read and costed with none of milkrun's code."""

import csv
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import vrplib

_TOLERANCE = 1e-6


class Infeasible(Exception):
    """An answer breaks a rule of its instance."""


@dataclass(frozen=True)
class Case:
    path: Path
    best_known: float | None
    exact: bool
    """Whether distances between coordinates are left unrounded."""

    @cached_property
    def _data(self) -> dict[str, Any]:
        return vrplib.read_instance(self.path, compute_edge_weights=False)

    def cost(self, routes: list[list[int]]) -> float:
        """The total distance of routes as a solution file lists them, if they keep every rule."""
        data = self._data
        depot = int(data.get("depot", [0])[0])
        if sorted([depot, *(stop for route in routes for stop in route)]) != list(range(data["dimension"])):
            raise Infeasible("a stop is missed or repeated")
        if len(routes) > data.get("vehicles", np.inf):
            raise Infeasible("too many routes")
        return sum(self._route_cost(np.array([depot, *route, depot])) for route in routes)

    def _route_cost(self, tour: np.ndarray) -> float:
        data, stops = self._data, tour[1:-1]
        distance = float(self._legs(tour).sum())
        service = np.broadcast_to(data.get("service_time", 0), data["dimension"])[stops].sum()
        if data["demand"][stops].sum() > data["capacity"] + _TOLERANCE:
            raise Infeasible("a route is overloaded")
        if distance + service > (data.get("distance") or np.inf) + _TOLERANCE:
            raise Infeasible("a route is too long")
        if "time_window" in data:
            raise Infeasible("time windows are not checked here")
        return distance

    def _legs(self, tour: np.ndarray) -> np.ndarray:
        if "edge_weight" in self._data:
            return self._data["edge_weight"][tour[:-1], tour[1:]]
        lines = np.hypot(*np.diff(self._data["node_coord"][tour], axis=0).T)
        return lines if self.exact else np.floor(lines + 0.5)


def find_cases(paths: list[Path], *, exact: bool) -> list[Case]:
    """A folder stands for all the `.vrp` files in and below it."""
    files = [file for path in paths for file in (sorted(path.rglob("*.vrp")) if path.is_dir() else [path])]
    if absent := [file for file in files if not file.is_file()]:
        raise SystemExit(f"There is no file or folder {absent[0]}.")
    if not files:
        raise SystemExit("Found no .vrp file.")
    return [_case(file.resolve(), exact) for file in files]


def _case(path: Path, exact: bool) -> Case:
    for table in (folder / "best_known.csv" for folder in path.parents[:2]):
        for row in csv.DictReader(table.read_text().splitlines() if table.is_file() else []):
            if row["name"] == path.stem:
                return Case(path, float(row["best_known"]), exact or row.get("rounding") == "exact")
    solution = path.with_suffix(".sol")
    return Case(path, vrplib.read_solution(solution).get("cost") if solution.is_file() else None, exact)
