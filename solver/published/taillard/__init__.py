"""Taillard (1993): cut the problem into regions, run a tabu search in each at once, and repeat for longer.

An iteration is one move in every region.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count

import numpy as np

from solver.budget import Budget
from solver.options import Options
from solver.parameters import Taillard, TaillardTree
from solver.problem import Problem, Solution
from solver.published.model import Model, new_model, per_stop
from solver.published.phases import is_open, report
from solver.published.plan import Routes, as_solution
from solver.published.taillard.polar import polar_regions, polar_shape
from solver.published.taillard.region import Region, Subproblem, empty_vehicles
from solver.published.taillard.tree import arborescence, cut_arborescence
from solver.rng import new_rng

CHUNK_SECONDS = 0.2
"""The threads wait for each other after every chunk, so chunks are long."""


def solve(problem: Problem, options: Options, parameters: Taillard | None = None) -> Solution:
    """Sectors and rings around the depot, cut anew from the tours before every round."""
    if problem.points is None:
        raise ValueError("The method taillard needs the problem's points.")
    parameters, budget = parameters or Taillard(), Budget(options)
    model, random = new_model(problem), np.random.default_rng(options.seed)
    offsets, shape = problem.points - problem.points[0], polar_shape(model, parameters)

    def partition(routes: Routes) -> list[Region]:
        regions = polar_regions(offsets, routes, shape, random)
        dealt = np.resize(random.permutation(len(regions)), empty_vehicles(model, routes, 1))
        shares = np.bincount(dealt, minlength=len(regions))
        return [Region(region, int(share)) for region, share in zip(regions, shares, strict=True)]

    return _run_rounds(model, partition, parameters, options, budget)


def solve_tree(problem: Problem, options: Options, parameters: TaillardTree | None = None) -> Solution:
    """Branches of an arborescence rooted at the depot, which stay as they are."""
    parameters, budget = parameters or TaillardTree(), Budget(options)
    model = new_model(problem)
    parents = arborescence(model, parameters.depot_pull)
    branch_of = cut_arborescence(parents, model.load, parameters.subproblem_vehicles * model.capacity)

    def partition(routes: Routes) -> list[Region]:
        branches: dict[int, list] = {}
        for route in routes:
            branches.setdefault(branch_of[route[0]], []).append(route)
        margin = parameters.vehicle_margin
        return [Region(branch, empty_vehicles(model, branch, margin)) for branch in branches.values()]

    return _run_rounds(model, partition, parameters, options, budget)


def _run_rounds(
    model: Model,
    partition: Callable[[Routes], list[Region]],
    parameters: Taillard | TaillardTree,
    options: Options,
    budget: Budget,
) -> Solution:
    routes: Routes = [[stop] for stop in range(1, len(model.load))]
    with ThreadPoolExecutor(options.threads) as pool:
        spread = pool.map if options.threads > 1 else map
        for number in count(1):
            subproblems = [
                Subproblem(model, region, parameters, new_rng(options.seed, number, index))
                for index, region in enumerate(partition(routes))
            ]
            length = per_stop(model, parameters.round_growth_per_stop * number / len(subproblems))
            for _ in _run_round(subproblems, length, budget, spread):
                report(budget, ((number - 1) / parameters.rounds) ** 2)
            routes = [route for subproblem in subproblems for route in subproblem.best_routes()]
            if budget.is_spent or (is_open(budget) and number == parameters.rounds):
                break
    return as_solution(routes, budget.done)


def _run_round(
    subproblems: list[Subproblem], length: int, budget: Budget, spread: Callable
) -> Iterator[None]:
    """Yields after each chunk of iterations."""
    subproblems[0].iterate(0)  # Any compiling happens in this thread, whose clock leaves it out.
    end = budget.done + length
    for iterations in budget.chunks(lambda: end - budget.done, CHUNK_SECONDS):
        list(spread(partial(Subproblem.iterate, iterations=iterations), subproblems))
        yield
