"""An instance that has been read: what its routes cost, and how a solution file lists them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from solver.legs import Ints
from solver.problem import Problem, Route
from tasks.common.errors import InputError


@dataclass(frozen=True)
class Instance:
    name: str
    problem: Problem
    numbers: Ints
    """Each node's number in a solution file, which is its number in the instance less one."""
    vehicles: tuple[tuple[int, ...], ...] = ()
    """If the file's vehicles differ: for each type, which of them it stands for, counted from 0."""

    def cost(self, routes: Sequence[Route]) -> float:
        """What the vehicles cost, and the prizes of the customers on no route. Service costs nothing."""
        total = 0.0
        for trips in _by_vehicle(routes):
            kind, tour = self.problem.fleet[trips[0].vehicle], np.array([0, *_joined(trips), 0])
            distance = self.problem.legs.distance(tour[:-1], tour[1:]).sum()
            total += kind.fixed_cost + kind.truck_cost + kind.distance_cost * distance
        if self.problem.shipping is not None:
            visited = [0, *(stop for route in routes for stop in route.stops)]
            total += np.delete(self.problem.shipping[:, 0], visited).sum()
        return float(total)

    def numbered(self, routes: Sequence[Route]) -> list[list[int]]:
        """A list for each vehicle, with the depot's number where it reloads.

        If the vehicles differ, the k-th list is the k-th vehicle's, and is empty if that stays at home.
        """
        idle = [iter(numbers) for numbers in self.vehicles]
        lists = {
            next(idle[trips[0].vehicle]) if idle else place: self.numbers[_joined(trips)].tolist()
            for place, trips in enumerate(_by_vehicle(routes))
        }
        return [lists.get(place, []) for place in range(max(lists, default=-1) + 1)]

    def write_solution(self, path: Path | str, routes: Sequence[Route]) -> None:
        lines = solution_lines(self.numbered(routes), self.cost(routes))
        try:
            Path(path).write_text("\n".join(lines) + "\n")
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def solution_lines(routes: Sequence[Sequence[int]], cost: float) -> list[str]:
    """A `.sol` file: a line for each route, and a last one for the cost."""
    lines = [" ".join([f"Route #{number}:", *map(str, stops)]) for number, stops in enumerate(routes, 1)]
    return [*lines, f"Cost {round(cost, 6):.15g}"]


def _by_vehicle(routes: Sequence[Route]) -> list[list[Route]]:
    """Each vehicle's trips, in turn."""
    trips: dict[tuple[int, int], list[Route]] = {}
    for place, route in enumerate(routes):
        if route.stops:
            trips.setdefault((route.vehicle, ~place if route.truck is None else route.truck), []).append(
                route
            )
    return [sorted(own, key=lambda route: route.turn) for own in trips.values()]


def _joined(trips: list[Route]) -> list[int]:
    return [node for trip in trips for node in (0, *trip.stops)][1:]
