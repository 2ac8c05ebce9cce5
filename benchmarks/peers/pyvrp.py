"""PyVRP. It has every rule of ours but bans, which become legs too long for the banned type to drive."""

from math import inf
from typing import Any

import numpy as np
import pyvrp
from numpy.typing import NDArray
from pyvrp.stop import MaxRuntime

from benchmarks.peers.whole import cargo, in_whole_units
from solver.legs import Floats, as_matrices
from solver.problem import Problem, Route, Solution

_NO_LIMIT = np.iinfo(np.int64).max
_BANNED_FACTOR = 100  # times the longest leg

_EXACT_UNITS = 10_000
_FLEET_UNITS = {"distance": 1000, "time": 600, "money": 100_000}
_FLEET_CARGO_UNITS = 10**6
# Its penalties start halfway to this bound and move slowly, so the bound must suit the units. On fleets this
# one gave it cheaper plans than 100 and than its default of 100,000.
_FLEET_MAX_PENALTY = 1000


def solve(problem: Problem, seconds: float, seed: int) -> Solution:
    model, parameters = _scaled(problem)
    best = pyvrp.solve(model, MaxRuntime(seconds), seed=seed, collect_stats=False, params=parameters).best
    return Solution(
        tuple(
            Route(route.vehicle_type(), tuple(visit.idx + 1 for visit in route if visit.is_client()))
            for route in best.routes()
        )
    )


def _scaled(problem: Problem) -> tuple[pyvrp.ProblemData, pyvrp.SolveParams]:
    legs = as_matrices(problem.legs)
    if not np.array_equal(legs.distances, legs.durations):
        parameters = pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(max_penalty=_FLEET_MAX_PENALTY))
        return _model(in_whole_units(problem, **_FLEET_UNITS), _FLEET_CARGO_UNITS), parameters
    # A VRPLIB file, scaled as PyVRP's own reader does: every number by the same factor.
    factor = _EXACT_UNITS if (legs.distances % 1).any() else 1
    whole = in_whole_units(problem, distance=factor, time=factor, money=factor)
    return _model(whole, problem.fleet[0].capacity * factor), pyvrp.SolveParams()


def _model(problem: Problem, cargo_units: int) -> pyvrp.ProblemData:
    legs, size = as_matrices(problem.legs), problem.size
    needs, rooms = cargo(problem, cargo_units)
    points = np.zeros((size, 2)) if problem.points is None else problem.points
    windows = [(0, inf)] * size if problem.windows is None else problem.windows
    allowed = np.ones((size, len(problem.fleet)), bool) if problem.allowed is None else problem.allowed
    permissions, profiles = np.unique(allowed.T, axis=0, return_inverse=True)
    clients = [
        pyvrp.Client(
            node,
            delivery=needs[node],
            service_duration=int(problem.service[node]),
            tw_early=int(windows[node][0]),
            tw_late=_limit(windows[node][1]),
        )
        for node in range(1, size)
    ]
    types = [
        pyvrp.VehicleType(
            num_available=truck.count or size - 1,
            capacity=room,
            tw_early=int(truck.opens),
            tw_late=_limit(truck.closes),
            shift_duration=_limit(truck.max_duration),
            fixed_cost=int(truck.fixed_cost),
            unit_distance_cost=int(truck.distance_cost),
            unit_duration_cost=int(truck.duration_cost),
            profile=profile,
        )
        for truck, room, profile in zip(problem.fleet, rooms, profiles.tolist(), strict=True)
    ]
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in points.tolist()],
        clients=clients,
        depots=[pyvrp.Depot(0)],
        vehicle_types=types,
        distance_matrices=[_with_bans(legs.distances, permitted) for permitted in permissions],
        duration_matrices=[_with_bans(legs.durations, permitted) for permitted in permissions],
    )


def _with_bans(matrix: Floats, permitted: NDArray[np.bool_]) -> Any:
    whole = matrix.astype(np.int64)
    whole[:, ~permitted] = _BANNED_FACTOR * whole.max()
    np.fill_diagonal(whole, 0)
    return whole


def _limit(value: float) -> int:
    return int(min(value, _NO_LIMIT))
