"""The kernels that Python calls: to set up a plan, to complete it, and to anneal it."""

import numpy as np

from solver.auto.edits import depot_of, link, spare_route, touch, unlink
from solver.auto.recreate import recreate_by_estimates, sort_removed
from solver.auto.ruin import ruin
from solver.auto.rules.fleet_moves import refit_touched, retime_touched, shake_fleet
from solver.auto.rules.left_out import count_as_left_out, is_short, recall
from solver.auto.rules.lots import reweigh
from solver.auto.rules.pricing import is_sealed, reprice
from solver.auto.rules.recreate import recreate_under_rules, set_mood
from solver.auto.rules.truck_moves import house, repack
from solver.auto.rules.trucks import attach, retime
from solver.auto.state import ACCEPTED, OUT, UNAFFORDABLE, Search
from solver.auto.travel import is_tabulated
from solver.auto.trial import accept, change_in_value, record_if_best, reject
from solver.jit import kernel, side_step, step
from solver.legs import Ints
from solver.records import NONE
from solver.rng import below, uniform

PRICE_RISE = 0.02
PRICE_FALL = 0.00005
HIGHEST_PRICE = 1e12
"""As a multiple of the least."""
EXACT_EVERY = 32
"""One trial in so many is priced exactly throughout, to find what estimates of time would always miss.

A few stops get more of them, since their search is short.
"""
STOPS_PER_WAIT = 500
"""Recording a plan takes time in proportion to its stops, so a large one waits between records."""


@step
def _lay(s: Search, route: int, stops: Ints) -> None:
    touch(s, route)
    for stop in stops:
        if s.goods[stop].lots:
            reweigh(s, stop)
        link(s, stop, s.node[depot_of(s, route)].prev)


@kernel
def lay_routes(s: Search, stops: Ints, sizes: Ints, berths: Ints) -> None:
    """Fill the first routes of an empty plan. A row of `berths` is a route, its vehicle and its berth."""
    first = 0
    for index in range(len(sizes)):
        _lay(s, OUT + 1 + index, stops[first : first + sizes[index]])
        first += sizes[index]
        reprice(s, OUT + 1 + index)
        accept(s)
    for row in range(len(berths)):
        touch(s, berths[row, 0])
        attach(s, berths[row, 0], berths[row, 1], berths[row, 2])
        reprice(s, berths[row, 0])
        if s.terms.has_timetable:
            retime(s, berths[row, 0])
        accept(s)
    for stop in range(s.status.stops):
        if is_short(s, stop):
            count_as_left_out(s, stop, 1)
    accept(s)


@step
def _be_thorough(s: Search) -> None:
    s.status.is_thorough = s.status.is_desperate = s.status.is_patient = True
    s.status.is_bold = s.status.is_choosy = s.status.is_rigid = False


@side_step
def _settle(s: Search, is_accepted: bool) -> bool:
    if is_accepted:
        accept(s)
    else:
        reject(s)
    return is_accepted


@kernel
def insert_stops(s: Search, stops: Ints) -> None:
    """Place what is left out of these nodes, in the given order, where the current prices allow."""
    _be_thorough(s)
    for stop in stops:
        if not is_short(s, stop):
            continue
        s.status.tick += 1
        recall(s, stop, s.stop[stop].home == NONE)
        for route in s.touched[: s.status.touched]:
            reprice(s, route)
        retime_touched(s)
        if s.terms.has_rules or not is_tabulated(s):
            _settle(s, recreate_under_rules(s, 0.0))
        else:
            _settle(s, recreate_by_estimates(s, UNAFFORDABLE))
    record_if_best(s)


@kernel
def house_route(s: Search, route: int, vehicle: int) -> int:
    """Give a truck, of this type if possible, to as much of a route as it can drive. Returns the rest.

    A first stop that no truck can serve is dropped uncounted, so the plan must be laid again afterwards.
    """
    _be_thorough(s)
    rest, depot = OUT + 0, depot_of(s, route)
    touch(s, route)
    while s.route[route].stops and not house(s, route, vehicle, UNAFFORDABLE):
        if len(s.vehicle) > 1 and not is_sealed(s, route) and house(s, route, NONE, UNAFFORDABLE):
            break
        last = s.node[depot].prev
        unlink(s, last)
        if s.route[route].stops:
            rest = spare_route(s) if rest == OUT else rest
            touch(s, rest)
            link(s, last, depot_of(s, rest))
            reprice(s, rest)
        reprice(s, route)
    accept(s)
    return rest


@kernel
def refit_routes(s: Search) -> bool:
    """Give each route the best vehicle to be had. Returns whether any changed."""
    _be_thorough(s)
    has_changed = False
    for route in range(OUT + 1, len(s.route)):
        touch(s, route)
        refit_touched(s)
        has_changed |= s.route[route].vehicle != s.accepted_route[route].vehicle
        _settle(s, change_in_value(s) < UNAFFORDABLE)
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
    is_exact = s.status.iteration % min(EXACT_EVERY, 1 + s.status.stops // 2) == 0
    return s.terms.is_uniform and is_soft and is_tabulated(s) and not is_exact


@side_step
def _try_under_rules(s: Search, seed: int, allowance: float) -> bool:
    set_mood(s)
    shake_fleet(s, seed)
    sort_removed(s)
    return recreate_under_rules(s, allowance)


@step
def _try_around(s: Search, seed: int, allowance: float) -> bool:
    """Make a trial plan, and say whether to accept it."""
    if s.terms.has_timetable and uniform(s.rng) < s.status.repack_rate:
        s.status.is_thorough = False
        return repack(s, seed) and change_in_value(s) < allowance
    ruin(s, seed)
    if not _may_estimate(s):
        return _try_under_rules(s, seed, allowance)
    sort_removed(s)
    return recreate_by_estimates(s, allowance)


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
        _adjust_prices(s, s.node[seed].route if s.node[seed].route != OUT else s.touched[0])
