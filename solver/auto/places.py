"""The cheapest place for a stop in a uniform fleet. Half of the search's time is spent here.

Places are looked for beside the stop's neighbours, and at the ends of the touched routes: a leg to the
depot is long, and may pass close to a stop that is near neither of its ends.
"""

from typing import NamedTuple

import numpy as np

from solver.auto.edits import depot_of, spare_route
from solver.auto.neighbours import CANDIDATES
from solver.auto.state import MOST_TABULATED, UNAFFORDABLE, Search
from solver.auto.travel import leg_cost
from solver.jit import step
from solver.records import Record

NEAR = 10
"""The candidates that are always tried."""
REACH = 2.0
"""The others are tried if the nearest of them is within this multiple of the best price so far."""
NODE_BITS = 2 ** (2 * MOST_TABULATED + 2).bit_length() - 1


class Offer(NamedTuple):
    price: float
    """What taking it adds to the plan's cost and penalties."""
    place: int
    vehicle: int
    berth: int
    """Under a timetable, where in which truck's week the route goes."""


@step
def toll(s: Search, index: int, load: float) -> float:
    """The price of the excess that more load brings."""
    route = s.route[index]
    return (max(route.load + (load - s.terms.capacity), 0.0) - route.excess) * s.price[index].excess


@step
def is_within_reach(s: Search, stop: int, index: int, price: float) -> bool:
    """Whether the candidates from this one on are worth trying."""
    near = s.neighbours[stop]
    return len(near) > index and float(leg_cost(s, stop, near[index])) <= REACH * price


@step
def _detours(s: Search, stop: int, node: Record, site: int) -> tuple[float, float]:
    """To visit a stop just before a node, and just after it."""
    inward, outward = s.cost_to[stop], s.cost_from[stop]
    before = inward[node.prev_site] + outward[site] - node.leg_in
    return before, inward[site] + outward[node.next_site] - node.leg_out


@step
def tagged(price: float, node: int) -> float:
    """A price with a node in its lowest bits, so that finding the cheapest node needs no branch."""
    return np.int64(np.float64(price).view(np.int64) & ~NODE_BITS | node).view(np.float64)


@step
def tag_of(price: float) -> int:
    return np.float64(price).view(np.int64) & NODE_BITS


@step
def _other_tolls(s: Search, index: int, stop: Record, detour: float) -> float:
    """The price of the volume and the time by which a stop would take a route beyond its limits."""
    route, price, terms = s.route[index], s.price[index], s.terms
    bulk = max(route.volume + (stop.volume - terms.volume), 0.0) * terms.load_per_volume
    late = max(route.duration + (stop.service - terms.duration) + detour * terms.time_per_cost, 0.0)
    return bulk * price.excess + (late - route.late) * price.late


@step
def _bid(s: Search, stop: int, node: int, site: int) -> float:
    detour, route = min(_detours(s, stop, s.node[node], site)), s.node[node].route
    price = detour + toll(s, route, s.stop[stop].load)
    if s.terms.has_rules:
        price += _other_tolls(s, route, s.stop[stop], detour)
    return tagged(price, node)


@step
def best_offer(s: Search, stop: int) -> Offer:
    depot, near = s.status.stops, s.neighbours[stop]
    alone = s.cost_to[stop, depot] + s.cost_from[stop, depot] + s.terms.fixed_cost
    if s.terms.has_rules and s.vehicle[0].idle <= 0:
        alone = UNAFFORDABLE
    best = tagged(alone, depot_of(s, spare_route(s)))
    for other in near[:NEAR]:
        best = min(best, _bid(s, stop, other, other))
    for route in s.touched[: s.status.touched]:
        best = min(best, _bid(s, stop, depot_of(s, route), depot))
    if is_within_reach(s, stop, NEAR, best):
        for other in near[NEAR:CANDIDATES]:
            best = min(best, _bid(s, stop, other, other))
    node = tag_of(best)
    before, after = _detours(s, stop, s.node[node], min(node, depot))
    return Offer(best, node + (s.node[node].prev - node) * (before < after), 0, 0)
