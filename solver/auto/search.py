"""One problem's search from start to finish."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.auto.annealer import Annealer, Plan, better
from solver.auto.crew import Crew, crew_size
from solver.auto.heats import anneal_in_heats, count_heats
from solver.auto.model import Model
from solver.auto.parts import HALVED_ROUTES, anneal_in_parts
from solver.auto.schedule import Scale, scale_of
from solver.auto.start import first_plan
from solver.budget import Budget
from solver.options import Options
from solver.problem import Route
from solver.rng import new_rng

LARGE = 1500
"""From this many stops, a problem is annealed in parts."""
SQUEEZES = 4
SQUEEZE_SHARE = 0.1
"""How many tries a tight fleet gets at serving every stop, and what share of the budget each takes."""
DEARNESS = 5
DEAR_SHARE = 0.1
"""A carrier's prices are multiplied by the first for this share of the budget."""
TIE = 1e-6
"""Costs that differ by less than this share of a plan's are equal, and fewer stops or trucks decide."""


def new_annealer(model: Model, options: Options) -> Annealer:
    kept = len(options.start) if options.keep_start else 0
    return Annealer(model, np.arange(1, model.problem.size), new_rng(options.seed), kept=kept)


def search(annealer: Annealer, start: Sequence[Route], budget: Budget, options: Options) -> Plan:
    plan = first_plan(annealer, start)
    if annealer.model.terms.has_cuts:
        annealer.search.terms["stop_tie"] = tie_of(plan)
        plan = first_plan(annealer, plan.routes)
    if annealer.vehicles.any():
        begun = plan
        if annealer.model.terms.has_shipping:
            begun = _with_dear_carrier(annealer, plan, budget, options)
        plan = better(plan, _improve(annealer, begun, budget, options))
    return finish(annealer, plan)


def tie_of(plan: Plan) -> float:
    return TIE * (plan.cost or 1.0)


def _with_dear_carrier(annealer: Annealer, plan: Plan, budget: Budget, options: Options) -> Plan:
    """A start on which trucks do too much: stops are easily dropped, but a far route pays only when full."""
    goods = annealer.model.goods
    dearer = goods.of_node.copy()
    for name in ("fee", "rate", "least_fee"):
        dearer[name] *= DEARNESS
    eager = new_annealer(replace(annealer.model, goods=goods._replace(of_node=dearer)), options)
    found = _improve(eager, first_plan(eager, plan.routes), budget.portion(DEAR_SHARE), options)
    return first_plan(annealer, found.routes)


def _improve(annealer: Annealer, plan: Plan, budget: Budget, options: Options) -> Plan:
    model = annealer.model
    scale = scale_of(model, plan.routes)
    if _might_hold_all(model):
        plan = _squeeze(annealer, plan, scale, budget)
    threads = crew_size(budget, options)
    if not _suits_parts(annealer, plan, budget, threads):
        return anneal_in_heats(Crew(annealer, threads), plan, scale, budget)
    annealer.cool(budget.portion(iterations=1), scale.cooling)  # Any compiling is done here, off the clock.
    annealer.lay(anneal_in_parts(model, plan, scale, budget, options))
    return better(plan, annealer.current())


def _suits_parts(annealer: Annealer, plan: Plan, budget: Budget, threads: int) -> bool:
    """A smaller problem does too, if that gives threads work which they would not get from heats."""
    if annealer.kept or not annealer.model.has_loose_routes:
        return False
    has_few_heats = count_heats(annealer.model, budget, threads) == threads > 1
    return len(annealer.stops) >= LARGE or (has_few_heats and len(plan.routes) >= HALVED_ROUTES)


def _might_hold_all(model: Model) -> bool:
    """Whether the whole fleet has room for all the load and all the volume, as far as sums can tell."""
    if model.terms.has_timetable or not model.terms.is_dense:
        return True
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


def finish(annealer: Annealer, plan: Plan) -> Plan:
    """Put each route on its best vehicle, and each stop left out wherever it still fits."""
    while True:
        annealer.lay(plan.routes)
        annealer.refit()
        annealer.fill()
        before, plan = plan, annealer.current()
        if plan.shortfall >= before.shortfall:
            return plan
