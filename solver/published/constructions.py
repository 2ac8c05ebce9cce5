"""Starting plans, all feasible. The savings plan is in `solver.savings`."""

from math import inf

import numpy as np

from solver.jit import kernel
from solver.legs import Floats, Ints
from solver.published.model import Model, fits
from solver.published.plan import Routes
from solver.published.tours import cheapest_place, detour, insert


def rotation(model: Model, first: int) -> Routes:
    """Trucks filled in the stops' own order, beginning at `first`."""
    return _fill_in_order(model, np.roll(np.arange(1, len(model.load)), 1 - first))


def nearest_neighbour(model: Model, first: int) -> Routes:
    """Go on to the nearest stop left. The one that does not fit begins the next route."""
    order, barred = [first], np.zeros(len(model.load))
    barred[0] = inf
    for _ in range(len(model.load) - 2):
        barred[order[-1]] = inf
        order.append(int(np.argmin(model.cost[order[-1]] + barred)))
    return _fill_in_order(model, np.array(order))


def nearest_insertion(model: Model, random: np.random.Generator) -> Routes:
    """Grow each route from a random stop, adding the nearest stop that fits at its cheapest place."""
    nodes, routes = len(model.load), []
    is_left = np.arange(nodes) > 0
    while is_left.any():
        tour, first = np.zeros(nodes + 1, np.int64), int(random.choice(np.flatnonzero(is_left)))
        size = _grow(model, tour, first, is_left, np.full(nodes, inf))
        routes.append(tour[1 : size + 1].tolist())
    return routes


@kernel
def _grow(model: Model, tour: Ints, stop: int, is_left: np.ndarray, nearness: Floats) -> int:
    """Fill `tour` from `stop` on, and return its size. `nearness` is each node's least cost from the tour."""
    size, load, time = 0, 0, 0.0
    while stop:
        place = cheapest_place(model.cost, tour, size, stop, -1)
        load, time = load + model.load[stop], time + detour(model.time, tour[place], stop, tour[place + 1])
        if size and not fits(model, load, time):
            break
        insert(tour, size, stop, place)
        size, is_left[stop] = size + 1, False
        newest, stop = stop, 0
        for other in range(1, len(is_left)):
            nearness[other] = min(nearness[other], model.cost[newest, other])
            has_room = load + model.load[other] <= model.capacity
            if is_left[other] and has_room and nearness[other] < nearness[stop]:
                stop = other
    return size


def _fill_in_order(model: Model, order: Ints) -> Routes:
    routes = []
    while len(order):
        size = _how_many_fit(model, order)
        routes.append(order[:size].tolist())
        order = order[size:]
    return routes


@kernel
def _how_many_fit(model: Model, order: Ints) -> int:
    load, time = model.load[order[0]], model.time[0, order[0]]
    for size in range(1, len(order)):
        load, time = load + model.load[order[size]], time + model.time[order[size - 1], order[size]]
        if not fits(model, load, time + model.time[order[size], 0]):
            return size
    return len(order)
