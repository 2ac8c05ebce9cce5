"""The problem as the kernels see it: two matrices, a capacity and a time limit."""

from math import isfinite
from typing import NamedTuple

import numpy as np

from solver.jit import step
from solver.legs import Floats, Ints, as_matrices
from solver.problem import TIME_TOLERANCE, Problem
from solver.savings import leg_costs


class Model(NamedTuple):
    """A route's cost and its duration are each a sum over its arcs, and zero for an empty route."""

    cost: Floats
    """The two arcs at the depot each carry half of the fixed cost."""
    time: Floats
    """The two arcs at a stop each carry half of its service. A missing leg alone passes the limit."""
    load: Ints
    capacity: int
    limit: float
    fixed_cost: float
    is_symmetric: bool
    """Whether `cost` is."""
    tolerance: float
    """A change in cost below this is rounding."""


def new_model(problem: Problem) -> Model:
    vehicle, legs = problem.fleet[0], as_matrices(problem.legs)
    is_depot = np.arange(problem.size) == 0
    cost = _with_ends(leg_costs(vehicle, legs.distances, legs.durations), is_depot * vehicle.fixed_cost)
    time = _with_ends(legs.durations, np.where(is_depot, 0, problem.service))
    limit = vehicle.max_duration + TIME_TOLERANCE / 2
    missing = ~np.isfinite(cost + time)
    if missing.any():
        cost[missing] = time[missing] = 0
        limit = min(limit, time.max(axis=1).sum() + 1)
        cost[missing], time[missing] = 2 * cost.max(), 2 * limit
    load = np.where(is_depot, 0, problem.load).astype(np.int64)
    return Model(
        cost,
        time,
        load,
        capacity=min(int(vehicle.capacity), max(int(load.sum()), 1)),
        limit=float(limit),
        fixed_cost=float(vehicle.fixed_cost),
        is_symmetric=np.array_equal(cost, cost.T),
        tolerance=1e-9 * float(cost.max() or 1),
    )


def _with_ends(legs: Floats, at_node: Floats) -> Floats:
    arcs = np.ascontiguousarray(legs + (at_node[:, None] + at_node) / 2)
    np.fill_diagonal(arcs, 0)
    return arcs


def submodel(model: Model, nodes: Ints) -> Model:
    """The model of `nodes` alone, renumbered from 0. The depot comes first."""
    block = np.ix_(nodes, nodes)
    return model._replace(cost=model.cost[block], time=model.time[block], load=model.load[nodes])


def truckloads(model: Model) -> float:
    return float(model.load.sum() / model.capacity)


def per_stop(model: Model, rate: float) -> int:
    """A parameter that is given per stop, as a count of at least one."""
    return max(1, round(rate * (len(model.load) - 1)))


@step
def is_timed(model: Model) -> bool:
    return isfinite(model.limit)


@step
def fits(model: Model, load: int, time: float) -> bool:
    return load <= model.capacity and time <= model.limit
