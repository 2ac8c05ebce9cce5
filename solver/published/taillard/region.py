"""A region as a problem of its own.

The paper charges a stop that no vehicle serves twice its distance from the depot. That is the cost of
a route to it alone, so here a route of one stop is an undelivered stop, and takes no vehicle.
"""

from math import ceil
from typing import NamedTuple

import numpy as np

from solver.padding import all_apart
from solver.parameters import Taillard, TaillardTree
from solver.published.memory import new_memory
from solver.published.model import Model, per_stop, submodel
from solver.published.plan import SPARE_ROUTES, Routes, new_plan, routes_in
from solver.published.taillard.search import iterate, new_search
from solver.rng import Rng


class Region(NamedTuple):
    routes: Routes
    empty_vehicles: int


def empty_vehicles(model: Model, routes: Routes, margin: float) -> int:
    """Enough for the undelivered stops, by their load and by the size of the tours so far; at least one."""
    undelivered = [route[0] for route in routes if len(route) == 1]
    tour_sizes = [len(route) for route in routes if len(route) > 1]
    by_size = len(undelivered) / np.mean(tour_sizes) if tour_sizes else 0
    return max(1, ceil(margin * model.load[undelivered].sum() / model.capacity), ceil(by_size))


class Subproblem:
    """One round's search in a region. It shares nothing that it writes, so any thread may run it."""

    def __init__(self, model: Model, region: Region, parameters: Taillard | TaillardTree, rng: Rng) -> None:
        self.nodes = np.array([0, *(stop for route in region.routes for stop in route)])
        self.model = submodel(model, self.nodes)
        numbers = iter(range(1, len(self.nodes)))
        routes = [[next(numbers) for _ in route] for route in region.routes]
        self.plan = all_apart(new_plan(self.model, routes, len(routes) + SPARE_ROUTES))
        tenure = (
            per_stop(self.model, parameters.min_tenure_per_stop),
            per_stop(self.model, parameters.max_tenure_per_stop),
        )
        self.memory = all_apart(new_memory(self.model, self.plan, len(self.plan.size) + 1, tenure, rng))
        vehicles = sum(len(route) > 1 for route in routes) + region.empty_vehicles
        self.search = all_apart(new_search(self.memory, vehicles, parameters))

    def iterate(self, iterations: int) -> None:
        iterate(self.model, self.plan, self.memory, self.search, iterations)

    def best_routes(self) -> list[list[int]]:
        return routes_in(self.nodes[self.memory.best])
