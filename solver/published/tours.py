"""Operations on one tour: an array that holds the depot, `size` stops and the depot again."""

from math import inf

from solver.jit import step
from solver.legs import Floats, Ints


@step
def tour_sum(arcs: Floats, tour: Ints, size: int) -> float:
    total = 0.0
    for position in range(size + 1):
        total += arcs[tour[position], tour[position + 1]]
    return total


@step
def detour(arcs: Floats, before: int, stop: int, after: int) -> float:
    """What it adds to visit `stop` between two nodes."""
    return arcs[before, stop] + arcs[stop, after] - arcs[before, after]


@step
def cheapest_place(cost: Floats, tour: Ints, size: int, stop: int, absent: int) -> int:
    """The position after which `stop` adds least, once the stop at `absent` has left (-1 for none)."""
    least, place = inf, 0
    for position in range(size + 1):
        if position != absent:
            added = detour(cost, tour[position], stop, follower(tour, position, absent))
            if added < least:
                least, place = added, position
    return place


@step
def follower(tour: Ints, position: int, absent: int) -> int:
    """The node after `position`, once the stop at `absent` has left."""
    return tour[position + 2 if position + 1 == absent else position + 1]


@step
def insert(tour: Ints, size: int, stop: int, place: int) -> None:
    """Put `stop` after the position `place`."""
    for position in range(size + 1, place, -1):
        tour[position + 1] = tour[position]
    tour[place + 1] = stop


@step
def remove(tour: Ints, size: int, place: int) -> None:
    for position in range(place, size + 1):
        tour[position] = tour[position + 1]


@step
def reverse(tour: Ints, start: int, end: int) -> None:
    """Turn round the positions from `start` up to, but without, `end`."""
    for offset in range((end - start) // 2):
        tour[start + offset], tour[end - 1 - offset] = tour[end - 1 - offset], tour[start + offset]


@step
def copy_tour(source: Ints, target: Ints, size: int) -> None:
    for position in range(size + 2):
        target[position] = source[position]
