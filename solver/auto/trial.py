"""Weighing a trial plan, and keeping or dropping it in time proportional to its edits."""

from solver.auto.edits import forget_across, forget_head, forget_tail, is_stop
from solver.auto.rules.lots import copy_shares, reweigh
from solver.auto.rules.pricing import count_truck, value
from solver.auto.state import ACCEPTED, BEST, ILLEGAL, OUT, TRIAL, Search
from solver.jit import side_step, step
from solver.records import NONE, Record

MIN_GAIN = 2e-7
"""Legs are tabulated in single precision, so a smaller share of the cost may be no gain at all."""


@step
def change_in_value(s: Search) -> float:
    change = s.status.shipping
    for route in s.touched[: s.status.touched]:
        change += value(s.price[route], s.route[route]) - value(s.price[route], s.accepted_route[route])
        change += s.route[route].overhead - s.accepted_route[route].overhead
    return change


@step
def compare_shortfall(s: Search, plan: int, other: int) -> int:
    """Negative if `plan` serves more than `other`, taking the ranks in turn. Zero if they serve as much."""
    for column in range(s.shortfall.shape[1] - 1):
        difference = s.shortfall[plan, column] - s.shortfall[other, column]
        if difference:
            return difference
    return 0


@step
def _copy_shortfall(s: Search, source: int, target: int) -> None:
    for column in range(s.shortfall.shape[1]):
        s.shortfall[target, column] = s.shortfall[source, column]


@step
def _count_truck_week(status: Record, route: Record, sign: int) -> None:
    if route.overhead < ILLEGAL:
        status.cost += sign * route.overhead
    else:
        status.delayed += sign


@side_step
def _accept_rules(s: Search) -> None:
    for route in s.touched[: s.status.touched]:
        _count_truck_week(s.status, s.accepted_route[route], -1)
        _count_truck_week(s.status, s.route[route], 1)
    for node in s.edited[: s.status.edited * s.terms.has_cuts]:
        if is_stop(s, node):
            copy_shares(s, node, TRIAL, ACCEPTED)
    s.status.cost += s.status.shipping


@step
def _close_journal(status: Record) -> None:
    status.edited = status.touched = status.removed = 0
    status.shipping = 0.0


@step
def accept(s: Search) -> None:
    status = s.status
    if s.terms.has_rules and not s.terms.is_uniform:
        _accept_rules(s)
    for node in s.edited[: status.edited]:
        s.accepted_node[node] = s.node[node]
    for route in s.touched[: status.touched]:
        new, old = s.route[route], s.accepted_route[route]
        status.cost += new.cost - old.cost
        status.routes += (new.stops > 0) - (old.stops > 0)
        status.routed += new.stops - old.stops
        status.overloaded += (new.excess > 0) - (old.excess > 0)
        status.delayed += (new.late > 0) - (old.late > 0)
        new.is_touched = False
        s.accepted_route[route] = new
    _copy_shortfall(s, TRIAL, ACCEPTED)
    _close_journal(status)


@step
def _restore_rules(s: Search) -> None:
    for route in s.touched[: s.status.touched]:
        count_truck(s, s.route[route], -1)
        count_truck(s, s.accepted_route[route], 1)
    for index in s.edited[: s.status.edited]:
        if is_stop(s, index):
            if s.terms.has_cuts and s.goods[index].lots:
                copy_shares(s, index, ACCEPTED, TRIAL)
                reweigh(s, index)
            forget_head(s, index)
            forget_tail(s, index)
    for index in s.edited[: s.status.edited]:
        if s.node[index].route != OUT:
            forget_across(s, s.node[index].prev, s.node[index].next)
    _copy_shortfall(s, ACCEPTED, TRIAL)


@step
def reject(s: Search) -> None:
    status = s.status
    for node in s.edited[: status.edited]:
        s.node[node] = s.accepted_node[node]
    if s.terms.has_rules:
        _restore_rules(s)
    else:
        _copy_shortfall(s, ACCEPTED, TRIAL)
    for route in s.touched[: status.touched]:
        s.route[route] = s.accepted_route[route]
    _close_journal(status)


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
            s.best[stop, 1], s.best[stop, 2] = s.route[node.route].vehicle, s.route[node.route].later
        for index in range(s.share.shape[1]):
            s.share[BEST, index] = s.share[ACCEPTED, index]
