"""Temperatures, prices and budgets, in proportion to the problem."""

from collections.abc import Sequence
from itertools import chain
from math import sqrt
from typing import NamedTuple

import numpy as np

from solver.auto.model import Model
from solver.auto.state import STRICT
from solver.budget import Budget
from solver.problem import Route

HOT = 0.22
"""Times the mean leg and the root of the stops per route: long routes need more heat to change places."""
COLD = 0.025
"""Times a leg between the mean one and the mean one between two stops, which far depots make differ."""
EXCESS_PRICE = 4.0
LATE_PRICE = 2.0
WINDOW_PRICE = 5.0
"""The least prices, in mean legs: of a mean stop's load, and of the time from one stop to the next."""
FEWEST_ITERATIONS = 10_000
"""Where cuts, choices, trucks or a carrier give even a few stops many ways to be served."""
PLAIN_RATE = 800_000
"""Iterations a second, roughly. It shapes a search that is limited by seconds, but does not end it."""


class Prices(NamedTuple):
    """What a unit of excess load and a unit of lateness cost."""

    excess: float
    late: float


STRICT_PRICES = Prices(STRICT, STRICT)


class Cooling(NamedTuple):
    """A temperature that falls geometrically."""

    hot: float
    cold: float

    def between(self, start: float, end: float) -> "Cooling":
        """The stretch between two shares of the way."""
        return Cooling(*(self.hot * (self.cold / self.hot) ** share for share in (start, end)))


class Scale(NamedTuple):
    leg: float
    """The mean cost of a leg."""
    cooling: Cooling
    prices: Prices

    def prices_for(self, *, is_complete: bool) -> Prices:
        """While stops are left out, no rule may be broken, or they would all be forced in."""
        return self.prices if is_complete else STRICT_PRICES


def scale_of(model: Model, routes: Sequence[Route]) -> Scale:
    """As measured on a plan, or on trips to single stops if it has no routes."""
    routes = [route for route in routes if route.stops] or [
        Route(0, (stop,)) for stop in range(1, model.problem.size)
    ]
    tour = np.array([0, *chain.from_iterable((*route.stops, 0) for route in routes)])
    tails, heads, vehicle = tour[:-1], tour[1:], model.vehicle
    legs, style = model.problem.legs, model.style
    distances, durations = np.nan_to_num([legs.distance(tails, heads), legs.duration(tails, heads)], posinf=0)
    costs = distances * vehicle["distance_cost"].mean()
    costs += durations * vehicle["duration_cost"].mean()
    fixed = vehicle["fixed_cost"].mean() * len(routes) / len(costs)
    leg = costs.mean() or fixed or 1.0
    is_inner = (tails > 0) & (heads > 0)
    inner_leg = max(costs[is_inner].sum() / max(is_inner.sum(), 1), leg / 100)
    cooling = Cooling(
        style.hot * HOT * leg * sqrt(len(costs) / len(routes)), style.cold * COLD * sqrt(leg * inner_leg)
    )
    load = (model.stop["load"] + model.stop["pickup"]).mean() or 1.0
    time = durations.mean() + model.stop["service"].mean() or 1.0
    excess, late = style.excess_price * EXCESS_PRICE, WINDOW_PRICE if model.terms.has_windows else LATE_PRICE
    return Scale(leg, cooling, Prices(excess * (leg + fixed) / load, late * (leg + fixed) / time))


def _slowdown(model: Model) -> int:
    """About how many plain iterations one of this problem's is worth."""
    if not model.terms.has_rules:
        return 1
    if model.terms.has_timetable or model.terms.has_choices:
        return 15
    if model.terms.cuts_freely:
        return 10
    return 2 if model.terms.is_uniform else 5


def expected_iterations(model: Model, budget: Budget, threads: int = 1) -> float:
    return min(budget.iterations - budget.done, budget.seconds * threads * PLAIN_RATE / _slowdown(model))


def default_iterations(model: Model) -> int:
    """Milliseconds for a dozen stops, about a second for ninety, and minutes for a hundred thousand."""
    stops = model.problem.size - 1
    enough = min(10_000 * stops, 2_000_000 + 600 * stops) // _slowdown(model)
    fewest = 0 if model.has_loose_routes and model.terms.is_dense else FEWEST_ITERATIONS
    return max(min(stops * (stops + 20) ** 2, enough), fewest)
