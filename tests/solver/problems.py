"""Seeded synthetic problems."""

from math import inf

import numpy as np

from solver.legs import MatrixLegs, PointLegs
from solver.problem import Problem, Route, VehicleType
from tests.solver.referee import route_cost


def plain_problem(stops, seed=0, **vehicle):
    """Stops scattered over a square, about ten to a truck."""
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 100, (stops + 1, 2))
    load = np.r_[0, rng.integers(1, 20, stops)]
    fleet = (VehicleType(**{"capacity": 100} | vehicle),)
    return Problem(PointLegs(points), load, np.zeros(stops + 1), fleet, points=points)


def on_a_line(positions, loads, *fleet, **rules):
    """The depot is at 0, and driving takes as long as it is far."""
    points = np.array([[0, 0], *([x, 0] for x in positions)], dtype=float)
    return Problem(PointLegs(points), np.array([0, *loads]), np.zeros(len(points)), fleet, **rules)


def mixed_problem(stops, seed):
    """Each rule is present or absent by chance. Some vehicle type can serve each stop alone."""
    rng = np.random.default_rng([stops, seed])

    def sometimes(value, otherwise=None):
        return value if rng.random() < 0.5 else otherwise

    size, unit, kinds = stops + 1, sometimes(10**11, 1), rng.integers(1, 4)
    is_limited = sometimes(True, False)
    fleet = tuple(
        VehicleType(
            capacity=int(capacity) * unit,
            volume=sometimes(int(rng.integers(20, 60))),
            count=int(rng.integers(1, 2 + stops // 6)) if is_limited else sometimes(2),
            max_duration=sometimes(rng.uniform(250, 500), inf),
            opens=sometimes(rng.uniform(0, 60), 0.0),
            closes=sometimes(rng.uniform(500, 800), inf),
            fixed_cost=sometimes(rng.uniform(0, 200), 0.0),
            distance_cost=sometimes(rng.uniform(0.5, 2), 1.0),
            duration_cost=sometimes(rng.uniform(0, 1), 0.0),
        )
        for capacity in np.sort(rng.integers(20, 80, kinds))
    )
    opens = rng.uniform(0, 300, size)
    windows = np.column_stack([opens, opens + rng.uniform(10, 300, size)])
    windows[0] = 0, inf
    while True:
        allowed = rng.random((size, kinds)) < 0.8
        allowed[np.arange(size), rng.integers(kinds, size=size)] = True
        problem = Problem(
            legs=_legs(rng, size),
            load=np.r_[0, rng.integers(0, 20, stops)] * unit,
            service=np.r_[0, rng.uniform(0, 15, stops)],
            fleet=fleet,
            volume=sometimes(np.r_[0, rng.integers(0, 20, stops)]),
            windows=sometimes(windows),
            allowed=sometimes(allowed),
            priority=sometimes(rng.integers(0, 3, size)),
        )
        alone = (
            [route_cost(problem, Route(kind, (stop,))) for kind in range(kinds)] for stop in range(1, size)
        )
        if all(min(costs) < inf for costs in alone):
            return problem


def _legs(rng, size):
    """Points that may coincide, or matrices that are neither symmetric nor metric and may lack legs."""
    if rng.random() < 0.4:
        return PointLegs(rng.integers(0, 6, (size, 2)) * 10.0)
    distances, durations = rng.uniform(1, 60, (2, size, size))
    missing = np.pad(rng.random((size - 1, size - 1)) < rng.choice([0, 0.3]), (1, 0))
    for matrix in (distances, durations):
        matrix[missing] = inf
        np.fill_diagonal(matrix, 0)
    return MatrixLegs(distances, durations)
