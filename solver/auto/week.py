"""Planning under a timetable: without it for as long as that loses nothing, then with it, then the trucks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.auto.annealer import Annealer, Plan, better
from solver.auto.layout import spared_nodes
from solver.auto.model import build_model
from solver.auto.relaxation import relaxed
from solver.auto.schedule import Cooling, default_iterations, scale_of
from solver.auto.search import new_annealer, search, tie_of
from solver.auto.start import only
from solver.budget import Budget
from solver.options import Options
from solver.problem import Route

PROBE_SHARE = 0.06
LOOSE_SHARE = 0.96
"""Of the budget: for a first search without the timetable, and of the rest for a second."""
HARMLESS = 0.003
"""The timetable loses nothing if it adds less than this share to the cost."""
REPACK_RATE = 0.08
PACKING_EFFORT = 15
"""Trials for each route, when only routes are moved between trucks."""
PACKING_SAMPLES = 12
FEW_STOPS = 16
"""Up to so many, plans of equal cost are common, and are searched for one with fewer trucks."""
TIE_EFFORT = 4000


def plan_week(annealer: Annealer, budget: Budget, options: Options) -> Plan:
    start, is_done = options.start, False
    if options.is_open:
        budget.iterations = default_iterations(annealer.model)
    if not start:
        plan, is_done = _plan_loosely(annealer, budget, options)
        start = tuple(plan.routes)
    if not is_done:
        annealer.search.status["repack_rate"] = REPACK_RATE if _trucks_matter(annealer) else 0
        plan = search(annealer, start, budget.portion(), options)
    return pack_trucks(annealer, plan, anneals=len(annealer.stops) <= FEW_STOPS)


def _trucks_matter(annealer: Annealer) -> bool:
    fleet = annealer.model.problem.fleet
    return any(kind.count is not None or kind.truck_cost or kind.shift_cost for kind in fleet)


def _plan_loosely(annealer: Annealer, budget: Budget, options: Options) -> tuple[Plan, bool]:
    """A timetabled plan, and whether the search is over."""
    problem = annealer.model.problem
    assert problem.timetable is not None
    simpler, kinds = relaxed(problem, problem.timetable)
    loose = new_annealer(build_model(simpler, keeps_routes=False), options)
    routes: list[Route] = []
    for share in (PROBE_SHARE, LOOSE_SHARE):
        iterations = round(share * default_iterations(loose.model)) if options.is_open else 0
        budget.iterations += iterations
        portion = budget.portion(iterations=iterations) if options.is_open else budget.portion(share)
        found = search(loose, routes, portion, options)
        routes = found.routes
        plan = put_on_trucks(annealer, [replace(route, vehicle=kinds[route.vehicle]) for route in routes])
        if (plan.shortfall, plan.cost) > (found.shortfall, found.cost * (1 + HARMLESS)):
            return plan, False
    return plan, plan.is_complete and plan.cost <= found.cost * (1 + 1e-5) and len(annealer.stops) > FEW_STOPS


def put_on_trucks(annealer: Annealer, routes: Sequence[Route]) -> Plan:
    """Each route goes whole if it can, else in pieces. What is still left is placed stop by stop."""
    spared = spared_nodes(annealer.model.problem, routes)
    routes = [only(route, lambda stop: stop not in spared) for route in routes]
    annealer.house([route for route in routes if route.stops])
    annealer.fill()
    return annealer.current()


def pack_trucks(annealer: Annealer, plan: Plan, *, anneals: bool) -> Plan:
    """The plan on fewer trucks, at no greater cost. Only if it `anneals` may the routes change."""
    s, seeds, tie = annealer.search, np.arange(len(annealer.stops)), tie_of(plan)
    s.terms["truck_tie"], s.status["truck_samples"] = tie, PACKING_SAMPLES
    annealer.lay(plan.routes)
    plan = annealer.current()
    s.status["repack_rate"] = 1
    annealer.stir(seeds, PACKING_EFFORT * len(plan.routes), Cooling(tie / 30, tie / 300))
    if anneals and plan.routes:
        annealer.record()
        s.status["repack_rate"] = 0.3
        annealer.stir(seeds, TIE_EFFORT, scale_of(annealer.model, plan.routes).cooling)
    annealer.record()
    return better(plan, annealer.best())
