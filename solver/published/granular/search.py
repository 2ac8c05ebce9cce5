"""An iteration: of the moves that the sparse graph's arcs generate, the best that is not tabu."""

from math import inf
from typing import NamedTuple

from solver.jit import kernel, side_step, step
from solver.legs import Ints
from solver.published.granular.sparse import Sparse, add_path, keep_schedule
from solver.published.graph import Graph
from solver.published.memory import Memory, draw_expiry, forget_route, is_tabu, keep_if_best
from solver.published.model import Model
from solver.published.moves import (
    Effect,
    Move,
    crossing,
    draft,
    gap,
    is_possible,
    make,
    price,
    reversal,
    stretch,
)
from solver.published.penalties import Penalties, adapt, beats_best, penalised
from solver.published.plan import Plan

KINDS = INSERTION, OR_EXCHANGE, SWAP, TAIL_EXCHANGE, REVERSAL = (0, 1, 2, 3, 4)
"""The last two are the ways in which a two-exchange can join up again."""


class Arc(NamedTuple):
    """From a position of one route to a position of the same or another. Either may be the depot's."""

    one: int
    tail: int
    other: int
    head: int


@kernel
def iterate(
    model: Model, plan: Plan, memory: Memory, penalties: Penalties, sparse: Sparse, iterations: int
) -> None:
    for _ in range(iterations):
        memory.status["iteration"] += 1
        keep_schedule(model, plan, memory, sparse)
        value, move = _best_move(model, plan, memory, penalties, sparse.graph)
        if value < inf:
            routes, expiry = (move[0].route, move[1].route), draw_expiry(memory)
            for route in routes:
                _forbid_arcs(model, plan, memory, route, expiry)
            make(model, plan, move)
            for route in routes:
                add_path(sparse.graph, plan.tours[route, : plan.size[route] + 1])
                forget_route(memory, route)
            keep_if_best(model, plan, memory)
        adapt(model, plan, memory, penalties)


@step
def generated_move(plan: Plan, arc: Arc, kind: int) -> Move:
    """The move of a kind that brings in an arc. It may reach past a depot, or overlap itself."""
    one, tail, other, head = arc
    if kind == INSERTION:
        return stretch(one, tail, 1), gap(other, head)
    if kind == OR_EXCHANGE:
        return stretch(one, tail - 1, 2), gap(other, head)
    if kind == SWAP:
        return stretch(one, tail, 1), stretch(other, head - 1, 1)
    if kind == TAIL_EXCHANGE:
        return crossing(plan, one, tail + 1, other, head, 0)
    # An edge can replace the arcs after its ends or those before them: its two directions take one each.
    cut, other_cut = (tail + 1, head + 1) if tail < head else (tail, head)
    if one == other:
        return reversal(one, min(cut, other_cut), max(cut, other_cut))
    return crossing(plan, one, cut, other, other_cut, 1)


@side_step
def _best_move(
    model: Model, plan: Plan, memory: Memory, penalties: Penalties, graph: Graph
) -> tuple[float, Move]:
    best = (inf, (gap(0, 0), gap(0, 0)))
    for one in range(len(plan.size)):
        for other in range(len(plan.size)):
            if memory.floors[one, other] < best[0]:
                best = _scan(model, plan, memory, penalties, graph, one, other, best)
    return best


@step
def _scan(
    model: Model,
    plan: Plan,
    memory: Memory,
    penalties: Penalties,
    graph: Graph,
    one: int,
    other: int,
    best: tuple[float, Move],
) -> tuple[float, Move]:
    """Weigh the arcs from `one` to `other`: from the depot to each stop, and from each stop onwards."""
    memory.floors[one, other] = inf
    for head in range(1, plan.size[other] + 1):
        best = _weigh(model, plan, memory, penalties, Arc(one, 0, other, head), best)
    for tail in range(1, plan.size[one] + 1):
        stop = plan.tours[one, tail]
        best = _weigh(model, plan, memory, penalties, Arc(one, tail, other, plan.size[other] + 1), best)
        for index in range(graph.degree[stop]):
            node = graph.neighbours[stop, index]
            if plan.route_of[node] == other:
                arc = Arc(one, tail, other, plan.position[node])
                best = _weigh(model, plan, memory, penalties, arc, best)
    return best


@step
def _weigh(
    model: Model, plan: Plan, memory: Memory, penalties: Penalties, arc: Arc, best: tuple[float, Move]
) -> tuple[float, Move]:
    """A move within a route must gain: so many are nearly free that the search would never climb out."""
    for kind in range(len(KINDS)):
        move = generated_move(plan, arc, kind)
        if is_possible(plan, move):
            effect = price(model, plan, move)
            value = penalised(model, plan, penalties, arc.one, arc.other, effect)
            if value < -model.tolerance or (value > model.tolerance and arc.one != arc.other):
                memory.floors[arc.one, arc.other] = min(memory.floors[arc.one, arc.other], value)
                if value < best[0] and _is_allowed(model, plan, memory, move, effect):
                    best = (value, move)
    return best


@side_step
def _is_allowed(model: Model, plan: Plan, memory: Memory, move: Move, effect: Effect) -> bool:
    one, other = move[0].route, move[1].route
    if beats_best(model, plan, memory, one, other, effect):
        return True
    size, other_size = draft(plan, move)
    if _restores_an_arc(model, plan, memory, plan.drafts[0], size):
        return False
    return one == other or not _restores_an_arc(model, plan, memory, plan.drafts[1], other_size)


@side_step
def _restores_an_arc(model: Model, plan: Plan, memory: Memory, tour: Ints, size: int) -> bool:
    for position in range(size + 1):
        tail, head = tour[position], tour[position + 1]
        is_kept = _is_driven(plan, tail, head) or (model.is_symmetric and _is_driven(plan, head, tail))
        if not is_kept and is_tabu(memory, tail, head):
            return True
    return False


@step
def _is_driven(plan: Plan, tail: int, head: int) -> bool:
    if tail == 0:
        return head == 0 or plan.position[head] == 1
    return plan.tours[plan.route_of[tail], plan.position[tail] + 1] == head


@side_step
def _forbid_arcs(model: Model, plan: Plan, memory: Memory, route: int, expiry: int) -> None:
    """Mark all arcs of a route that is about to change. The mark counts only on those that then go."""
    for position in range(plan.size[route] + 1):
        tail, head = plan.tours[route, position], plan.tours[route, position + 1]
        memory.tabu_until[tail, head] = expiry
        if model.is_symmetric:
            memory.tabu_until[head, tail] = expiry
