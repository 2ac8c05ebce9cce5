"""An iteration: of the moves that the sparse graph's arcs generate, the best that is not tabu."""

from math import inf
from typing import NamedTuple

from solver.jit import kernel, side_step, step
from solver.published.frequency import count_move, toll
from solver.published.granular.sparse import Sparse, add_path, keep_schedule
from solver.published.granular.tabu import forbid_arcs, is_allowed
from solver.published.graph import Graph
from solver.published.memory import Memory, draw_expiry, forget_route, keep_if_best
from solver.published.model import Model
from solver.published.moves import Move, crossing, gap, is_possible, make, price, reversal, stretch
from solver.published.penalties import Penalties, adapt, penalised
from solver.published.plan import Plan

KINDS = INSERTION, OR_EXCHANGE, SWAP, TAIL_EXCHANGE, REVERSAL = (0, 1, 2, 3, 4)
"""The last two are the ways in which a two-exchange can join up again."""


class Arc(NamedTuple):
    """From a position of one route to a position of the same or another. Either may be the depot's."""

    one: int
    tail: int
    other: int
    head: int


class Choice(NamedTuple):
    """The best move so far, as the arc that generates it and its kind."""

    value: float
    arc: Arc
    kind: int


@kernel
def iterate(
    model: Model, plan: Plan, memory: Memory, penalties: Penalties, sparse: Sparse, iterations: int
) -> None:
    for _ in range(iterations):
        memory.status["iteration"] += 1
        keep_schedule(model, plan, memory, sparse)
        value, arc, kind = _best_move(model, plan, memory, penalties, sparse.graph)
        if value < inf:
            count_move(memory, penalties.frequency, _ends(plan, arc))
            _make(model, plan, memory, sparse.graph, generated_move(plan, arc, kind))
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


@step
def _ends(plan: Plan, arc: Arc) -> tuple[int, int]:
    return plan.tours[arc.one, arc.tail], plan.tours[arc.other, arc.head]


@side_step
def _best_move(model: Model, plan: Plan, memory: Memory, penalties: Penalties, graph: Graph) -> Choice:
    best = Choice(inf, Arc(0, 0, 0, 0), 0)
    for one in range(len(plan.size)):
        for other in range(len(plan.size)):
            if memory.floors[one, other] < best.value:
                memory.floors[one, other] = inf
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
    best: Choice,
) -> Choice:
    """Weigh the arcs from the stops of `one` to those of `other`, and between them and its depot.

    A stop's two arcs at the depot are tried on its own route, its neighbours' and the empty ones. Until a
    plan has been feasible, they are tried on every route.
    """
    is_open_to_all = one == other or plan.size[other] == 0 or memory.status["best_excess"] > 0
    for tail in range(1, plan.size[one] + 1):
        stop, is_near = plan.tours[one, tail], is_open_to_all
        for index in range(graph.degree[stop]):
            node = graph.neighbours[stop, index]
            if plan.route_of[node] == other:
                arc, is_near = Arc(one, tail, other, plan.position[node]), True
                best = _weigh_arc(model, plan, memory, penalties, arc, best)
        if is_near:
            for arc in (Arc(one, tail, other, plan.size[other] + 1), Arc(other, 0, one, tail)):
                best = _weigh_arc(model, plan, memory, penalties, arc, best)
    return best


@step
def _weigh_arc(
    model: Model, plan: Plan, memory: Memory, penalties: Penalties, arc: Arc, best: Choice
) -> Choice:
    """The kinds are written out so that each is compiled for itself, which is much faster than a loop."""
    best = _weigh(model, plan, memory, penalties, arc, INSERTION, best)
    best = _weigh(model, plan, memory, penalties, arc, OR_EXCHANGE, best)
    best = _weigh(model, plan, memory, penalties, arc, SWAP, best)
    best = _weigh(model, plan, memory, penalties, arc, TAIL_EXCHANGE, best)
    return _weigh(model, plan, memory, penalties, arc, REVERSAL, best)


@step
def _weigh(
    model: Model, plan: Plan, memory: Memory, penalties: Penalties, arc: Arc, kind: int, best: Choice
) -> Choice:
    """A move within a route must gain: so many are nearly free that the search would never climb out."""
    move = generated_move(plan, arc, kind)
    if not is_possible(plan, move):
        return best
    effect = price(model, plan, move)
    value = penalised(model, plan, penalties, arc.one, arc.other, effect)
    if value >= -model.tolerance:
        if value <= model.tolerance or arc.one == arc.other:
            return best
        value += toll(penalties.frequency, _ends(plan, arc))
    scanned = (arc.one, arc.other) if arc.tail else (arc.other, arc.one)  # The stop's route comes first.
    memory.floors[scanned] = min(memory.floors[scanned], value)
    if value < best.value and is_allowed(model, plan, memory, move, effect):
        return Choice(value, arc, kind)
    return best


@side_step
def _make(model: Model, plan: Plan, memory: Memory, graph: Graph, move: Move) -> None:
    routes, expiry = (move[0].route, move[1].route), draw_expiry(memory)
    for route in routes:
        forbid_arcs(model, plan, memory, route, expiry)
    make(model, plan, move)
    for route in routes:
        add_path(graph, plan.tours[route, : plan.size[route] + 1])
        forget_route(memory, route)
