"""Weighing a trial plan, and keeping or dropping it in time proportional to its edits."""

from solver.auto.pricing import assign, value
from solver.auto.segments import store_segments
from solver.auto.state import ACCEPTED, BEST, NONE, OUT, TRIAL, Search
from solver.jit import side_step, step

MIN_GAIN = 2e-7
"""Legs are tabulated in single precision, so a smaller share of the cost may be no gain at all."""


@step
def change_in_value(s: Search) -> float:
    change = 0.0
    for route in s.touched[: s.status.touched]:
        change += value(s.price[route], s.route[route]) - value(s.price[route], s.accepted_route[route])
    return change


@step
def count_as_left_out(s: Search, stop: int, sign: int) -> None:
    s.shortfall[TRIAL, s.stop[stop].rank] += sign * int(s.stop[stop].load)
    s.shortfall[TRIAL, -1] += sign


@step
def compare_shortfall(s: Search, plan: int, other: int) -> int:
    """Negative if `plan` serves more than `other`, taking the ranks in turn. Zero if they serve as much."""
    for column in range(s.shortfall.shape[1]):
        difference = s.shortfall[plan, column] - s.shortfall[other, column]
        if difference:
            return difference
    return 0


@step
def _copy_shortfall(s: Search, source: int, target: int) -> None:
    for column in range(s.shortfall.shape[1]):
        s.shortfall[target, column] = s.shortfall[source, column]


@step
def accept(s: Search) -> None:
    status = s.status
    for node in s.edited[: status.edited]:
        s.accepted_node[node] = s.node[node]
    for route in s.touched[: status.touched]:
        new, old = s.route[route], s.accepted_route[route]
        status.cost += new.cost - old.cost
        status.routes += (new.size > 0) - (old.size > 0)
        status.overloaded += (new.excess > 0) - (old.excess > 0)
        status.delayed += (new.late > 0) - (old.late > 0)
        new.is_touched = False
        s.accepted_route[route] = new
    _copy_shortfall(s, TRIAL, ACCEPTED)
    status.edited = status.touched = status.removed = 0


@side_step
def _restore_rules(s: Search) -> None:
    for route in s.touched[: s.status.touched]:
        assign(s, route, s.accepted_route[route].vehicle)
        if s.terms.has_windows:
            store_segments(s, route)
    _copy_shortfall(s, ACCEPTED, TRIAL)


@step
def reject(s: Search) -> None:
    status = s.status
    for node in s.edited[: status.edited]:
        s.node[node] = s.accepted_node[node]
    if s.terms.has_rules:
        _restore_rules(s)
    for route in s.touched[: status.touched]:
        s.route[route] = s.accepted_route[route]
    status.edited = status.touched = status.removed = 0


@step
def record_if_best(s: Search) -> None:
    status = s.status
    if status.overloaded or status.delayed:
        return
    shortfall = compare_shortfall(s, ACCEPTED, BEST)
    if shortfall < 0 or (shortfall == 0 and status.cost < status.best_cost * (1 - MIN_GAIN)):
        status.best_cost, status.best_iteration = status.cost, status.iteration
        _copy_shortfall(s, ACCEPTED, BEST)
        for stop in range(status.stops):
            node = s.node[stop]
            s.best[stop, 0] = NONE if node.route == OUT else node.next
            s.best[stop, 1] = s.route[node.route].vehicle
