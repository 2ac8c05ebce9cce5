"""VROOM, at its deepest exploration. It takes no seed, and may finish before its time is up."""

from datetime import timedelta
from math import ceil, inf

import numpy as np
import vroom

from benchmarks.peers import Unsupported
from benchmarks.peers.whole import cargo, in_whole_units
from solver.legs import as_matrices
from solver.problem import Problem, Route, Solution

# Its seconds are only a name: time is in tenths of one here, so that rounding up costs it next to nothing.
_UNITS = {"distance": 1000, "time": 600, "money": 1_000_000}
_COST_DIVISOR = 100  # it sums costs in 32 bits
_END_OF_TIME = 2**31


def solve(problem: Problem, seconds: float, seed: int) -> Solution:
    if any(truck.duration_cost or truck.max_duration < truck.closes - truck.opens for truck in problem.fleet):
        raise Unsupported("neither limits nor prices a duration that includes waiting and service")
    whole = in_whole_units(problem, **_UNITS)
    legs, (needs, rooms) = as_matrices(whole.legs), cargo(whole, None)
    types = [index for index, room in enumerate(rooms) for _ in range(_count(whole, index))]
    model = vroom.Input()
    model.set_durations_matrix("car", legs.durations)
    model.set_distances_matrix("car", legs.distances)
    model.add_job([_job(whole, node, needs[node]) for node in range(1, whole.size)])
    model.add_vehicle([_vehicle(whole, number, index, rooms[index]) for number, index in enumerate(types)])
    steps = model.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
    visits = steps[steps["type"] == "job"].groupby("vehicle_id")["id"]
    routes = tuple(Route(types[number], tuple(map(int, stops))) for number, stops in visits)
    served = {stop for route in routes for stop in route.stops}
    return Solution(routes, tuple(sorted(set(range(1, whole.size)) - served)))


def _count(problem: Problem, index: int) -> int:
    """Its time grows with the fleet, so a type without a count gets what could serve the depot alone."""
    truck = problem.fleet[index]
    return truck.count or ceil(1.25 * problem.load.sum() / truck.capacity) + 3


def _job(problem: Problem, node: int, need: list[int]) -> vroom.Job:
    """A stop with bans needs a skill of its own, which the permitted types have."""
    opens, closes = (0, inf) if problem.windows is None else problem.windows[node]
    return vroom.Job(
        node,
        location=node,
        default_service=int(problem.service[node]),
        delivery=vroom.Amount(need),
        skills=set() if problem.allowed is None or problem.allowed[node].all() else {node},
        time_windows=[vroom.TimeWindow(int(opens), int(min(closes, _END_OF_TIME)))],
    )


def _vehicle(problem: Problem, number: int, index: int, room: list[int]) -> vroom.Vehicle:
    truck = problem.fleet[index]
    closes = min(truck.closes, _END_OF_TIME)
    return vroom.Vehicle(
        number,
        start=0,
        end=0,
        capacity=room,
        skills=set() if problem.allowed is None else set(np.flatnonzero(problem.allowed[:, index]).tolist()),
        time_window=vroom.TimeWindow(int(truck.opens), int(closes)),
        costs=vroom.VehicleCosts(
            fixed=truck.fixed_cost / _COST_DIVISOR,
            per_hour=0,
            per_km=truck.distance_cost * 1000 / _COST_DIVISOR,
        ),
    )
