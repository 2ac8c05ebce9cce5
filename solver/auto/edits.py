"""The two edits that make a trial plan from the accepted one. Each notes what it changed."""

import numpy as np

from solver.auto.state import OUT, Search
from solver.auto.travel import leg_cost
from solver.jit import step
from solver.records import Record, int64


@step
def depot_of(s: Search, route: int) -> int:
    return s.status.stops + route


@step
def is_stop(s: Search, node: int) -> bool:
    return node < s.status.stops


@step
def touch(s: Search, route: int) -> None:
    """List the route, once, as changed by the trial."""
    s.touched[s.status.touched] = route
    s.status.touched += not s.route[route].is_touched
    s.route[route].is_touched = True


@step
def note(s: Search, before: int, stop: int, after: int) -> None:
    count = s.status.edited
    s.edited[count], s.edited[count + 1], s.edited[count + 2] = before, stop, after
    s.status.edited = count + 3


@step
def _add_to_totals(s: Search, route: Record, stop: int, bridge: float, sign: int) -> None:
    """Count a stop in or out. Under rules, cost and duration are estimates until the route is repriced."""
    legs = np.float64(s.node[stop].leg_in) + s.node[stop].leg_out
    route.cost += sign * (legs - bridge)
    route.load += sign * s.stop[stop].load
    route.stops += sign
    if s.terms.has_rules:
        route.pickup += sign * s.stop[stop].pickup
        route.volume += sign * s.stop[stop].volume
        route.duration += sign * ((legs - max(bridge, 0.0)) * s.terms.time_per_cost + s.stop[stop].service)


@step
def forget_head(s: Search, stop: int) -> None:
    s.node[stop].knows_head = False
    if s.terms.has_windows:
        s.span[stop].ready = s.stop[stop].opens + s.stop[stop].service


@step
def forget_tail(s: Search, stop: int) -> None:
    s.node[stop].knows_tail = False
    if s.terms.has_windows:
        s.span[stop].due = s.stop[stop].closes


@step
def forget_across(s: Search, before: int, after: int) -> None:
    """What lies between two nodes has changed, and so have the heads that follow and the tails that precede.

    Beyond a node that does not know its own, none does.
    """
    while s.node[after].knows_head and is_stop(s, after):
        forget_head(s, after)
        after = s.node[after].next
    while s.node[before].knows_tail and is_stop(s, before):
        forget_tail(s, before)
        before = s.node[before].prev


@step
def unlink(s: Search, stop: int) -> None:
    """Take a stop off its route, which the caller touches."""
    node = s.node[stop]
    before, after, route = s.node[node.prev], s.node[node.next], s.route[node.route]
    note(s, node.prev, stop, node.next)
    bridge = leg_cost(s, node.prev_site, node.next_site)
    before.next, before.next_site, before.leg_out = node.next, node.next_site, bridge
    after.prev, after.prev_site, after.leg_in = node.prev, node.prev_site, bridge
    _add_to_totals(s, route, stop, float(bridge), -1)
    node.route = OUT
    if s.terms.has_rules:
        route.cursor = node.prev
        forget_across(s, node.prev, node.next)


@step
def link(s: Search, stop: int, place: int) -> None:
    """Put a stop after the node `place`, whose route the caller touches."""
    node, before = s.node[stop], s.node[place]
    after, route = s.node[before.next], s.route[before.route]
    note(s, place, stop, before.next)
    node.prev, node.prev_site, node.leg_in = place, after.prev_site, leg_cost(s, after.prev_site, stop)
    node.next, node.next_site = before.next, before.next_site
    node.leg_out, node.route = leg_cost(s, stop, before.next_site), before.route
    _add_to_totals(s, route, stop, before.leg_out, 1)
    before.next, before.next_site, before.leg_out = stop, stop, node.leg_in
    after.prev, after.prev_site, after.leg_in = stop, stop, node.leg_out
    if s.terms.has_rules:
        route.cursor = stop
        forget_head(s, stop)
        forget_tail(s, stop)
        forget_across(s, place, node.next)


@step
def enlist(s: Search, stop: int) -> None:
    """Add a stop to those that the trial has to place."""
    s.removed[s.status.removed] = stop
    s.status.removed += 1


@step
def spare_route(s: Search) -> int:
    """An empty route. There are more routes than stops, so one always is."""
    route = int64(s.status.spare)
    while s.route[route].stops or s.route[route].is_kept:
        route = route % (len(s.route) - 1) + 1
    s.status.spare = route
    return route
