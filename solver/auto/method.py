"""The default method from start to finish."""

import numpy as np

from solver.auto.annealer import Annealer, Plan, better, left_out
from solver.auto.heats import anneal_in_heats
from solver.auto.model import Model, build_model
from solver.auto.parts import anneal_in_parts
from solver.auto.schedule import Scale, default_iterations, scale_of
from solver.auto.start import first_plan
from solver.budget import Budget
from solver.options import Options
from solver.problem import Problem, Solution
from solver.rng import new_rng

LARGE = 1500
"""From this many stops, a problem is annealed in parts."""
SQUEEZES = 4
SQUEEZE_SHARE = 0.1
"""How many tries a tight fleet gets at serving every stop, and what share of the budget each takes."""


def solve(problem: Problem, options: Options, parameters: object = None) -> Solution:
    budget = Budget(options)
    stops = np.arange(1, problem.size)
    kept = len(options.start) if options.keep_start else 0
    model = build_model(problem, keeps_routes=kept > 0)
    if options.iterations is None and options.seconds is None:
        budget.iterations = default_iterations(model)
    annealer = Annealer(model, stops, new_rng(options.seed), kept=kept)
    plan = first_plan(annealer, options.start)
    if plan.shortfall[-1] < len(stops):
        plan = _improve(annealer, plan, budget, options)
    routes = _finish(annealer, plan).routes
    return Solution(tuple(routes), tuple(left_out(problem, routes)), budget.done)


def _improve(annealer: Annealer, plan: Plan, budget: Budget, options: Options) -> Plan:
    model = annealer.model
    scale = scale_of(model, plan.routes)
    if _might_hold_all(model):
        plan = _squeeze(annealer, plan, scale, budget)
    if len(annealer.stops) < LARGE or annealer.kept:
        return anneal_in_heats(annealer, plan, scale, budget)
    annealer.cool(budget.portion(iterations=1), scale.cooling)  # Any compiling is done here, off the clock.
    annealer.lay(anneal_in_parts(model, plan, scale, budget, options))
    return better(plan, annealer.current())


def _might_hold_all(model: Model) -> bool:
    """Whether the whole fleet has room for all the load and all the volume."""
    used = model.vehicle[model.vehicle["idle"] > 0]
    room = [(used["idle"] * used[limit]).sum() for limit in ("capacity", "volume")]
    return model.stop["load"].sum() <= room[0] and model.stop["volume"].sum() <= room[1]


def _squeeze(annealer: Annealer, plan: Plan, scale: Scale, budget: Budget) -> Plan:
    """Try to serve every stop, by forcing all in and then annealing until no rule is broken."""
    for _ in range(SQUEEZES):
        if plan.is_complete:
            break
        portion, hot_half = budget.portion(SQUEEZE_SHARE), scale.cooling.between(0, 0.5)
        plan = better(plan, annealer.improve(plan.routes, scale.prices, portion, hot_half))
    return plan


def _finish(annealer: Annealer, plan: Plan) -> Plan:
    """Put each route on its best vehicle, and each stop left out wherever it still fits."""
    while True:
        annealer.lay(plan.routes)
        annealer.refit()
        annealer.fill()
        before, plan = plan, annealer.current()
        if plan.shortfall == before.shortfall:
            return plan
