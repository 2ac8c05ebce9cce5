"""SENE: each iteration makes the best move that TANE or TANEC drew, and notes the valleys on the way."""

from math import inf
from typing import NamedTuple

import numpy as np

from solver.jit import kernel, side_step
from solver.legs import Floats, Ints
from solver.published.detaba.neighbours import Sampler, best_neighbour
from solver.published.memory import Memory, Record, draw_expiry, forget_route, forget_routes, keep_if_best
from solver.published.model import Model
from solver.published.plan import Plan, restore, save, set_tour, total_cost


class Valleys(NamedTuple):
    """The cheapest plans at which a descent turned into a climb: the paper's set INS."""

    plans: Ints
    cost: Floats
    """Infinite for a free row."""
    slope: Record


def new_valleys(memory: Memory, count: int) -> Valleys:
    slope = np.ones(1, [("is_falling", "?")])[0]
    return Valleys(np.zeros((count, len(memory.best)), np.int64), np.full(count, inf), slope)


@kernel
def iterate(
    model: Model,
    plan: Plan,
    memory: Memory,
    sampler: Sampler,
    valleys: Valleys,
    return_period: int,
    iterations: int,
) -> None:
    status = memory.status
    for _ in range(iterations):
        status["iteration"] += 1
        change = best_neighbour(model, plan, memory, sampler)
        if change < inf:
            if change > 0 and valleys.slope["is_falling"]:
                _note_valley(model, plan, valleys)
            valleys.slope["is_falling"] = change <= 0
            _make(model, plan, memory, sampler)
            keep_if_best(model, plan, memory)
        stall = status["iteration"] - status["improved_at"]
        if status["iteration"] % return_period == 0 and stall >= return_period:
            restore(model, plan, memory.best)
            forget_routes(memory)


@side_step
def _make(model: Model, plan: Plan, memory: Memory, sampler: Sampler) -> None:
    expiry = draw_expiry(memory)
    for side in range(2):
        route, size, tour = sampler.chosen_routes[side], sampler.chosen_sizes[side], sampler.chosen[side]
        for stop in tour[1 : size + 1]:
            if plan.route_of[stop] != route:
                memory.tabu_until[stop, plan.route_of[stop]] = expiry
        set_tour(model, plan, route, tour, size)
        forget_route(memory, route)


@side_step
def _note_valley(model: Model, plan: Plan, valleys: Valleys) -> None:
    """The plan takes the place of the dearest valley, unless it is dearer still or already there."""
    cost, dearest = total_cost(plan), 0
    for index in range(len(valleys.cost)):
        if abs(valleys.cost[index] - cost) <= model.tolerance:
            return
        if valleys.cost[index] > valleys.cost[dearest]:
            dearest = index
    if len(valleys.cost) and cost < valleys.cost[dearest]:
        valleys.cost[dearest] = cost
        save(plan, valleys.plans[dearest])
