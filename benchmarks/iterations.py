"""Iterations a second under each rule, as a ratio to the same synthetic stops with none.

A figure comes from the CPU time between a short search and a longer one, so that the set-up drops out.
"""

import argparse
from dataclasses import replace
from math import inf
from time import process_time

import numpy as np

from solver import methods
from solver.legs import PointLegs
from solver.options import Options
from solver.problem import Cuts, Lot, Problem, Timetable, VehicleType

_TRUCK = VehicleType(capacity=100)
_FLEET = (VehicleType(50, distance_cost=0.7), _TRUCK, VehicleType(160, fixed_cost=40, distance_cost=1.2))
_DAYS = 5
_EU = {"break_after_driving": 270, "break_after_work": 360, "max_shift_driving": 540, "max_shift": 780}


def problems(stops: int) -> dict[str, Problem]:
    rng, size = np.random.default_rng(stops), stops + 1
    is_stop = np.arange(size) > 0
    points = rng.uniform(-70, 70, (size, 2)) * is_stop[:, None]
    load, pickup = rng.integers(1, 20, (2, size)) * is_stop
    plain = Problem(PointLegs(points), load, 10.0 * is_stop, (_TRUCK,), points=points)
    windows = rng.uniform(100, 500, (size, 1)) + np.array([0, 180])
    windows[0] = 0, inf
    allowed = (rng.random((size, len(_FLEET))) < 0.8) | ~is_stop[:, None] | [False, True, False]
    lots = {node: (Lot(units, units),) for node, units in enumerate(load.tolist()) if node}
    hours = np.tile(windows[:, None, None], (1, _DAYS, 1, 1))
    hours[
        (rng.random((size, _DAYS)) < 0.5)
        & is_stop[:, None]
        & (np.arange(size)[:, None] % _DAYS != range(_DAYS))
    ] = inf
    days = Timetable(hours, np.tile([0.0, 1440.0], (1, _DAYS, 1)))
    return {
        "plain": plain,
        "duration": replace(plain, fleet=(replace(_TRUCK, max_duration=330),)),
        "windows": replace(plain, windows=windows),
        "three types": replace(plain, fleet=_FLEET),
        "bans and windows": replace(plain, fleet=_FLEET, allowed=allowed, windows=windows),
        "returns": replace(plain, pickup=pickup),
        "carrier": replace(plain, shipping=np.tile([5.0, 1.0, 0.0], (size, 1))),
        "cuts": replace(plain, cuts=Cuts(lots, dict.fromkeys(lots, 3), is_free=True)),
        "days and hours": replace(plain, timetable=days),
        "days, hours and eu": replace(plain, timetable=replace(days, break_length=45, rest=660, **_EU)),
    }


def rate(problem: Problem, iterations: int) -> float:
    marks = []
    for budget in (1, iterations // 4, iterations):  # The first loads the kernels.
        started = process_time()
        done = methods.solve(problem, "auto", Options(iterations=budget)).iterations
        marks.append((done, process_time() - started))
    done, seconds = np.subtract(marks[2], marks[1])
    return done / seconds


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.iterations", description=__doc__)
    parser.add_argument("--stops", type=int, default=400)
    parser.add_argument("--iterations", type=int, default=200_000)
    parser.add_argument("--repeats", type=int, default=3, help="the median counts")
    parser.add_argument("--rules", default="", help="only those whose name contains this")
    arguments = parser.parse_args()

    rates = {}
    for name, problem in problems(arguments.stops).items():
        if name == "plain" or arguments.rules in name:
            rates[name] = np.median([rate(problem, arguments.iterations) for _ in range(arguments.repeats)])
            cost = rates["plain"] / rates[name]
            print(f"{name:20} {rates[name]:9,.0f} a second, each {cost:.1f} plain ones", flush=True)


if __name__ == "__main__":
    main()
