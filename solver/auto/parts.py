"""Annealing a large problem in parts: groups of whole routes, which are drawn afresh in every round.

A part's tables fit in the processor's cache, and parts share nothing, so threads can take one each.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from solver.auto.annealer import Annealer, Plan, left_out
from solver.auto.geography import places_of
from solver.auto.model import Model
from solver.auto.schedule import Scale, expected_iterations
from solver.auto.state import MOST_TABULATED, PRICE
from solver.budget import Budget
from solver.legs import Floats, Ints
from solver.options import Options
from solver.problem import Route
from solver.records import Records
from solver.rng import Rng, new_rng

PART_STOPS = 800
FEWEST_ROUTES = 18
"""Parts are halved down to so many stops, unless that leaves fewer routes, which would hem each other in."""
HALVED_ROUTES = 16
"""A plan with so many is halved at least once."""
ROUND_EFFORT = 100
"""Iterations per stop in one round."""
FEWEST_ROUNDS = 4


class Part(NamedTuple):
    routes: list[Route]
    stops: Ints
    """Those of the routes, and some that are left out."""
    vehicles: Ints
    rng: Rng


def anneal_in_parts(model: Model, plan: Plan, scale: Scale, budget: Budget, options: Options) -> list[Route]:
    """The routes after the last round, which break no rule."""
    places, routes = places_of(model.problem), plan.routes
    effort = expected_iterations(model, budget, options.threads) / len(places)
    rounds = max(FEWEST_ROUNDS, round(effort / ROUND_EFFORT))
    prices = np.array([tuple(scale.prices)] * len(places), PRICE)
    with ThreadPoolExecutor(options.threads) as pool:
        for index in range(rounds):
            if budget.is_spent:
                break
            parts = _cut(model, routes, places, np.random.default_rng([options.seed, index]))
            begun = max(index / rounds, budget.clock_share)
            stretch = scale._replace(cooling=scale.cooling.between(begun, min(begun + 1 / rounds, 1)))
            portion = budget.portion(1 / (rounds - index))
            limits = _limits(portion, parts, options.threads)
            routes = []
            for annealed, done in pool.map(partial(_anneal, model, stretch, prices), parts, limits):
                routes += annealed
                budget.spend(done)
    return routes


def _limits(budget: Budget, parts: list[Part], threads: int) -> list[Options]:
    """Iterations are shared by size. Seconds are shared equally, so that the threads end together."""
    stops = sum(len(part.stops) for part in parts)
    seconds = budget.seconds / ceil(len(parts) / threads)
    if budget.iterations == inf:
        return [Options(seconds=seconds)] * len(parts)
    ends = np.cumsum([0] + [len(part.stops) for part in parts]) * budget.iterations // stops
    return [Options(iterations=share, seconds=seconds) for share in np.diff(ends).tolist()]


def _anneal(
    model: Model, scale: Scale, prices: Records, part: Part, limits: Options
) -> tuple[list[Route], int]:
    """The part's new routes and the iterations spent. `prices` carries each node's from round to round."""
    budget = Budget(limits)
    annealer = Annealer(model, part.stops, part.rng, part.vehicles)
    out = np.setdiff1d(part.stops, list(chain.from_iterable(route.stops for route in part.routes)))
    is_complete = bool(np.isfinite(model.goods.of_node["fee"][out]).all())
    annealer.lay(part.routes, scale.prices_for(is_complete=is_complete))
    annealer.resume_prices(prices[annealer.stops])
    annealer.cool(budget, scale.cooling)
    if is_complete:
        prices[annealer.stops] = annealer.route_prices()
    plan = annealer.current() if annealer.is_sound else annealer.best()
    return plan.routes if plan else part.routes, budget.done


def _cut(model: Model, routes: list[Route], places: Floats, rng: np.random.Generator) -> list[Part]:
    """Stops that are left out go to the part where they lie, and idle vehicles are dealt out at random."""
    groups = [route.stops for route in routes]
    groups += [(stop,) for stop in left_out(model.problem, routes)]
    sizes = np.array([len(group) for group in groups])
    centres = np.add.reduceat(places[list(chain(*groups))], np.cumsum(sizes) - sizes) / sizes[:, None]
    clusters = _halve(np.arange(len(groups)), centres, sizes, sizes.sum(), rng)
    idle = model.vehicle["idle"] - _count_vehicles(model, routes)
    dealt = rng.multinomial(idle, np.full(len(clusters), 1 / len(clusters))).T
    parts = []
    for cluster, spare in zip(clusters, dealt, strict=True):
        own = [routes[index] for index in cluster if index < len(routes)]
        stops = np.concatenate([groups[index] for index in cluster])
        parts.append(Part(own, stops, _count_vehicles(model, own) + spare, new_rng(int(rng.integers(2**62)))))
    return parts


def _count_vehicles(model: Model, routes: list[Route]) -> Ints:
    return np.bincount([route.vehicle for route in routes], minlength=len(model.vehicle))


def _halve(members: Ints, centres: Floats, sizes: Ints, stops: float, rng: np.random.Generator) -> list[Ints]:
    """Split routes again and again into halves of equal stops, by where their centres lie along a line.

    `stops` is what an exact halving would have left, so that all parts are halved equally often.
    """
    is_too_large = sizes[members].sum() > MOST_TABULATED and len(members) >= 4
    is_small = stops <= PART_STOPS or stops < 2 * FEWEST_ROUTES * sizes.mean()
    if is_small and not is_too_large and (len(members) < len(sizes) or len(members) < HALVED_ROUTES):
        return [members]
    offsets = centres[members] - centres[members].mean(axis=0)
    # A random direction that leans to the way the routes are spread, so that parts stay compact.
    direction = (offsets * rng.normal(size=(len(members), 1))).sum(axis=0)
    members = members[np.argsort((offsets * direction).sum(axis=1), kind="stable")]
    ends = np.cumsum(sizes[members])
    middle = int(np.abs(ends[:-1] - ends[-1] / 2).argmin()) + 1
    halves = np.split(members, [middle])
    return [part for half in halves for part in _halve(half, centres, sizes, stops / 2, rng)]
