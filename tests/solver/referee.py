"""Checks and costs a plan by driving it, with none of the solver's code. Also finds tiny problems' optima."""

from collections import Counter
from functools import cache
from itertools import combinations, permutations
from math import inf

import numpy as np

from solver.problem import TIME_TOLERANCE, Route


def route_cost(problem, route):
    """Infinite if the route breaks a rule."""
    vehicle, stops = problem.fleet[route.vehicle], list(route.stops)
    if not stops:
        return 0.0
    tails, heads = np.array([0, *stops]), np.array([*stops, 0])
    distance = problem.legs.distance(tails, heads).sum()
    if distance == inf or not _can_carry(problem, route.vehicle, stops):
        return inf
    duration = _least_duration(problem, vehicle, heads, problem.legs.duration(tails, heads))
    if duration == inf or duration > vehicle.max_duration + TIME_TOLERANCE:
        return inf
    return vehicle.fixed_cost + vehicle.distance_cost * distance + vehicle.duration_cost * duration


def _can_carry(problem, kind, stops):
    vehicle = problem.fleet[kind]
    has_volume = problem.volume is not None and vehicle.volume is not None
    return (
        problem.load[stops].sum() <= vehicle.capacity
        and not (has_volume and problem.volume[stops].sum() > vehicle.volume)
        and (problem.allowed is None or problem.allowed[stops, kind].all())
    )


def _least_duration(problem, vehicle, nodes, drives):
    """Leave at once, then put the departure off by as much of the waiting as every window allows."""
    clock, waited, delay = vehicle.opens, 0.0, inf
    for node, drive in zip(nodes, drives, strict=True):
        opens, closes = (0, inf) if problem.windows is None else problem.windows[node]
        closes = closes if node else vehicle.closes
        waited += max(opens - clock - drive, 0)
        clock = max(clock + drive, opens)
        if clock > closes + TIME_TOLERANCE:
            return inf
        delay = min(delay, waited + closes - clock)
        clock += problem.service[node]
    return clock - vehicle.opens - min(delay, waited)


def checked_cost(problem, solution):
    """Asserts every rule, and that no stop is left out that an idle vehicle could take."""
    served = [stop for route in solution.routes for stop in route.stops]
    assert sorted([*served, *solution.unserved]) == list(range(1, problem.size))
    used = Counter(route.vehicle for route in solution.routes)
    for kind, vehicle in enumerate(problem.fleet):
        assert vehicle.count is None or used[kind] <= vehicle.count
        if used[kind] != vehicle.count:
            assert all(route_cost(problem, Route(kind, (stop,))) == inf for stop in solution.unserved)
    cost = sum(route_cost(problem, route) for route in solution.routes)
    assert cost < inf
    return cost


def shortfall(problem, unserved):
    """The load left out by priority, highest first, and then the stops left out that weigh nothing."""
    priority = np.zeros(problem.size) if problem.priority is None else problem.priority
    levels = sorted(set(priority[1:]), reverse=True)
    loads = (sum(int(problem.load[stop]) for stop in unserved if priority[stop] == level) for level in levels)
    return (*loads, sum(problem.load[stop] == 0 for stop in unserved))


def optimum(problem):
    """The least shortfall, and the least cost at that shortfall."""

    @cache
    def cheapest(kind, stops):
        return min(route_cost(problem, Route(kind, order)) for order in permutations(stops))

    def outcomes(stops, idle, out, cost):
        if not stops:
            yield shortfall(problem, out), cost
            return
        first, *others = stops
        yield from outcomes(others, idle, [*out, first], cost)
        for company in (group for size in range(len(stops)) for group in combinations(others, size)):
            rest = [stop for stop in others if stop not in company]
            for kind in +idle:
                if (price := cheapest(kind, (first, *company))) < inf:
                    yield from outcomes(rest, idle - Counter([kind]), out, cost + price)

    idle = Counter({kind: vehicle.count or problem.size for kind, vehicle in enumerate(problem.fleet)})
    return min(outcomes(list(range(1, problem.size)), idle, [], 0.0))
