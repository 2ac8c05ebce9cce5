"""Toth and Vigo (2003): tabu search on the moves that bring in a short arc."""

from functools import partial

from solver.budget import Budget
from solver.options import Options
from solver.parameters import Granular
from solver.problem import Problem, Solution
from solver.published.granular.fleet import plan_within, shed_excess
from solver.published.granular.search import iterate
from solver.published.granular.sparse import new_sparse
from solver.published.memory import new_memory
from solver.published.model import new_model, per_stop
from solver.published.penalties import new_penalties
from solver.published.phases import patience_under, run_phase
from solver.published.plan import as_solution, restore, routes_of
from solver.rng import new_rng
from solver.savings import savings_routes


def solve(problem: Problem, options: Options, parameters: Granular | None = None) -> Solution:
    parameters, budget = parameters or Granular(), Budget(options)
    count = problem.fleet[0].count
    if count == 0:
        return as_solution([], 0, range(1, problem.size))
    model = new_model(problem)
    plan = plan_within(model, savings_routes(problem), count)
    tenure = (parameters.min_tenure, parameters.max_tenure)
    memory = new_memory(model, plan, problem.size, tenure, new_rng(options.seed))
    penalties = new_penalties(model, plan, parameters, enough=parameters.penalty_period)
    sparse = new_sparse(model, plan, parameters)
    patience = patience_under(budget, per_stop(model, parameters.patience_per_stop))
    run_phase(budget, partial(iterate, model, plan, memory, penalties, sparse), memory, patience, (0, 1))
    restore(model, plan, memory.best)
    unserved = shed_excess(model, plan)
    return as_solution(routes_of(plan), budget.done, unserved)
