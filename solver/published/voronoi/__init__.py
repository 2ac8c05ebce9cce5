"""Kwon, Kim, Seo, Lee and Kim (2007): tabu search on interchanges among Voronoi neighbours."""

from functools import partial

import numpy as np

from solver.budget import Budget
from solver.options import Options
from solver.parameters import Voronoi
from solver.problem import Problem, Solution
from solver.published.graph import add_edges, new_graph
from solver.published.memory import new_memory
from solver.published.model import new_model, per_stop
from solver.published.penalties import new_penalties
from solver.published.phases import patience_under, run_phase
from solver.published.plan import SPARE_ROUTES, as_solution, new_plan, routes_in
from solver.published.voronoi.search import Neighbourhood, iterate
from solver.rng import new_rng
from solver.savings import savings_routes

IMPROVEMENT_SHARE = 0.8
"""The part of a budget that goes to the first of the two phases."""


def solve(problem: Problem, options: Options, parameters: Voronoi | None = None) -> Solution:
    if problem.voronoi is None:
        raise ValueError("The method voronoi needs the problem's Voronoi neighbours.")
    parameters, budget = parameters or Voronoi(), Budget(options)
    model, rng, graph = new_model(problem), new_rng(options.seed), new_graph(problem.size)
    add_edges(graph, np.array(problem.voronoi, np.int64, order="C").reshape(-1, 2))
    split = IMPROVEMENT_SHARE if parameters.intensification else 1
    phases = [(parameters.restricted, parameters.patience_per_stop, (0.0, split))]
    if parameters.intensification:
        phases.append((False, parameters.intensification_patience_per_stop, (split, 1)))

    routes = [list(route) for route in savings_routes(problem)]
    for is_restricted, patience, shares in phases:
        plan = new_plan(model, routes, len(routes) + SPARE_ROUTES)
        memory = new_memory(model, plan, len(plan.size), (parameters.min_tenure, parameters.max_tenure), rng)
        neighbourhood = Neighbourhood(graph, is_restricted, np.zeros(problem.size, np.int64))
        penalties = new_penalties(model, plan, parameters, enough=1)
        search = partial(iterate, model, plan, memory, penalties, neighbourhood)
        run_phase(budget, search, memory, patience_under(budget, per_stop(model, patience)), shares)
        routes = routes_in(memory.best)
    return as_solution(routes, budget.done)
