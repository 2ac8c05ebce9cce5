"""Prices that follow the search, after Gendreau et al. (1994): on excess, and on frequent moves."""

from typing import NamedTuple

import numpy as np

from solver.jit import side_step, step
from solver.legs import Floats, Ints
from solver.parameters import Granular, Voronoi
from solver.published.frequency import Frequency, age_tolls, new_frequency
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
    frequency: Frequency


def new_penalties(model: Model, plan: Plan, parameters: Granular | Voronoi, enough: int) -> Penalties:
    """A penalty of 1 prices all the plan's load, or all its time, at its cost, whatever their units."""
    units = (plan.cost.sum() or 1) / np.array([plan.load.sum() or 1, plan.time.sum() or 1])
    start = np.clip(parameters.start_penalty, parameters.min_penalty, parameters.max_penalty)
    least, most = parameters.min_penalty * units, parameters.max_penalty * units
    feasible, frequency = np.zeros(2, np.int64), new_frequency(model, plan, parameters.frequency_weight)
    return Penalties(start * units, least, most, feasible, parameters.penalty_period, enough, frequency)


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
    """End an iteration."""
    age_tolls(memory, penalties.frequency)
    load_holds = time_holds = True
    for route in range(len(plan.size)):
        load_holds &= plan.load[route] <= model.capacity
        time_holds &= plan.time[route] <= model.limit
    penalties.feasible[0] += load_holds
    penalties.feasible[1] += time_holds
    if memory.status["iteration"] % penalties.period:
        return
    for rule in range(2):
        price = _next_price(memory, penalties, rule)
        if price != penalties.prices[rule]:
            forget_routes(memory)
        penalties.prices[rule], penalties.feasible[rule] = price, 0


@step
def _next_price(memory: Memory, penalties: Penalties, rule: int) -> float:
    """Halved after a period in which the limit held often enough, and doubled if it never did.

    At the highest price excess cannot pass from route to route in search of room, so a search that has
    yet to find a feasible plan starts again from the lowest.
    """
    price, least, most = penalties.prices[rule], penalties.least[rule], penalties.most[rule]
    if penalties.feasible[rule] >= penalties.enough:
        return max(price / 2, least)
    if penalties.feasible[rule]:
        return price
    return least if price == most and memory.status["best_excess"] > 0 else min(2 * price, most)
