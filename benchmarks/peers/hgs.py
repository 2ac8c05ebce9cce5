"""HGS-CVRP."""

from math import inf

import hygese
import numpy as np

from benchmarks.peers import Unsupported
from solver.legs import as_matrices
from solver.problem import Problem, Route, Solution


def solve(problem: Problem, seconds: float, seed: int) -> Solution:
    (truck,), distances = problem.fleet, as_matrices(problem.legs).distances
    if problem.windows is not None or not np.array_equal(distances, distances.T):
        raise Unsupported("takes no time windows and no asymmetric matrix")
    model = {
        "distance_matrix": distances,
        "demands": problem.load,
        "vehicle_capacity": truck.capacity,
        "service_times": problem.service,
    }
    if problem.points is not None:  # for SWAP*; they may not be negative
        model["x_coordinates"], model["y_coordinates"] = (axis - axis.min() for axis in problem.points.T)
    if truck.max_duration < inf:
        model["duration_limit"] = truck.max_duration
    if truck.count is not None:
        model["num_vehicles"] = truck.count
    solver = hygese.Solver(hygese.AlgorithmParameters(timeLimit=seconds, seed=seed), verbose=False)
    return Solution(tuple(Route(0, tuple(stops)) for stops in solver.solve_cvrp(model).routes))
