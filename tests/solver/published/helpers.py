"""Synthetic problems, and checks on plans that use none of the methods' code."""

from functools import cache
from itertools import combinations, permutations
from math import inf

import numpy as np

from solver.legs import MatrixLegs
from solver.problem import TIME_TOLERANCE, Problem, VehicleType
from tasks.network.voronoi import voronoi_pairs

PUBLISHED = ("detaba", "voronoi", "granular", "taillard", "taillard-tree", "tavares")
KINDS = ("plane", "asymmetric", "timed", "costed", "missing")


def make_problem(stops, kind="plane", seed=0, *, points=None, load=None, capacity=20, count=None):
    """Each kind adds to the one before: one-way legs, a time limit, the three costs, missing legs."""
    random, level, size = np.random.default_rng(seed), KINDS.index(kind), stops + 1
    points = random.uniform(0, 100, (size, 2)) if points is None else np.array(points, float)
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    durations, service, vehicle = distances.copy(), np.zeros(size), {}
    if level >= 1:
        distances *= random.uniform(0.6, 1.6, (size, size))
    if level >= 2:
        durations *= random.uniform(0.6, 1.6, (size, size))
        service[1:] = random.uniform(0, 15, stops)
        vehicle["max_duration"] = 1.2 * (durations[0] + service + durations[:, 0]).max()
    if level >= 3:
        vehicle |= {"fixed_cost": 30.0, "distance_cost": 0.7, "duration_cost": 0.4}
    if level >= 4:
        missing = (random.random((size, size)) < 0.2) & ~np.eye(size, dtype=bool)
        missing[0] = missing[:, 0] = False
        distances[missing] = durations[missing] = inf
    load = random.integers(1, 10, stops) if load is None else load
    fleet = (VehicleType(capacity, count=count, **vehicle),)
    legs = MatrixLegs(distances, durations)
    return Problem(legs, np.array([0, *load]), service, fleet, points=points, voronoi=voronoi_pairs(points))


def route_cost(problem, stops):
    """Infinite if the route breaks a rule."""
    vehicle, tour = problem.fleet[0], np.array([0, *stops, 0])
    distance = problem.legs.distance(tour[:-1], tour[1:]).sum()
    duration = problem.legs.duration(tour[:-1], tour[1:]).sum() + problem.service[tour].sum()
    is_late = duration > vehicle.max_duration + TIME_TOLERANCE
    if problem.load[tour].sum() > vehicle.capacity or is_late or distance == inf:
        return inf
    return vehicle.fixed_cost + vehicle.distance_cost * distance + vehicle.duration_cost * duration


def checked_cost(problem, solution):
    """The cost of a solution that accounts for every stop once and keeps every rule."""
    stops = [stop for route in solution.routes for stop in route.stops]
    assert sorted([*stops, *solution.unserved]) == list(range(1, problem.size))
    assert all(route.stops for route in solution.routes)
    if problem.fleet[0].count is None:
        assert not solution.unserved
    else:
        assert len(solution.routes) <= problem.fleet[0].count
    cost = sum(route_cost(problem, route.stops) for route in solution.routes)
    assert cost < inf
    return cost


def brute_force(problem):
    """The optimum, over every partition of the stops and every order of each part."""

    @cache
    def best_route(stops):
        if problem.load[list(stops)].sum() > problem.fleet[0].capacity:
            return inf
        return min(route_cost(problem, order) for order in permutations(stops))

    @cache
    def best_plan(stops):
        if not stops:
            return 0
        parts = [(stops[0], *rest) for size in range(len(stops)) for rest in combinations(stops[1:], size)]
        return min(best_route(part) + best_plan(tuple(s for s in stops if s not in part)) for part in parts)

    return best_plan(tuple(range(1, problem.size)))
