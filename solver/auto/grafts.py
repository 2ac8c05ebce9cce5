"""Choosing routes of one plan, the donor, to stand in for routes of another, the host.

Arrays count the stops from 0, so the node `i` is the stop `i - 1`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.legs import Ints
from solver.problem import Route

MOST_GRAFTED = 12
MOST_GRAFTED_SHARE = 0.5
"""Of the donor's routes."""


class Graft(NamedTuple):
    routes: list[Route]
    """The child, which may leave stops out."""
    displaced: Ints
    """Stops that only the new routes serve, or that only the old ones did."""


def route_numbers(routes: list[Route], stops: int) -> Ints:
    """For each stop, its route's place in the list. One that is on none has the place after the last."""
    route_of = np.full(stops + 1, len(routes))
    for number, route in enumerate(routes):
        route_of[list(route.stops)] = number
    return route_of[1:]


def choose_graft(
    host: list[Route], host_of: Ints, donor: list[Route], donor_of: Ints, rng: np.random.Generator
) -> Graft | None:
    """None if the two plans group their stops alike."""
    if not (host and donor):
        return None
    shape = len(donor) + 1, len(host) + 1
    shared = np.bincount(donor_of * shape[1] + host_of, minlength=shape[0] * shape[1]).reshape(shape)[
        :-1, :-1
    ]
    starts = _novel_routes(shared)
    if not len(starts):
        return None
    most = max(min(MOST_GRAFTED, int(MOST_GRAFTED_SHARE * len(donor))), 1)
    new, old = _match(shared, starts[rng.integers(len(starts))], int(rng.integers(most)) + 1)
    in_new, in_old = _on_routes(donor_of, new, len(donor)), _on_routes(host_of, old, len(host))
    grafted = [donor[number] for number in new]
    kept = [route for number, route in enumerate(host) if number not in old]
    twice = set((np.flatnonzero(in_new & ~in_old) + 1).tolist())
    return Graft(grafted + _without(kept, twice), np.flatnonzero(in_new != in_old))


def _novel_routes(shared: Ints) -> Ints:
    """The donor's routes whose stops are not exactly those of a host route."""
    new_sizes, old_sizes = shared.sum(axis=1), shared.sum(axis=0)
    return np.flatnonzero(shared.max(axis=1) < np.maximum(new_sizes, old_sizes[shared.argmax(axis=1)]))


def _on_routes(route_of: Ints, chosen: list[int], routes: int) -> NDArray[np.bool_]:
    """For each stop, whether its route is one of the chosen. Several times quicker than `np.isin`."""
    return np.bincount(chosen, minlength=routes + 1)[route_of] > 0


def _match(shared: Ints, start: int, count: int) -> tuple[list[int], list[int]]:
    """Up to `count` donor routes and as many host routes, which serve nearly the same stops.

    `shared` counts the stops that each donor route shares with each host route. From the `start`, the two
    sides in turn add the route that is most covered by the other side's. The match ends where, in the
    second half of these steps, it displaces the fewest stops.
    """
    new_sizes, old_sizes = shared.sum(axis=1), shared.sum(axis=0)
    new_cover, old_cover = np.zeros(len(new_sizes)), np.zeros(len(old_sizes))
    new, old, displaced = [], [], [0]
    for _ in range(min(count, len(old_sizes))):
        new.append(start)
        change = new_sizes[start] - 2 * new_cover[start]
        new_cover[start] = -np.inf
        old_cover += shared[start]
        match = int((old_cover / np.maximum(old_sizes, 1)).argmax())
        old.append(match)
        displaced.append(displaced[-1] + change + old_sizes[match] - 2 * old_cover[match])
        old_cover[match] = -np.inf
        new_cover += shared[:, match]
        start = int((new_cover / np.maximum(new_sizes, 1)).argmax())
        if displaced[-1] == 0 or new_cover[start] <= 0:
            break
    fewest = len(new) // 2 + 1
    steps = fewest + int(np.argmin(displaced[fewest:]))
    return new[:steps], old[:steps]


def _without(routes: list[Route], stops: set[int]) -> list[Route]:
    return [
        route
        if stops.isdisjoint(route.stops)
        else Route(route.vehicle, tuple(stop for stop in route.stops if stop not in stops))
        for route in routes
    ]
