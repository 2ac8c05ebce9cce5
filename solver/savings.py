"""Clarke and Wright (1964): give each stop a route, then join routes end to end, best saving first.

Every plan runs this as its baseline, so it is plain NumPy with nothing to compile.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from solver.legs import Floats, Ints, Legs, MatrixLegs
from solver.options import Options
from solver.problem import TIME_TOLERANCE, Problem, Route, Solution, VehicleType

ALL_PAIRS_LIMIT = 1000
"""Up to this many route ends, every pair is tried. Above it, each end's nearest are."""
NEAREST = 30
BLOCK = 2048
"""Pairs or matrix rows handled at a time."""


class Chain(NamedTuple):
    """A route without its two depot legs, which can be driven either way."""

    first: int
    last: int
    load: int
    cost: float
    time: float
    reverse_cost: float
    reverse_time: float

    def reversed(self) -> "Chain":
        first, last, load, cost, time, reverse_cost, reverse_time = self
        return Chain(last, first, load, reverse_cost, reverse_time, cost, time)

    def followed_by(self, other: "Chain", leg: list[float]) -> "Chain":
        """`leg` joins the two, and has the last four fields of a chain."""
        sums = (a + between + b for a, between, b in zip(self[3:], leg, other[3:], strict=True))
        return Chain(self.first, other.last, self.load + other.load, *sums)


def solve(problem: Problem, options: Options, parameters: None = None) -> Solution:
    """The savings plan. It draws no random number and has no use for a budget."""
    return Solution(tuple(Route(0, stops) for stops in savings_routes(problem)))


def savings_routes(problem: Problem) -> list[tuple[int, ...]]:
    """Routes within capacity and duration, however many that takes."""
    routes = _Routes(problem)
    while len(routes.chains) > 1:
        ends = np.flatnonzero(routes.is_end)
        if len(ends) <= ALL_PAIRS_LIMIT:
            routes.join_pairs(*_all_pairs(ends))
            break
        if not routes.join_pairs(*_near_pairs(problem.legs, ends)):
            break
    return [routes.stops(chain) for end, chain in sorted(routes.chains.items()) if end == chain.first]


def leg_costs(vehicle: VehicleType, distances: Floats, durations: Floats) -> Floats:
    """What driving the legs costs. A missing leg stays infinite even at a rate of zero."""
    with np.errstate(invalid="ignore"):
        costs = vehicle.distance_cost * distances + vehicle.duration_cost * durations
    return np.where(np.isnan(costs), inf, costs)


class _Routes:
    """The routes so far, each found by either of its end stops."""

    def __init__(self, problem: Problem) -> None:
        self.legs, self.vehicle = problem.legs, problem.fleet[0]
        self.is_symmetric = _is_symmetric(problem.legs)
        nodes = np.arange(problem.size)
        self.is_end = nodes > 0
        self.load = problem.load.copy()
        self.links: list[list[int]] = [[] for _ in nodes]
        self.out_cost, self.out_time = self._price(np.zeros_like(nodes), nodes)
        self.home_cost, self.home_time = self._price(nodes, np.zeros_like(nodes))
        visits = enumerate(zip(problem.load[1:].tolist(), problem.service[1:].tolist(), strict=True), 1)
        self.chains = {stop: Chain(stop, stop, load, 0, time, 0, time) for stop, (load, time) in visits}

    def join_pairs(self, tails: Ints, heads: Ints) -> int:
        """Try the pairs in order of falling saving, and return how many were joined."""
        if not self.is_symmetric:
            tails, heads = np.concatenate([tails, heads]), np.concatenate([heads, tails])
        saving = self.home_cost[tails] + self.out_cost[heads] - self._price(tails, heads)[0]
        order = np.argsort(-saving, kind="stable")[: np.count_nonzero(saving + self.vehicle.fixed_cost >= 0)]
        joined = 0
        for start in range(0, len(order), BLOCK):
            block = order[start : start + BLOCK]
            joined += self._join_block(tails[block], heads[block])
        return joined

    def stops(self, chain: Chain) -> tuple[int, ...]:
        stops = [0, chain.first]
        while stops[-1] != chain.last:
            stops.append(next(stop for stop in self.links[stops[-1]] if stop != stops[-2]))
        return tuple(stops[1:])

    def _price(self, tails: Ints, heads: Ints) -> tuple[Floats, Floats]:
        time = self.legs.duration(tails, heads)
        return leg_costs(self.vehicle, self.legs.distance(tails, heads), time), time

    def _join_block(self, tails: Ints, heads: Ints) -> int:
        fits = self.load[tails] + self.load[heads] <= self.vehicle.capacity
        possible = fits & self.is_end[tails] & self.is_end[heads]
        tails, heads = tails[possible], heads[possible]
        columns = (tails, heads, *self._price(tails, heads), *self._price(heads, tails))
        return sum(
            self._join(tail, head, leg)
            for tail, head, *leg in zip(*(column.tolist() for column in columns), strict=True)
            if tail in self.chains and head in self.chains
        )

    def _join(self, tail: int, head: int, leg: list[float]) -> bool:
        """Drive from `tail` to `head`, turning their routes round as needed, if that fits and pays."""
        one, other = self.chains[tail], self.chains[head]
        if one is other or one.load + other.load > self.vehicle.capacity:
            return False
        front = one if one.last == tail else one.reversed()
        back = other if other.first == head else other.reversed()
        chain = front.followed_by(back, leg)
        if self._cost(chain) > self._cost(one) + self._cost(other) + 1e-9:
            return False
        self.links[tail].append(head)
        self.links[head].append(tail)
        del self.chains[tail], self.chains[head]
        self.is_end[tail] = self.is_end[head] = False
        for end in (chain.first, chain.last):
            self.chains[end], self.is_end[end], self.load[end] = chain, True, chain.load
        return True

    def _cost(self, chain: Chain) -> float:
        """The route's cost apart from service, which no join changes. Infinite if it takes too long."""
        time = self.out_time[chain.first] + chain.time + self.home_time[chain.last]
        if time > self.vehicle.max_duration + TIME_TOLERANCE:
            return inf
        return self.vehicle.fixed_cost + self.out_cost[chain.first] + chain.cost + self.home_cost[chain.last]


def _is_symmetric(legs: Legs) -> bool:
    return not isinstance(legs, MatrixLegs) or all(
        np.array_equal(matrix, matrix.T) for matrix in (legs.distances, legs.durations)
    )


def _all_pairs(ends: Ints) -> tuple[Ints, Ints]:
    lower, upper = np.nonzero(ends[:, None] < ends)
    return ends[lower], ends[upper]


def _near_pairs(legs: Legs, ends: Ints) -> tuple[Ints, Ints]:
    """Each end with its nearest, each pair once."""
    near = ends[_nearest(legs, ends)]
    lower, upper = np.minimum(ends[:, None], near), np.maximum(ends[:, None], near)
    size = ends[-1] + 1
    keys = np.sort((lower * size + upper)[lower < upper])
    tails, heads = np.divmod(keys[np.diff(keys, prepend=-1) > 0], size)
    return tails, heads


def _nearest(legs: Legs, ends: Ints) -> Ints:
    """(ends, neighbours): indices into `ends`."""
    if isinstance(legs, MatrixLegs):
        blocks = (
            legs.distance(rows[:, None], ends) for rows in np.split(ends, range(BLOCK, len(ends), BLOCK))
        )
        return np.concatenate([np.argpartition(block, NEAREST)[:, :NEAREST].copy() for block in blocks])
    from scipy.spatial import KDTree

    tree = KDTree(legs.points[ends])
    # Many stops at one address all have the same nearest; the next in the tree's order links them up.
    following = np.empty_like(ends)
    following[tree.indices] = np.roll(tree.indices, -1)
    return np.column_stack([tree.query(tree.data, NEAREST)[1], following])
