"""The default method's two entry points."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from solver.auto.layout import spared_nodes
from solver.auto.model import build_model
from solver.auto.schedule import default_iterations
from solver.auto.search import new_annealer, search
from solver.auto.week import pack_trucks, plan_week, put_on_trucks
from solver.budget import Budget
from solver.options import Options
from solver.problem import Problem, Route, Solution


def solve(problem: Problem, options: Options, parameters: object = None) -> Solution:
    budget = Budget(options)
    model = build_model(problem, keeps_routes=options.keep_start and bool(options.start))
    annealer = new_annealer(model, options)
    if problem.timetable:
        plan = plan_week(annealer, budget, options)
    else:
        if options.is_open:
            budget.iterations = default_iterations(model)
        plan = search(annealer, options.start, budget, options)
    return _solution(problem, plan.routes, budget.done)


def timetabled(problem: Problem, routes: Sequence[Route], options: Options) -> Solution:
    """Finished routes on few trucks: cut where they must be, and with what they omit added."""
    Budget(options)  # Announces any compiling.
    annealer = new_annealer(build_model(problem, keeps_routes=False), Options(seed=options.seed))
    return _solution(problem, pack_trucks(annealer, put_on_trucks(annealer, routes), anneals=False).routes, 0)


def _solution(problem: Problem, routes: list[Route], iterations: int) -> Solution:
    parts = defaultdict(list)
    for stop, units in (part for route in routes for part in route.parts()):
        parts[stop].append(units)

    def is_served(node: int) -> bool:
        return node in parts and np.sum(parts[node], axis=0).tolist() == [
            lot.units for lot in problem.lots(node)
        ]

    due = sorted(set(range(1, problem.size)) - spared_nodes(problem, routes))
    short = [node for node in due if node not in parts or (problem.lots(node) and not is_served(node))]
    shipped = {node for node in short if problem.fee(node, 0) < np.inf}
    return Solution(
        tuple(routes),
        tuple(node for node in short if node not in shipped),
        iterations,
        tuple(sorted(shipped)),
    )
