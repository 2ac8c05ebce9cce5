"""Placing a node in parts. Each part fills the room that it finds, where that beats placing all at once."""

import numpy as np

from solver.auto.edits import depot_of, spare_route
from solver.auto.places import Offer
from solver.auto.rules.berths import timed
from solver.auto.rules.left_out import fee
from solver.auto.rules.lots import load_all, load_up, size_of, unload
from solver.auto.rules.places import find_place, take
from solver.auto.rules.pricing import assess, may_drive, penalty, value
from solver.auto.rules.stretches import HEAD, TAIL, know_around, stored_cargo, trip_with
from solver.auto.rules.trucks import STAY
from solver.auto.state import ILLEGAL, Search
from solver.jit import side_step, step
from solver.records import NONE, Record, int64
from solver.rng import uniform

LEFT_BEHIND = 1e18
"""The price of leaving all of a node behind: above any cost, and affordable."""
HALVINGS = 24
"""Of the load, to find how much there is time to unload."""
WHIM_RATE = 0.1
"""How often the parts are compared with much noise, since a truck may be worth more to another stop."""
NEW_ROUTE_RENT = 0.5
"""Parts may cost up to this share more than a new route for all, as they leave fewer trucks half empty."""
MOST_BIDS = 8
WITHHOLD_RATE = 0.3


@step
def _room(s: Search, place: int, vehicle: Record) -> tuple[float, float, float, float]:
    route = s.route[s.node[place].route]
    if not s.terms.has_pickups:
        return vehicle.capacity - route.load, vehicle.volume - route.volume, 0.0, 0.0
    know_around(s, place)
    head, tail = stored_cargo(s.cargo, place, HEAD), stored_cargo(s.cargo, s.node[place].next, TAIL)
    return (
        vehicle.capacity - head.peak - tail.load,
        vehicle.volume - head.volume_peak - tail.volume,
        vehicle.capacity - head.pickup - tail.peak,
        vehicle.volume - head.pickup_volume - tail.volume_peak,
    )


@side_step
def _offer_part(s: Search, stop: int, bid: Record, most: float) -> Offer:
    """Load the stop for the bid's place and vehicle. The price is infinite if that breaks any rule."""
    index, kind, refusal = s.node[bid.place].route, s.vehicle[bid.vehicle], Offer(np.inf, NONE, NONE, STAY)
    if not load_up(s, stop, _room(s, bid.place, kind), most):
        return refusal
    route, trip = s.route[index], trip_with(s, stop, bid.place)
    cost, excess, late = assess(s.terms, trip, kind)
    is_broken = (excess > route.excess or late > route.late) and not s.status.is_bold
    if is_broken or not may_drive(s, bid.vehicle, index, trip, stop):
        return refusal
    price = cost + penalty(s.price[index], excess, late) - value(s.price[index], route)
    offer = Offer(price, bid.place, bid.vehicle, STAY)
    offer = timed(s, stop, offer, bid.vehicle, np.inf) if s.terms.has_timetable else offer
    return offer if offer.price < ILLEGAL / 2 or s.status.is_bold else refusal


@step
def _most_in_time(s: Search, stop: int, bid: Record, high: float) -> float:
    """The largest load below `high` that there is time to unload. Units are whole, so few are tried."""
    low, goods, grain = 0.0, s.goods[stop], np.inf
    for lot in s.lot[goods.first_lot : goods.first_lot + goods.lots]:
        grain = min(grain, lot.load / lot.units) if lot.load else grain
    for _ in range(HALVINGS):
        middle = np.ceil((low + high) / 2)
        if middle == high or high - low < grain / 2:
            break
        is_possible = _offer_part(s, stop, bid, middle).place != NONE
        low, high = (middle, high) if is_possible or size_of(s, stop) < 1 else (low, middle)
    return low


@step
def _size_up(s: Search, stop: int, bid: Record, load: float) -> bool:
    """Note on a bid how large a part it could take, and for what. `load` is what is left to place."""
    bid.most, held = np.inf, s.stop[stop]
    offer = _offer_part(s, stop, bid, bid.most)
    if offer.place == NONE and s.terms.service_per_load and held.load + held.pickup > 0:
        bid.most = _most_in_time(s, stop, bid, held.load + held.pickup)
        offer = _offer_part(s, stop, bid, bid.most)
    if 0 < load - held.load - held.pickup < s.terms.least_load and held.twin != NONE:
        bid.most = load - s.terms.least_load
        offer = _offer_part(s, stop, bid, bid.most)
    bid.price, bid.bulk, bid.berth, bid.vehicle = offer.price, size_of(s, stop), offer.berth, offer.vehicle
    return offer.place != NONE and held.load + held.pickup >= min(s.terms.least_load, load)


@step
def _keep_best_of_routes(s: Search, load: float) -> int:
    """Thin the bids to one for each of a few routes: those that are cheapest for their room."""
    for bid in s.bid[: s.status.bids]:
        route = s.route[s.node[bid.place].route]
        room = load if s.terms.has_pickups else min(s.vehicle[bid.vehicle].capacity - route.load, load)
        bid.bulk = (max(bid.price, 0.0) + s.terms.stop_tie) / max(room, 1.0) if route.stops else np.inf
    for count in range(min(s.status.bids, MOST_BIDS)):
        best = count
        for index in range(count + 1, s.status.bids):
            best = index if s.bid[index].bulk < s.bid[best].bulk else best
        if s.bid[best].bulk == np.inf:
            return count
        first, chosen = s.bid[count], s.bid[best]
        first.place, chosen.place, first.vehicle, chosen.vehicle = (
            chosen.place,
            first.place,
            chosen.vehicle,
            first.vehicle,
        )
        chosen.bulk, first.left = first.bulk, 1
        for bid in s.bid[count + 1 : s.status.bids]:
            if s.node[bid.place].route == s.node[first.place].route:
                bid.bulk = np.inf
    return min(s.status.bids, MOST_BIDS)


@step
def _collect_bids(s: Search, stop: int, load: float, ceiling: float) -> int:
    """One for each route near the stop that could take a part, and one for a new route of each type."""
    held = s.stop[stop]
    held.load, held.volume = min(held.load, 1.0), min(held.volume, 1.0)
    held.pickup, held.pickup_volume = min(held.pickup, 1.0), min(held.pickup_volume, 1.0)
    held.service = s.goods[stop].bare_service
    find_place(s, stop, ceiling, True)
    count, kept = _keep_best_of_routes(s, load), 0
    for vehicle in range(len(s.vehicle)):
        bid = s.bid[count]
        bid.place, bid.vehicle = depot_of(s, spare_route(s)), vehicle
        bid.left = s.status.stops if s.terms.has_timetable else s.vehicle[vehicle].idle
        count += bid.left > 0
    for index in range(count):
        if _size_up(s, stop, s.bid[index], load) and s.bid[index].price < ceiling:
            s.bid[kept], kept = s.bid[index], kept + 1
    return kept


@step
def _may_lead(s: Search, bid: Record) -> bool:
    """Whether other parts may follow this one."""
    return s.terms.cuts_freely or s.route[s.node[bid.place].route].stops == 0


@step
def _leaving(s: Search, stop: int, size: float, whole: float) -> float:
    """The price of leaving some of a node to the carrier, or behind."""
    goods = s.goods[stop]
    if goods.fee < np.inf:
        return fee(goods, size) if s.stop[goods.head].twin != NONE else np.inf
    return LEFT_BEHIND * (1 + size / whole)


@step
def _price_of_rest(s: Search, stop: int, count: int, first: int, whole: float) -> float:
    """Roughly, after the bid `first`: the cheapest parts for their size, until one takes the rest."""
    rest, spent, stop = whole - s.bid[first].bulk, 0.0, stop + 0
    least = (
        _leaving(s, stop, rest, whole)
        if _may_lead(s, s.bid[first]) or s.goods[stop].fee == np.inf
        else np.inf
    )
    for index in range(count):
        s.bid[index].used = index == first
    while s.stop[stop].twin != NONE and _may_lead(s, s.bid[first]) and spent < least:
        stop, first = int64(s.stop[stop].twin), NONE
        for index in range(count):
            bid = s.bid[index]
            if bid.used < bid.left and bid.bulk >= rest - 1e-6:
                least = min(least, spent + bid.price)
            elif bid.used < bid.left and _may_lead(s, bid):
                is_better = first == NONE or bid.price * s.bid[first].bulk < s.bid[first].price * bid.bulk
                first = index if is_better else first
        if first == NONE:
            break
        s.bid[first].used += 1
        rest, spent = rest - s.bid[first].bulk, spent + s.bid[first].price
        least = min(least, spent + _leaving(s, stop, rest, whole))
    return least


@side_step
def _best_part(s: Search, stop: int, ceiling: float) -> int:
    """The bid for a first part of what the stop holds, if all could be placed so below the ceiling."""
    whole, best, least = size_of(s, stop), NONE, ceiling
    count = _collect_bids(s, stop, s.stop[stop].load + s.stop[stop].pickup, ceiling)
    noise = 1.0 if uniform(s.rng) < WHIM_RATE and not s.status.is_thorough else 1e-9
    for index in range(count):
        if s.bid[index].bulk < whole:
            price = s.bid[index].price + _price_of_rest(s, stop, count, index, whole)
            noisy = price * (1 - noise * uniform(s.rng))
            if price < ceiling and noisy < least:
                best, least = index, noisy
    return best


@step
def _withhold(s: Search, head: int) -> None:
    """Where the fleet is short, room may be worth more to another node's lot than to one that fits."""
    goods, last_rank = s.goods[head], uniform(s.rng) * (s.shortfall.shape[1] - 1)
    for lot in s.lot[goods.first_lot : goods.first_lot + goods.lots]:
        is_passed_over = s.status.is_choosy and (lot.rank > last_rank or uniform(s.rng) < WITHHOLD_RATE)
        lot.is_withheld = is_passed_over and goods.fee == np.inf


@side_step
def place_in_parts(s: Search, head: int, ceiling: float, is_eager: bool) -> None:
    """For less than the ceiling in all, and unless `is_eager`, for less than the carrier asks."""
    _withhold(s, head)
    stop = head + 0
    while stop != NONE and load_all(s, stop):
        held = s.stop[stop]
        is_too_small = s.status.is_choosy and held.load + held.pickup < s.terms.least_load
        limit = ceiling if is_eager else min(ceiling, fee(s.goods[head], held.load))
        offer = find_place(s, stop, limit, False)
        may_cut = offer.price > 0 and (held.twin != NONE or offer.place == NONE)
        is_new = offer.place != NONE and s.route[s.node[offer.place].route].stops == 0
        rent = min(
            offer.price * (1 + is_new * (not s.status.is_patient) * NEW_ROUTE_RENT * uniform(s.rng)), limit
        )
        part = _best_part(s, stop, rent) if may_cut and not is_too_small else NONE
        if part == NONE:
            if offer.place != NONE and not is_too_small and load_all(s, stop):
                take(s, stop, offer)
            else:
                unload(s, stop)
            break
        bid, goes_on = s.bid[part], _may_lead(s, s.bid[part])
        load_up(s, stop, _room(s, bid.place, s.vehicle[bid.vehicle]), bid.most)
        take(s, stop, Offer(bid.price, bid.place, bid.vehicle, bid.berth))
        s.node[stop].is_full = goes_on and not s.terms.cuts_freely and held.twin != NONE
        ceiling, stop = ceiling - bid.price, int64(held.twin) if goes_on else NONE
