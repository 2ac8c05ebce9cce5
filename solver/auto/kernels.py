"""The kernels that Python calls: to set up a plan, to complete it, and to anneal it."""

import numpy as np

from solver.auto.edits import depot_of, link, touch
from solver.auto.fleet_moves import shake_fleet
from solver.auto.places import best_offer
from solver.auto.pricing import assign, refit, reprice
from solver.auto.recreate import recreate_by_estimates, recreate_under_rules, sort_removed, take
from solver.auto.ruin import ruin
from solver.auto.rule_places import best_offer_under_rules
from solver.auto.state import ACCEPTED, NONE, OUT, UNAFFORDABLE, Search
from solver.auto.travel import is_tabulated
from solver.auto.trial import accept, change_in_value, count_as_left_out, record_if_best, reject
from solver.jit import kernel, step
from solver.legs import Ints
from solver.rng import below, uniform

PRICE_RISE = 0.02
PRICE_FALL = 0.00005
HIGHEST_PRICE = 1e12
"""As a multiple of the least."""
EXACT_EVERY = 32
"""One trial in so many is priced exactly throughout, to find what estimates of time would always miss."""
STOPS_PER_WAIT = 500
"""Recording a plan takes time in proportion to its stops, so a large one waits between records."""


@kernel
def lay_routes(s: Search, stops: Ints, sizes: Ints, vehicles: Ints) -> None:
    """Fill the first routes of an empty plan."""
    first = 0
    for index in range(len(sizes)):
        route = OUT + 1 + index
        touch(s, route)
        assign(s, route, vehicles[index])
        for stop in stops[first : first + sizes[index]]:
            link(s, stop, s.node[depot_of(s, route)].prev)
            count_as_left_out(s, stop, -1)
        first += sizes[index]
        reprice(s, route)
        accept(s)


@kernel
def insert_stops(s: Search, stops: Ints) -> None:
    """Place stops that are left out, in the given order, where the current prices allow."""
    is_plain = not s.terms.has_rules and is_tabulated(s)
    for stop in stops:
        offer = best_offer(s, stop) if is_plain else best_offer_under_rules(s, stop, 0.0)
        if offer.place != NONE:
            take(s, stop, offer)
            count_as_left_out(s, stop, -1)
            if change_in_value(s) < UNAFFORDABLE:
                accept(s)
            else:
                reject(s)
    record_if_best(s)


@kernel
def refit_routes(s: Search) -> bool:
    """Give each route the best vehicle to be had. Returns whether any changed."""
    has_changed = False
    for route in range(OUT + 1, len(s.route)):
        touch(s, route)
        refit(s, route)
        has_changed |= s.route[route].vehicle != s.accepted_route[route].vehicle
        accept(s)
    return has_changed


@step
def _adjusted(s: Search, price: float, least: float, is_broken: bool) -> float:
    """A price rises while its rule is broken, and falls far more slowly while it is not."""
    return min(max(price * (1 + PRICE_RISE if is_broken else 1 - PRICE_FALL), least), least * HIGHEST_PRICE)


@step
def _adjust_prices(s: Search, route: int) -> None:
    price = s.price[route]
    price.excess = _adjusted(s, price.excess, s.status.least_excess_price, s.route[route].excess > 0)
    price.late = _adjusted(s, price.late, s.status.least_late_price, s.route[route].late > 0)


@step
def _may_estimate(s: Search) -> bool:
    """Estimates need the table of costs and, under rules, limits that a trial may pay to break."""
    if not s.terms.has_rules:
        return is_tabulated(s)
    is_soft = not s.status.is_strict and s.shortfall[ACCEPTED, -1] == 0
    return s.terms.is_uniform and is_soft and is_tabulated(s) and s.status.iteration % EXACT_EVERY > 0


@step
def _try_around(s: Search, seed: int, allowance: float) -> bool:
    """Make a trial plan, and say whether to accept it."""
    ruin(s, seed)
    may_estimate = _may_estimate(s)
    if not may_estimate:
        shake_fleet(s, seed)
    sort_removed(s)
    return recreate_by_estimates(s, allowance) if may_estimate else recreate_under_rules(s, allowance)


@kernel
def anneal(s: Search, seeds: Ints, iterations: int, hot: float, cold: float, pace: float) -> None:
    """Ruin around one of the `seeds` and recreate, again and again. Each time adds `pace` to the progress."""
    status = s.status
    for _ in range(iterations):
        if status.iteration % 32 == 0 or status.progress == 0:
            status.temperature = hot * (cold / hot) ** status.progress
        seed = seeds[below(s.rng, len(seeds))]
        if _try_around(s, seed, -status.temperature * np.log(1 - uniform(s.rng))):
            accept(s)
            if status.iteration - status.best_iteration >= status.stops // STOPS_PER_WAIT:
                record_if_best(s)
        else:
            reject(s)
        status.progress += pace
        status.iteration += 1
        _adjust_prices(s, s.node[seed].route)
