"""What a tabu search remembers: its best plan, the moves it may not undo, and the routes it has scanned."""

from math import inf
from typing import Any, NamedTuple

import numpy as np

from solver.jit import kernel, side_step, step
from solver.legs import Floats, Ints
from solver.published.model import Model
from solver.published.plan import Plan, save, total_cost
from solver.rng import Rng, below

NEVER = 2**62
"""An iteration that no search reaches."""

Record = Any
"""One element of a structured array: named numbers that a kernel can change."""

_STATUS = np.dtype([("iteration", "i8"), ("improved_at", "i8"), ("best_cost", "f8"), ("best_excess", "f8")])


class Memory(NamedTuple):
    status: Record
    """The iterations done, the one that found the best plan, and that plan's cost and excess."""
    best: Ints
    """That plan, saved."""
    tabu_until: Ints
    """The last iteration in which a pair is forbidden: a stop and a route, or the ends of an arc."""
    min_tenure: int
    max_tenure: int
    floors: Floats
    """(routes, routes): no move between the two has a lower value, tabu or not; -inf if not known.

    A move changes two routes only. The other pairs need no new scan unless their floor beats the best
    move so far, so this saves time and changes no choice.
    """
    rng: Rng


def new_memory(model: Model, plan: Plan, tabu_columns: int, tenure: tuple[int, int], rng: Rng) -> Memory:
    """A memory whose best plan is `plan`."""
    nodes, routes = len(model.load), len(plan.size)
    memory = Memory(
        np.array([(0, 0, inf, inf)], _STATUS)[0],
        np.zeros(nodes - 1 + routes, np.int64),
        np.full((nodes, tabu_columns), -1),
        *tenure,
        np.full((routes, routes), -inf),
        rng,
    )
    _keep_first(model, plan, memory)
    return memory


@kernel
def _keep_first(model: Model, plan: Plan, memory: Memory) -> None:
    keep_if_best(model, plan, memory)


@side_step
def keep_if_best(model: Model, plan: Plan, memory: Memory) -> None:
    """Less excess beats lower cost, so once a plan has been feasible, the best is too."""
    status, cost, excess = memory.status, total_cost(plan), 0.0
    for route in range(len(plan.size)):
        excess += excess_of(model, plan.load[route], plan.time[route])
    is_cheaper = cost < status["best_cost"] - model.tolerance
    if excess < status["best_excess"] * (1 - 1e-9) or (excess <= status["best_excess"] and is_cheaper):
        status["best_cost"], status["best_excess"], status["improved_at"] = cost, excess, status["iteration"]
        save(plan, memory.best)


@step
def excess_of(model: Model, load: int, time: float) -> float:
    """How far a route passes its limits, as shares of them."""
    return max(load - model.capacity, 0) / model.capacity + max(time - model.limit, 0.0) / model.limit


@side_step
def aspiration(model: Model, plan: Plan, memory: Memory) -> float:
    """A move to a feasible plan is allowed, tabu or not, if it changes the cost by less than this."""
    if memory.status["best_excess"] > 0:
        return inf
    return memory.status["best_cost"] - model.tolerance - total_cost(plan)


@side_step
def draw_expiry(memory: Memory) -> int:
    """The last iteration in which undoing the present move is forbidden."""
    tenure = memory.min_tenure + below(memory.rng, memory.max_tenure - memory.min_tenure + 1)
    return memory.status["iteration"] + tenure


@step
def is_tabu(memory: Memory, row: int, column: int) -> bool:
    return memory.tabu_until[row, column] >= memory.status["iteration"]


@side_step
def forget_route(memory: Memory, route: int) -> None:
    for other in range(len(memory.floors)):
        memory.floors[route, other] = memory.floors[other, route] = -inf


@side_step
def forget_routes(memory: Memory) -> None:
    for route in range(len(memory.floors)):
        forget_route(memory, route)
