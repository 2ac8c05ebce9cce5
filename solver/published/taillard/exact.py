"""The cheapest order of one route's stops, by branch and bound on the 1-trees of Held and Karp."""

from math import inf
from typing import NamedTuple

import numpy as np

from solver.jit import kernel, side_step
from solver.legs import Floats, Ints
from solver.published.model import Model
from solver.published.plan import Plan
from solver.published.three_opt import adopt_if_better, three_opt
from solver.published.tours import copy_tour

MOST_STOPS = 50
"""The paper's own limit. A longer tour is left 3-optimal."""
MOST_BRANCHES = 20_000
"""Long and very asymmetric tours have weak bounds. They keep the best order found by then."""
ASCENT_STEPS = 50


class Bounds(NamedTuple):
    """Arrays by node."""

    toll: Floats
    """Added to each edge at the node. It changes every tour alike, and can bring a tree close to one."""
    degree: Floats
    """In the last 1-tree. In a tour, every degree is 2."""
    key: Floats
    """While a tree grows, the node's lightest edge into it."""
    link: Ints
    """The other end of that edge."""
    outside: Ints
    """Not by node: the stops that the tree has yet to reach."""


@kernel
def solve_tour(model: Model, plan: Plan, route: int) -> None:
    three_opt(model, plan, route)
    if not 3 < plan.size[route] <= MOST_STOPS:
        return
    reals, whole = np.zeros((3, len(model.load))), np.zeros((3, len(model.load)), np.int64)
    bounds = Bounds(reals[0], reals[1], reals[2], whole[0], whole[1])
    if not _raise_tolls(model, plan, route, bounds):
        _branch(model, plan, route, bounds, whole[2])


@side_step
def _raise_tolls(model: Model, plan: Plan, route: int, bounds: Bounds) -> bool:
    """Subgradient ascent. Returns whether the bound already proves the route's order the best."""
    stops = plan.tours[route, 1 : plan.size[route] + 1]
    for ascent in range(ASCENT_STEPS):
        gap = plan.cost[route] - _bound(model.cost, bounds, 0, stops)
        squares = 0.0
        for stop in stops:
            squares += (bounds.degree[stop] - 2) ** 2
        if gap <= model.tolerance or squares == 0:
            return gap <= model.tolerance
        for stop in stops:
            bounds.toll[stop] += 1.5 * (1 - ascent / ASCENT_STEPS) * gap / squares * (bounds.degree[stop] - 2)
    return False


@side_step
def _branch(model: Model, plan: Plan, route: int, bounds: Bounds, tried: Ints) -> None:
    """Depth first. The tour is fixed before `depth`, and `tried[depth]` is the position swapped in there."""
    size, tour = plan.size[route], plan.drafts[1]
    copy_tour(plan.tours[route], tour, size)
    depth, cost, branches = 1, 0.0, 0
    while depth > 0 and branches < MOST_BRANCHES:
        if tried[depth]:
            cost -= model.cost[tour[depth - 1], tour[depth]]
            tour[depth], tour[tried[depth]] = tour[tried[depth]], tour[depth]
        tried[depth] = max(tried[depth] + 1, depth)
        if tried[depth] > size:
            tried[depth] = 0
            depth -= 1
            continue
        tour[depth], tour[tried[depth]] = tour[tried[depth]], tour[depth]
        cost += model.cost[tour[depth - 1], tour[depth]]
        branches += 1
        if depth == size - 1:
            adopt_if_better(model, plan, route, tour)
            continue
        least = cost + _bound(model.cost, bounds, tour[depth], tour[depth + 1 : size + 1])
        if least < plan.cost[route] - model.tolerance:
            depth += 1


@side_step
def _bound(cost: Floats, bounds: Bounds, last: int, stops: Ints) -> float:
    """No path from `last` through two or more `stops` to the depot costs less."""
    total = _spanning_tree(cost, bounds, stops)
    least, first, final = inf, 0, 0
    for one in stops:
        total -= 2 * bounds.toll[one]
        for other in stops:
            ends = cost[last, one] + bounds.toll[one] + cost[other, 0] + bounds.toll[other]
            if ends < least and one != other:
                least, first, final = ends, one, other
    bounds.degree[first] += 1
    bounds.degree[final] += 1
    return total + least


@side_step
def _spanning_tree(cost: Floats, bounds: Bounds, stops: Ints) -> float:
    """Prim's, with tolls, and each edge at its cheaper direction. Leaves the degrees in `bounds`."""
    toll, degree, key, link, outside = bounds
    for index, stop in enumerate(stops):
        outside[index], key[stop], degree[stop] = stop, inf, 0
    total, newest = 0.0, stops[-1]
    for count in range(len(stops) - 1, 0, -1):
        nearest = 0
        for index in range(count):
            stop = outside[index]
            edge = min(cost[newest, stop], cost[stop, newest]) + toll[newest] + toll[stop]
            if edge < key[stop]:
                key[stop], link[stop] = edge, newest
            if key[stop] < key[outside[nearest]]:
                nearest = index
        newest, outside[nearest] = outside[nearest], outside[count - 1]
        total += key[newest]
        degree[newest] += 1
        degree[link[newest]] += 1
    return total
