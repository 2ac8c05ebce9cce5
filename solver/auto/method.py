"""The default method from start to finish."""

import numpy as np

from solver.auto.annealer import STRICT_PRICES, Annealer, Prices
from solver.auto.model import build_model
from solver.budget import Budget
from solver.options import Options
from solver.problem import Problem, Route, Solution
from solver.rng import new_rng

HOT = 0.3
COLD = 0.01
HARD = 1


def solve(problem: Problem, options: Options, parameters: object = None) -> Solution:
    budget = Budget(options, min(problem.size**3, 3000 * problem.size, 20_000_000))
    model = build_model(problem, keeps_routes=options.keep_start)
    stops = np.arange(1, problem.size)
    stops = stops[np.argsort(-problem.legs.distance(0 * stops, stops), kind="stable")]
    annealer = Annealer(model, stops, new_rng(options.seed))
    annealer.prices = STRICT_PRICES
    start = [route for route in options.start if route.stops or options.keep_start]
    kept = len(start) if options.keep_start else 0
    annealer.lay(start, kept)
    if len(broken := annealer.broken()):
        annealer.lay([Route(r.vehicle, ()) if i in broken else r for i, r in enumerate(start)], len(start))
        for index in broken:
            annealer.fill_route(index, start[index].stops)
        annealer.lay(annealer.current().routes, kept)
    annealer.fill()
    plan = annealer.current()
    if plan.is_complete and 300 < problem.size and not kept:
        annealer = Annealer(model, np.concatenate([r.stops for r in plan.routes]), new_rng(options.seed))
        annealer.lay(plan.routes)
        annealer.fill()
    edge = plan.cost / (len(stops) + len(plan.routes)) or 1.0
    if plan.is_complete:
        annealer.prices = Prices(edge / max(problem.load.mean(), 1), 1.0) if not HARD else STRICT_PRICES
    annealer.cool(budget, HOT * edge, COLD * edge)
    annealer.prices = STRICT_PRICES
    annealer.lay((annealer.best() or plan).routes, kept)
    annealer.refit()
    annealer.fill()
    routes = annealer.current().routes
    unserved = set(stops.tolist()).difference(*(route.stops for route in routes))
    return Solution(tuple(routes), tuple(sorted(unserved)), budget.done)
