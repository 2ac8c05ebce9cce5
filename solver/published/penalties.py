"""Prices on excess load and duration that follow the search, after Gendreau, Hertz and Laporte (1994)."""

from typing import NamedTuple

import numpy as np

from solver.jit import side_step, step
from solver.legs import Floats, Ints
from solver.parameters import Granular, Voronoi
from solver.published.memory import Memory, aspiration, forget_routes
from solver.published.model import Model, fits
from solver.published.moves import Effect, stays_feasible
from solver.published.plan import Plan


class Penalties(NamedTuple):
    """Each array has an entry for load and one for duration."""

    prices: Floats
    least: Floats
    most: Floats
    feasible: Ints
    """How many of this period's plans kept the limit."""
    period: int
    enough: int
    """How many must, for a price to be halved."""


def new_penalties(model: Model, plan: Plan, parameters: Granular | Voronoi, enough: int) -> Penalties:
    """A penalty of 1 prices all the plan's load, or all its time, at its cost, whatever their units."""
    units = (plan.cost.sum() or 1) / np.array([plan.load.sum() or 1, plan.time.sum() or 1])
    start = np.clip(parameters.start_penalty, parameters.min_penalty, parameters.max_penalty)
    least, most = parameters.min_penalty * units, parameters.max_penalty * units
    return Penalties(start * units, least, most, np.zeros(2, np.int64), parameters.penalty_period, enough)


@step
def penalised(model: Model, plan: Plan, penalties: Penalties, one: int, other: int, effect: Effect) -> float:
    """What a move between two routes adds to the cost and the penalties together."""
    load = _growth(plan.load[one] - model.capacity, effect.load)
    load += _growth(plan.load[other] - model.capacity, -effect.load)
    time = _growth(plan.time[one] - model.limit, effect.time)
    time += _growth(plan.time[other] - model.limit, effect.other_time)
    return effect.cost + penalties.prices[0] * load + penalties.prices[1] * time


@step
def _growth(excess: float, added: float) -> float:
    return max(excess + added, 0) - max(excess, 0)


@side_step
def beats_best(model: Model, plan: Plan, memory: Memory, one: int, other: int, effect: Effect) -> bool:
    """Whether a move gives a feasible plan that is the best so far, which lifts its tabu."""
    if effect.cost >= aspiration(model, plan, memory):
        return False
    for route in range(len(plan.size)):
        if route != one and route != other and not fits(model, plan.load[route], plan.time[route]):
            return False
    return stays_feasible(model, plan, one, other, effect)


@side_step
def adapt(model: Model, plan: Plan, memory: Memory, penalties: Penalties) -> None:
    """Halve a price after a period in which its limit held often enough, and double it if it never did."""
    load_holds = time_holds = True
    for route in range(len(plan.size)):
        load_holds &= plan.load[route] <= model.capacity
        time_holds &= plan.time[route] <= model.limit
    penalties.feasible[0] += load_holds
    penalties.feasible[1] += time_holds
    if memory.status["iteration"] % penalties.period:
        return
    for rule in range(2):
        price, feasible = penalties.prices[rule], penalties.feasible[rule]
        factor = 0.5 if feasible >= penalties.enough else 2.0 if feasible == 0 else 1.0
        penalties.prices[rule] = min(max(price * factor, penalties.least[rule]), penalties.most[rule])
        penalties.feasible[rule] = 0
        if penalties.prices[rule] != price:
            forget_routes(memory)
