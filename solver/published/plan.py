"""The route state that every method changes."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.jit import kernel, side_step
from solver.legs import Floats, Ints
from solver.problem import Route, Solution
from solver.published.model import Model
from solver.published.tours import copy_tour

Routes = Sequence[Sequence[int]]

SPARE_ROUTES = 2
"""Empty routes that a free fleet adds to its starting plan, so that the search can open more."""


class Plan(NamedTuple):
    """A fixed number of routes, some of them empty. Whoever edits `tours` then calls `refresh`."""

    tours: Ints
    """(routes, positions): the depot, the route's stops and the depot again."""
    size: Ints
    route_of: Ints
    position: Ints
    load: Ints
    cost: Floats
    time: Floats
    load_to: Ints
    """(routes, positions): the load of the stops up to and including a position."""
    cost_to: Floats
    """(2, routes, positions): the cost from the depot to a position, and of the same arcs driven back."""
    time_to: Floats
    drafts: Ints
    """(2, positions): room to write tours before they replace those of the plan."""


def new_plan(model: Model, routes: Routes, route_count: int) -> Plan:
    nodes = len(model.load)
    shape = (route_count, nodes + 2)
    plan = Plan(
        tours=np.zeros(shape, np.int64),
        size=np.zeros(route_count, np.int64),
        route_of=np.full(nodes, -1),
        position=np.zeros(nodes, np.int64),
        load=np.zeros(route_count, np.int64),
        cost=np.zeros(route_count),
        time=np.zeros(route_count),
        load_to=np.zeros(shape, np.int64),
        cost_to=np.zeros((2, *shape)),
        time_to=np.zeros((2, *shape)),
        drafts=np.zeros((2, nodes + 2), np.int64),
    )
    visits = [node for route in routes for node in (*route, 0)] + [0] * (route_count - len(routes))
    restore(model, plan, np.array(visits, np.int64))
    return plan


@side_step
def refresh(model: Model, plan: Plan, route: int, size: int) -> None:
    """Recompute all that follows from a route's tour."""
    for position in range(1, size + 2):
        before, node = plan.tours[route, position - 1], plan.tours[route, position]
        plan.route_of[node], plan.position[node] = route, position
        plan.load_to[route, position] = plan.load_to[route, position - 1] + model.load[node]
        for sums, arcs in ((plan.cost_to, model.cost), (plan.time_to, model.time)):
            sums[0, route, position] = sums[0, route, position - 1] + arcs[before, node]
            sums[1, route, position] = sums[1, route, position - 1] + arcs[node, before]
    plan.route_of[0] = -1
    plan.size[route], plan.load[route] = size, plan.load_to[route, size]
    plan.cost[route], plan.time[route] = plan.cost_to[0, route, size + 1], plan.time_to[0, route, size + 1]


@side_step
def set_tour(model: Model, plan: Plan, route: int, tour: Ints, size: int) -> None:
    copy_tour(tour, plan.tours[route], size)
    refresh(model, plan, route, size)


@side_step
def total_cost(plan: Plan) -> float:
    total = 0.0
    for route in range(len(plan.size)):
        total += plan.cost[route]
    return total


@side_step
def save(plan: Plan, visits: Ints) -> None:
    """Write the plan as one sequence, in which the depot ends each route."""
    count = 0
    for route in range(len(plan.size)):
        for position in range(1, plan.size[route] + 2):
            visits[count] = plan.tours[route, position]
            count += 1


@kernel
def restore(model: Model, plan: Plan, visits: Ints) -> None:
    """The reverse of `save`."""
    route = size = 0
    for node in visits:
        plan.tours[route, size + 1] = node
        if node == 0:
            refresh(model, plan, route, size)
            route, size = route + 1, 0
        else:
            size += 1


def mean_arc(model: Model, plan: Plan) -> float:
    """What an arc of the plan costs on average, without the fixed costs."""
    routes = np.count_nonzero(plan.size)
    return float((plan.cost.sum() - routes * model.fixed_cost) / (len(model.load) - 1 + routes))


def routes_in(visits: Ints) -> list[list[int]]:
    """The routes of a saved plan that have stops."""
    ends = [-1, *np.flatnonzero(visits == 0)]
    return [visits[start + 1 : end].tolist() for start, end in pairwise(ends) if end > start + 1]


def routes_of(plan: Plan) -> list[list[int]]:
    """The routes that have stops."""
    return [tour[1 : size + 1].tolist() for tour, size in zip(plan.tours, plan.size, strict=True) if size]


def as_solution(routes: Routes, iterations: int, unserved: Sequence[int] = ()) -> Solution:
    return Solution(tuple(Route(0, tuple(route)) for route in routes), tuple(unserved), iterations)
