"""Tavares, Lopes and Erig Lima: nearest-neighbour plans, each refined by three heuristics in turn.

An iteration is one cycle of the heuristics. Only feasible moves that lower the cost are made.
"""

from collections.abc import Iterator
from itertools import count, takewhile
from math import inf

import numpy as np

from solver.budget import Budget
from solver.jit import kernel, step
from solver.legs import Ints
from solver.options import Options
from solver.parameters import Tavares
from solver.problem import Problem, Solution
from solver.published.constructions import nearest_neighbour
from solver.published.model import Model, new_model
from solver.published.moves import Move, crossing, gap, make, price, reversal, stays_feasible, stretch
from solver.published.phases import is_open, report
from solver.published.plan import SPARE_ROUTES, Plan, as_solution, new_plan, routes_of


def solve(problem: Problem, options: Options, parameters: Tavares | None = None) -> Solution:
    parameters, budget = parameters or Tavares(), Budget(options)
    model, random = new_model(problem), np.random.default_rng(options.seed)
    least, best = inf, []
    for start in count(1):
        routes = nearest_neighbour(model, int(random.integers(1, problem.size)))
        plan = new_plan(model, routes, len(routes) + SPARE_ROUTES)
        for _ in takewhile(lambda _: not budget.is_spent, _refine(model, plan, parameters, random)):
            report(budget, (start - 1) / parameters.starts, 1)
        if plan.cost.sum() < least:
            least, best = plan.cost.sum(), routes_of(plan)
        if budget.is_spent or (is_open(budget) and start == parameters.starts):
            break
    return as_solution(best, budget.done)


def _refine(model: Model, plan: Plan, parameters: Tavares, random: np.random.Generator) -> Iterator[None]:
    """Yields before each cycle."""
    switches = {
        _relocate: parameters.relocation,
        _two_opt_between: parameters.two_opt_between,
        _two_opt_within: parameters.two_opt_within,
    }
    idle_cycles = 0
    while idle_cycles < parameters.patience:
        yield
        before = plan.cost.sum()
        for heuristic, is_on in switches.items():
            if is_on:
                heuristic(model, plan, random.permutation(len(model.load) - 1) + 1)
        idle_cycles = 0 if plan.cost.sum() < before else idle_cycles + 1


@kernel
def _relocate(model: Model, plan: Plan, stops: Ints) -> None:
    """Move each of `stops` to its cheapest place in any route, its own included."""
    for stop in stops:
        piece = stretch(plan.route_of[stop], plan.position[stop], 1)
        most, place = 0.0, piece
        for route in range(len(plan.size)):
            for position in range(1, plan.size[route] + 2):
                gain = _gain(model, plan, (piece, gap(route, position)))
                if gain > most:
                    most, place = gain, gap(route, position)
        if most > 0:
            make(model, plan, (piece, place))


@kernel
def _two_opt_between(model: Model, plan: Plan, stops: Ints) -> None:
    """Cut beside each of `stops` and each stop of another route, and make the first joins that pay."""
    for stop in stops:
        for other in stops:
            for join in range(4):
                one, two = plan.route_of[stop], plan.route_of[other]
                if one != two:
                    cut, other_cut = plan.position[stop] + join % 2, plan.position[other] + join // 2
                    move = crossing(plan, one, cut, two, other_cut, int(join in (0, 3)))
                    if _gain(model, plan, move) > 0:
                        make(model, plan, move)


@kernel
def _two_opt_within(model: Model, plan: Plan, stops: Ints) -> None:
    """Reverse the stretch from each of `stops` to a later one of its route, whenever that pays."""
    for stop in stops:
        for other in stops:
            route = plan.route_of[stop]
            if plan.route_of[other] == route and plan.position[stop] < plan.position[other]:
                move = reversal(route, plan.position[stop], plan.position[other] + 1)
                if _gain(model, plan, move) > 0:
                    make(model, plan, move)


@step
def _gain(model: Model, plan: Plan, move: Move) -> float:
    """What a move saves beyond rounding, or nothing if it is infeasible."""
    effect = price(model, plan, move)
    is_feasible = stays_feasible(model, plan, move[0].route, move[1].route, effect)
    return -effect.cost - model.tolerance if is_feasible else 0.0
