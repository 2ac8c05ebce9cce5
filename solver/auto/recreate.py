"""Putting removed stops back by estimates, one by one, each in its cheapest place."""

from solver.auto.edits import link, touch
from solver.auto.places import best_offer
from solver.auto.rules.pricing import assign, reprice
from solver.auto.state import ACCEPTED, Search
from solver.auto.trial import change_in_value
from solver.jit import side_step, step
from solver.rng import uniform

AT_RANDOM = 0.2
HEAVY_FIRST = 0.15
"""How often each order is used. Otherwise the stops farthest from the depot go first."""
ORDER_NOISE = 0.01
"""Breaks ties, and alone makes the random order."""
STOP_BITS = 24


@step
def sort_removed(s: Search) -> None:
    """Sorts by counting smaller keys, which for a dozen stops beats any method that has to branch."""
    count, draw = s.status.removed, uniform(s.rng)
    by_load = AT_RANDOM <= draw < AT_RANDOM + HEAVY_FIRST
    by_distance = draw >= AT_RANDOM + HEAVY_FIRST
    by_rank = 2 if s.shortfall[ACCEPTED, -1] > 0 and uniform(s.rng) < 0.5 else 0
    for index in range(count):
        stop = s.stop[s.removed[index]]
        key = by_rank * stop.rank - by_load * stop.heaviness - by_distance * stop.remoteness
        s.keys[index] = int((key + ORDER_NOISE * uniform(s.rng)) * 2**16) << STOP_BITS | s.removed[index]
    for index in range(count):
        position, key = 0, s.keys[index]
        for other in range(count):
            position += s.keys[other] < key
        s.removed[position] = key & (2**STOP_BITS - 1)


@step
def estimate(s: Search, index: int) -> None:
    """Judge a uniform fleet's route by the totals that edits keep. Exact where capacity is the only rule."""
    route, terms = s.route[index], s.terms
    route.excess = max(route.load - terms.capacity, 0.0)
    if terms.has_rules:
        route.excess += max(route.volume - terms.volume, 0.0) * terms.load_per_volume
        route.late = max(route.duration - terms.duration, 0.0)


@step
def recreate_by_estimates(s: Search, allowance: float) -> bool:
    """Whether the trial costs less than `allowance` extra. It is given up as soon as it cannot."""
    for route in s.touched[: s.status.touched]:
        estimate(s, route)
    change = change_in_value(s)
    for stop in s.removed[: s.status.removed]:
        offer = best_offer(s, stop)
        change += offer.price
        if change >= allowance:
            return False
        route = s.node[offer.place].route
        touch(s, route)
        link(s, stop, offer.place)
        estimate(s, route)
        if s.terms.has_rules:
            assign(s, route, 0)
    return not s.terms.has_rules or _is_confirmed(s, allowance)


@side_step
def _is_confirmed(s: Search, allowance: float) -> bool:
    for route in s.touched[: s.status.touched]:
        reprice(s, route)
    return change_in_value(s) < allowance
