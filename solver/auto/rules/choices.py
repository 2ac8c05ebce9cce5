"""Choosing among a choice's alternatives, by the sum of the best places for each one's stops."""

import numpy as np

from solver.auto.edits import note
from solver.auto.places import Offer
from solver.auto.rules.left_out import fee
from solver.auto.rules.lots import load_all, unload
from solver.auto.rules.places import find_place
from solver.auto.rules.trucks import STAY
from solver.auto.state import Search
from solver.jit import side_step, step
from solver.records import NONE
from solver.rng import below, uniform

NO_PLACE = 1e15
"""Counts for a stop that has none, so that the alternative with the fewest such wins."""
WHIM_RATE = 0.03
"""How often one is taken at random, since a day that is dear now may be cheap once others follow."""


@step
def _price(s: Search, stop: int, ceiling: float) -> float:
    goods = s.goods[stop]
    if np.isnan(goods.price):
        if goods.lots:
            load_all(s, stop)
        offer = find_place(s, stop, min(ceiling, fee(goods, s.stop[stop].load), NO_PLACE), False)
        goods.price, goods.place, goods.vehicle = offer.price, offer.place, offer.vehicle
        unload(s, stop)
    return goods.price


@step
def standing_offer(s: Search, stop: int) -> Offer:
    """The offer that a stop was chosen for, unless another of its alternative may have spoilt it."""
    goods = s.goods[stop]
    is_sure = goods.place != NONE and not s.terms.has_timetable
    if is_sure:
        index = s.node[goods.place].route
        is_sure = s.route[index].stops > 0 and s.route[index].vehicle == goods.vehicle
        is_sure = is_sure and s.route_seen[index] != s.status.route_tick
    return Offer(goods.price, goods.place if is_sure else NONE, goods.vehicle, STAY)


@side_step
def choose(s: Search, stop: int, ceiling: float) -> int:
    """Make the stops of one alternative due, and return its row. All of the choice's stops are spared."""
    first, count = s.goods[stop].first_alternative, s.goods[stop].alternatives
    offset = below(s.rng, count)
    best, least = first + offset, np.inf
    for row in range(first, first + count):
        for member in s.alternatives[row]:
            s.goods[member].price, s.goods[member].place = np.nan, NONE
    for index in range(count if s.status.is_thorough or uniform(s.rng) >= WHIM_RATE else 0):
        row, total = first + (offset + index) % count, 0.0
        for member in s.alternatives[row]:
            if member != NONE and total < least:
                total += _price(s, member, min(ceiling, least))
        if total < least:
            best, least = row, total
    s.status.route_tick += 1
    for member in s.alternatives[best]:
        if member != NONE:
            note(s, member, member, member)
            s.node[member].is_spared = False
    return best
