"""Putting removed stops back, one by one, each in its cheapest place."""

from solver.auto.edits import link, touch
from solver.auto.places import BLINK_RATE, Offer, best_offer, best_offer_under_rules
from solver.auto.pricing import assign, refit, reprice
from solver.auto.state import ACCEPTED, NONE, TRIAL, UNAFFORDABLE, Search
from solver.auto.travel import cost_to
from solver.auto.trial import change_in_value, compare_shortfall, count_as_left_out
from solver.jit import side_step, step
from solver.rng import uniform

AT_RANDOM = 0.36
HEAVY_FIRST = 0.36
FAR_FIRST = 0.19
"""How often each order is used. Otherwise the stops nearest to the depot go first."""
MARGIN = 0.0


@step
def _sort_removed(s: Search) -> None:
    """Sorts by counting smaller keys, which for a dozen stops beats any method that has to branch."""
    count, draw = s.status.removed, uniform(s.rng)
    by_rank = s.shortfall[ACCEPTED, -1] > 0 and uniform(s.rng) < 0.5
    for index in range(count):
        stop = s.scratch[index] = s.removed[index]
        if draw < AT_RANDOM:
            key = 1.0
        elif draw < AT_RANDOM + HEAVY_FIRST:
            key = -s.stop[stop].load - 0.5
        else:
            key = cost_to(s, stop, s.status.stops) * (
                -1.0 if draw < AT_RANDOM + HEAVY_FIRST + FAR_FIRST else 1.0
            )
        s.keys[index] = s.stop[stop].rank + uniform(s.rng) if by_rank else key * (1 + 1e-3 * uniform(s.rng))
    for index in range(count):
        position, key = 0, s.keys[index]
        for other in range(count):
            position += (s.keys[other] < key) | ((s.keys[other] == key) & (other < index))
        s.removed[position] = s.scratch[index]


@step
def take(s: Search, stop: int, offer: Offer) -> None:
    route = s.node[offer.place].route
    touch(s, route)
    link(s, stop, offer.place)
    if s.terms.has_rules:
        assign(s, route, offer.vehicle)
    reprice(s, route)


@side_step
def _place_under_rules(s: Search, allowance: float) -> bool:
    is_complete, is_mixed = s.shortfall[ACCEPTED, -1] == 0, len(s.vehicle) > 1
    for stop in s.removed[: s.status.removed]:
        offer = best_offer_under_rules(s, stop, BLINK_RATE)
        if offer.place != NONE:
            take(s, stop, offer)
        elif is_complete or s.stop[stop].home != NONE:
            return False
        else:
            count_as_left_out(s, stop, 1)
    if is_mixed:
        for route in s.touched[: s.status.touched]:
            refit(s, route)
    shortfall = compare_shortfall(s, TRIAL, ACCEPTED)
    return shortfall <= 0 and change_in_value(s) < (UNAFFORDABLE if shortfall else allowance)


@step
def recreate(s: Search, allowance: float) -> bool:
    """Whether the trial serves more than the accepted plan, or as much for less than `allowance` extra."""
    _sort_removed(s)
    if s.terms.has_rules:
        return _place_under_rules(s, allowance)
    change = change_in_value(s)
    for index in range(s.status.removed):
        stop = s.removed[index]
        offer = best_offer(s, stop)
        change += offer.price
        if change + MARGIN * (s.status.removed - 1 - index) >= allowance:
            return False
        take(s, stop, offer)
    return True
