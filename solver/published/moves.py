"""Moves in which two pieces of the plan trade places, priced in constant time.

A piece may be empty, or be turned round on its way. That covers relocation, or-opt, swap and 2-opt,
within a route and between two. Nothing here assumes that an arc costs the same both ways.
"""

from typing import NamedTuple

from solver.jit import side_step, step
from solver.legs import Floats, Ints
from solver.published.model import Model, is_timed
from solver.published.plan import Plan, set_tour


class Piece(NamedTuple):
    """The positions of a route from `start` up to, but without, `end`."""

    route: int
    start: int
    end: int
    turned: int
    """1 if the move reverses it, else 0."""


Move = tuple[Piece, Piece]


class Effect(NamedTuple):
    """What a move adds to the cost, and to the load and time of each of its two routes."""

    cost: float
    load: int
    """To the first route. The second loses as much."""
    time: float
    other_time: float


@step
def gap(route: int, position: int) -> Piece:
    """The empty piece just before a position."""
    return Piece(route, position, position, 0)


@step
def stretch(route: int, start: int, count: int) -> Piece:
    return Piece(route, start, start + count, 0)


@step
def reversal(route: int, start: int, end: int) -> Move:
    """2-opt within a route."""
    return Piece(route, start, end, 1), gap(route, end)


@step
def crossing(plan: Plan, one: int, cut: int, other: int, other_cut: int, turned: int) -> Move:
    """2-opt between routes, cut before the given positions: head to tail, or if turned head to head."""
    tail = Piece(one, cut, plan.size[one] + 1, turned)
    if turned:
        return tail, Piece(other, 1, other_cut, turned)
    return tail, Piece(other, other_cut, plan.size[other] + 1, turned)


@step
def is_possible(plan: Plan, move: Move) -> bool:
    """Whether both pieces lie between the depots, and apart."""
    one, other = move
    return (
        1 <= one.start <= one.end <= plan.size[one.route] + 1
        and 1 <= other.start <= other.end <= plan.size[other.route] + 1
        and (one.route != other.route or one.end <= other.start or other.end <= one.start)
    )


@step
def price(model: Model, plan: Plan, move: Move) -> Effect:
    one, other = move
    cost, other_cost = _changes(model.cost, plan.cost_to, plan.tours, move)
    time, other_time = _changes(model.time, plan.time_to, plan.tours, move) if is_timed(model) else (0.0, 0.0)
    load = 0 if one.route == other.route else _load(plan, other) - _load(plan, one)
    return Effect(cost + other_cost, load, time, other_time)


@step
def stays_feasible(model: Model, plan: Plan, one: int, other: int, effect: Effect) -> bool:
    return (
        max(plan.load[one] + effect.load, plan.load[other] - effect.load) <= model.capacity
        and max(plan.time[one] + effect.time, plan.time[other] + effect.other_time) <= model.limit
    )


@side_step
def draft(plan: Plan, move: Move) -> tuple[int, int]:
    """Write the tours that the move gives into `plan.drafts`. A move within a route has one only."""
    one, other = move
    if one.route != other.route:
        size = _write(plan, plan.drafts[0], one, (other, gap(0, 0), gap(0, 0)), one)
        return size, _write(plan, plan.drafts[1], other, (one, gap(0, 0), gap(0, 0)), other)
    first, between, last = _in_order(move)
    return _write(plan, plan.drafts[0], first, (last, between, first), last), 0


@side_step
def make(model: Model, plan: Plan, move: Move) -> None:
    size, other_size = draft(plan, move)
    set_tour(model, plan, move[0].route, plan.drafts[0], size)
    if move[0].route != move[1].route:
        set_tour(model, plan, move[1].route, plan.drafts[1], other_size)


@step
def _load(plan: Plan, piece: Piece) -> int:
    return plan.load_to[piece.route, piece.end - 1] - plan.load_to[piece.route, piece.start - 1]


@step
def _in_order(move: Move) -> tuple[Piece, Piece, Piece]:
    """Two pieces of one route as they are driven, with what lies between them."""
    first, last = move if move[0].end <= move[1].start else (move[1], move[0])
    return first, Piece(first.route, first.end, last.start, 0), last


@step
def _changes(arcs: Floats, sums: Floats, tours: Ints, move: Move) -> tuple[float, float]:
    """What the move adds to each route's sum of `arcs`. Within a route, the first gets it all."""
    one, other = move
    if one.route != other.route:
        return _replacement(arcs, sums, tours, one, other), _replacement(arcs, sums, tours, other, one)
    first, between, last = _in_order(move)
    total, node = -_span(sums, first, last), tours[first.route, first.start - 1]
    for piece in (last, between, first):
        added, node = _drive(arcs, sums, tours, node, piece)
        total += added
    return total + arcs[node, tours[last.route, last.end]], 0.0


@step
def _replacement(arcs: Floats, sums: Floats, tours: Ints, old: Piece, new: Piece) -> float:
    added, node = _drive(arcs, sums, tours, tours[old.route, old.start - 1], new)
    return added + arcs[node, tours[old.route, old.end]] - _span(sums, old, old)


@step
def _span(sums: Floats, first: Piece, last: Piece) -> float:
    """The sum from the node before `first` to the node after `last`."""
    return sums[0, last.route, last.end] - sums[0, first.route, first.start - 1]


@step
def _drive(arcs: Floats, sums: Floats, tours: Ints, node: int, piece: Piece) -> tuple[float, int]:
    """The sum from `node` to the far end of a piece, and the node there."""
    route, start, end, turned = piece
    if start == end:
        return 0.0, node
    entry, far_end = tours[route, start], tours[route, end - 1]
    if turned:
        entry, far_end = far_end, entry
    return arcs[node, entry] + sums[turned, route, end - 1] - sums[turned, route, start], far_end


@side_step
def _write(plan: Plan, tour: Ints, first: Piece, pieces: tuple[Piece, Piece, Piece], last: Piece) -> int:
    """Write a route with `pieces` in the place of `first` to `last`, and return its size."""
    head = Piece(first.route, 0, first.start, 0)
    tail = Piece(last.route, last.end, plan.size[last.route] + 2, 0)
    count = 0
    for route, start, end, turned in (head, pieces[0], pieces[1], pieces[2], tail):
        for offset in range(end - start):
            tour[count] = plan.tours[route, end - 1 - offset if turned else start + offset]
            count += 1
    return count - 2
