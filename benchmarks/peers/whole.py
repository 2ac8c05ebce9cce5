"""A problem in whole numbers, for the peers that take nothing else.

Times and limits round to the safe side, so a plan that is feasible here is feasible in the original.
"""

from dataclasses import replace
from math import ceil, floor, inf

import numpy as np

from benchmarks.peers import Unsupported
from solver.legs import Floats, MatrixLegs, as_matrices
from solver.problem import Problem, VehicleType

_NOISE = 1e-6  # keeps 0.1 * 600 from rounding up to 61


def in_whole_units(problem: Problem, *, distance: float, time: float, money: float) -> Problem:
    """Each factor is the number of new units in an old one. The values stay floats, as some are infinite."""
    legs, windows = as_matrices(problem.legs), problem.windows
    if np.isinf(legs.distances).any():
        raise Unsupported("is not modelled with missing legs")
    if windows is not None:
        windows = np.column_stack([_up(windows[:, 0] * time), np.floor(windows[:, 1] * time + _NOISE)])

    def convert(truck: VehicleType) -> VehicleType:
        return replace(
            truck,
            max_duration=_down(truck.max_duration * time),
            opens=ceil(truck.opens * time - _NOISE),
            closes=_down(truck.closes * time),
            fixed_cost=round(truck.fixed_cost * money),
            distance_cost=round(truck.distance_cost * money / distance),
            duration_cost=round(truck.duration_cost * money / time),
        )

    return replace(
        problem,
        legs=MatrixLegs(np.rint(legs.distances * distance), _up(legs.durations * time)),
        service=_up(problem.service * time),
        windows=windows,
        fleet=tuple(map(convert, problem.fleet)),
    )


def cargo(problem: Problem, units: int | None) -> tuple[list[list[int]], list[list[int]]]:
    """The load and any volume of each node, and the room of each vehicle type.

    Each measure is scaled so that the largest room is about `units`: exactly, if it is smaller than that.
    """
    measures = [(problem.load, [truck.capacity for truck in problem.fleet])]
    if problem.volume is not None:
        everything = int(problem.volume.sum())
        measures.append((problem.volume, [truck.volume or everything for truck in problem.fleet]))
    needs, rooms = [], []
    for amounts, limits in measures:
        largest = max(limits)
        times, over = max((units or 1) // largest, 1), ceil(largest / (units or largest))
        needs.append((-(-amounts * times // over)).tolist())
        rooms.append([limit * times // over for limit in limits])
    return [list(row) for row in zip(*needs, strict=True)], [list(row) for row in zip(*rooms, strict=True)]


def _up(values: Floats) -> Floats:
    return np.ceil(values - _NOISE)


def _down(limit: float) -> float:
    return floor(limit + _NOISE) if limit < inf else inf
