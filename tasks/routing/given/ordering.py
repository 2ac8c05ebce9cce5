"""Put the stops in order whose places a given route leaves open, and leave out those that no leg reaches."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations
from math import inf, isfinite

import numpy as np

from solver import methods
from solver.legs import Floats, MatrixLegs, as_matrices
from solver.problem import Problem, VehicleType
from tasks.routing.given.dispatch import types_for
from tasks.routing.given.duty import best_duty, punctual_duty
from tasks.routing.given.fleet import GivenFleet, Tour
from tasks.routing.goods import Goods
from tasks.routing.layout import Node
from tasks.routing.solver_call import options_for
from tasks.routing.spans import ALWAYS
from tasks.routing.visits import Visit

Order = tuple[int, ...]
"""Stops by number, from 1."""

_MOST_EXACT = 10
"""Up to so many stops, the cheapest order is worked out. Beyond, it is searched for."""
_MOST_PERMUTED = 4
_ITERATIONS_PER_STOP = 60
_MISSING = 1e12
"""What a leg that does not exist costs."""


def in_order(tour: Tour, fleet: GivenFleet) -> Tour:
    """The cheapest order, unless another breaks fewer rules or waits less."""
    placed = sum(stop.is_placed for stop in tour.given.stops)
    if placed == len(tour.visits) or len(tour.visits) == 1:
        return tour
    vehicle = types_for([tour], fleet)[0]
    prices = _prices(tour, vehicle, fleet)
    cheapest = (
        _inserted(tuple(range(1, placed + 1)), prices) if placed > 1 else _cheapest(tour, prices, fleet)
    )
    if _price(cheapest, prices) >= _MISSING or _is_flawless(_taken(tour, cheapest), vehicle, fleet):
        return _taken(tour, cheapest)
    others = _moved(cheapest, placed) if placed > 1 else _other_orders(tour, cheapest, vehicle, prices, fleet)
    orders = [order for order in dict.fromkeys([*others, cheapest]) if _price(order, prices) < _MISSING]
    return best_duty([([_taken(tour, order)], vehicle) for order in orders], fleet).tours[0]


def drivable(tour: Tour, fleet: GivenFleet) -> tuple[Tour, list[Visit]]:
    """The route without the stops to or from which it would take a leg that does not exist, and those."""
    nodes, legs = np.array([0, *(visit.node for visit in tour.visits), 0]), fleet.network.legs
    if np.isfinite(legs.distance(nodes[:-1], nodes[1:])).all():
        return tour, []
    km = as_matrices(legs.take(nodes)).distances
    ways: dict[int, Order] = {0: ()}
    for head in range(1, len(nodes)):
        if tails := [tail for tail in ways if isfinite(km[tail, head])]:
            ways[head] = (*max((ways[tail] for tail in tails), key=len), head)
    kept = ways[len(nodes) - 1][:-1]
    return _taken(tour, kept), [visit for stop, visit in enumerate(tour.visits, 1) if stop not in kept]


def _taken(tour: Tour, order: Order) -> Tour:
    return replace(tour, visits=tuple(tour.visits[stop - 1] for stop in order))


def _is_flawless(tour: Tour, vehicle: int, fleet: GivenFleet) -> bool:
    """Whether no other order could do better."""
    duty = punctual_duty([tour], vehicle, fleet)
    if duty is None or (duty.timed[0].waiting and fleet.trucks[vehicle].row.cost_per_hour):
        return False
    return not (duty.breaches and any(visit.returns for visit in tour.visits))


def _prices(tour: Tour, vehicle: int, fleet: GivenFleet) -> Floats:
    """Of each leg. Where kilometres cost nothing, fewer are still better."""
    row = fleet.trucks[vehicle].row
    legs = as_matrices(fleet.network.legs.take(np.array([0, *(visit.node for visit in tour.visits)])))
    exists = np.isfinite(legs.distances)
    km, minutes = np.where(exists, legs.distances, 0), np.where(exists, legs.durations, 0)
    return np.where(exists, (row.cost_per_km or 1e-6) * km + row.cost_per_hour / 60 * minutes, _MISSING)


def _price(order: Order, prices: Floats) -> float:
    return float(prices[[0, *order], [*order, 0]].sum())


def _inserted(order: Order, prices: Floats) -> Order:
    """With each stop that it lacks where that adds least."""
    for stop in (stop for stop in range(1, len(prices)) if stop not in order):
        tails, heads = [0, *order], [*order, 0]
        place = int((prices[tails, stop] + prices[stop, heads] - prices[tails, heads]).argmin())
        order = (*order[:place], stop, *order[place:])
    return order


def _moved(order: Order, placed: int) -> Iterator[Order]:
    """With one of the open stops at another place."""
    yield order
    for stop in range(placed + 1, len(order) + 1):
        rest = tuple(other for other in order if other != stop)
        yield from ((*rest[:place], stop, *rest[place:]) for place in range(len(order)))


def _cheapest(tour: Tour, prices: Floats, fleet: GivenFleet) -> Order:
    if len(tour.visits) <= _MOST_EXACT:
        return _held_karp(prices)
    known = np.where(prices < _MISSING, prices, inf)
    legs = MatrixLegs(known, known)
    nothing = np.zeros(len(prices))
    found = _searched(
        Problem(legs, nothing.astype(np.int64), nothing, (VehicleType(1, count=1),)), prices, fleet
    )
    return min(found, tuple(range(1, len(prices))), key=lambda order: _price(order, prices))


def _held_karp(prices: Floats) -> Order:
    """`least[stops, last]` is the cheapest way from the depot through a set of stops."""
    count = len(prices) - 1
    sets, bits = np.arange(1 << count), 1 << np.arange(count)
    holds, between = sets[:, None] & bits > 0, prices[1:, 1:]
    least = np.full(holds.shape, inf)
    least[bits, np.arange(count)] = prices[0, 1:]
    sizes = holds.sum(axis=1)
    for size in range(2, count + 1):
        stops, last = np.nonzero(holds & (sizes == size)[:, None])
        least[stops, last] = (least[stops ^ bits[last]] + between.T[last]).min(axis=1)
    order, left, head = [], int(sets[-1]), 0
    while left:
        head = int((least[left] + prices[1:, head]).argmin()) + 1
        order.append(head)
        left ^= 1 << (head - 1)
    return tuple(reversed(order))


def _other_orders(
    tour: Tour, cheapest: Order, vehicle: int, prices: Floats, fleet: GivenFleet
) -> list[Order]:
    stops = range(1, len(prices))
    if len(stops) <= _MOST_PERMUTED:
        return sorted(permutations(stops), key=lambda order: _price(order, prices))
    windows, orders = _windows(tour, fleet), [cheapest, cheapest[::-1], tuple(stops)]
    if np.isfinite(windows[:, 1]).any() or windows[:, 0].any() or any(visit.returns for visit in tour.visits):
        found = _searched(_with_rules(tour, vehicle, windows, fleet), prices, fleet)
        orders = [found, tuple(sorted(cheapest, key=lambda stop: windows[stop, 1])), *orders]
    return orders


def _windows(tour: Tour, fleet: GivenFleet) -> Floats:
    """From each stop's first opening to its last closing, on the route's day or the one that suits most."""
    hours = [fleet.any_day.opening_of(visit).spans for visit in tour.visits]
    days = range(len(hours[0]))
    day = tour.day if tour.day in days else max(days, key=lambda day: sum(bool(each[day]) for each in hours))
    spans = [ALWAYS, *(each[day or 0] or ALWAYS for each in hours)]
    return np.array([(some[0][0], some[-1][1]) for some in spans])


def _with_rules(tour: Tour, vehicle: int, windows: Floats, fleet: GivenFleet) -> Problem:
    """One truck that is large enough for what goes out and for what comes back."""
    truck, goods = fleet.trucks[vehicle], Goods(list(map(Node, tour.visits)), fleet)
    load, pickup = goods.amounts("load"), goods.amounts("load", is_pickup=True)
    kind = VehicleType(
        capacity=max(goods.weight.at_most(truck.row.capacity) or 1, int(load.sum()), int(pickup.sum())),
        count=1,
        opens=truck.opens,
        distance_cost=truck.row.cost_per_km or 1e-6,
        duration_cost=truck.row.cost_per_hour / 60,
    )
    return Problem(
        legs=fleet.network.legs.take(np.array([0, *(visit.node for visit in tour.visits)])),
        load=load,
        service=np.array([0.0, *map(fleet.service_min, tour.visits)]),
        fleet=(kind,),
        windows=windows,
        pickup=pickup if pickup.any() else None,
        pickups_last=bool(pickup.any()) and fleet.settings.plan.returns == "last",
    )


def _searched(problem: Problem, prices: Floats, fleet: GivenFleet) -> Order:
    options = options_for(fleet.settings.solver)
    options = replace(options, iterations=_ITERATIONS_PER_STOP * problem.size, seconds=None)
    routes = methods.solve(problem, "auto", options).routes
    return _inserted(tuple(stop for route in routes for stop in route.stops), prices)
