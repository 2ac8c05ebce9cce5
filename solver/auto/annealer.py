"""One search, seen from Python: routes go in and come out by the problem's own node numbers."""

from collections.abc import Sequence
from itertools import chain
from math import inf
from typing import NamedTuple

import numpy as np

from solver.auto import kernels
from solver.auto.model import Model, clear, new_search
from solver.auto.state import ACCEPTED, BEST, NONE, OUT, STRICT
from solver.budget import Budget
from solver.legs import Ints
from solver.problem import Route
from solver.rng import Rng


class Plan(NamedTuple):
    """Of two plans for the same stops, the lesser `rank` is the better."""

    routes: list[Route]
    shortfall: tuple[int, ...]
    cost: float

    @property
    def rank(self) -> tuple[tuple[int, ...], float]:
        return self.shortfall, self.cost

    @property
    def is_complete(self) -> bool:
        return self.shortfall[-1] == 0


class Prices(NamedTuple):
    """What a unit of excess load and a unit of lateness cost."""

    excess: float
    late: float


STRICT_PRICES = Prices(STRICT, STRICT)


class Annealer:
    def __init__(self, model: Model, stops: Ints, rng: Rng, vehicles: Ints | None = None) -> None:
        """Searches over `stops`, with so many `vehicles` of each type, or with the whole fleet."""
        self.stops = stops
        self.vehicles = model.vehicle["idle"] if vehicles is None else vehicles
        self.search = new_search(model, stops, rng)
        self._number = np.zeros(model.problem.size, np.int64)
        self._number[stops] = np.arange(len(stops))

    @property
    def prices(self) -> Prices:
        return Prices(self.search.status.excess_price, self.search.status.late_price)

    @prices.setter
    def prices(self, prices: Prices) -> None:
        self.search.status.excess_price, self.search.status.late_price = prices

    def lay(self, routes: Sequence[Route], kept: int = 0) -> None:
        """Start afresh from routes. The first `kept` of them hold on to their stops and their vehicles."""
        s = self.search
        clear(s, self.vehicles)
        sizes = np.array([len(route.stops) for route in routes], np.int64)
        stops = self._number[np.fromiter(chain.from_iterable(route.stops for route in routes), np.int64)]
        s.route["is_kept"][OUT + 1 : OUT + 1 + kept] = True
        s.stop["home"][stops[: sizes[:kept].sum()]] = OUT + 1 + np.repeat(np.arange(kept), sizes[:kept])
        kernels.lay_routes(s, stops, sizes, np.array([route.vehicle for route in routes], np.int64))

    def broken(self) -> Ints:
        """Which of the routes just laid break a rule."""
        route = self.search.route[OUT + 1 :]
        return np.flatnonzero(route["excess"] + route["late"])

    def fill_route(self, index: int, stops: Sequence[int]) -> None:
        """Put on one of the kept routes as many of `stops` as fit, highest priority first."""
        s = self.search
        wanted = self._number[list(stops)]
        wanted = wanted[np.argsort(s.stop["rank"][wanted], kind="stable")]
        s.stop["home"][wanted] = OUT + 1 + index
        kernels.insert_stops(s, wanted)
        s.stop["home"][wanted[s.node["route"][wanted] == OUT]] = NONE

    def fill(self) -> None:
        """Place the stops that are left out, where prices allow: by priority, then from far to near."""
        s = self.search
        waiting = np.flatnonzero(s.node["route"][: len(self.stops)] == OUT)
        kernels.insert_stops(s, waiting[np.argsort(s.stop["rank"][waiting], kind="stable")])

    def refit(self) -> None:
        while len(self.vehicles) > 1 and kernels.refit_routes(self.search):
            pass

    def cool(self, budget: Budget, hot: float, cold: float) -> None:
        """Anneal through a budget, while the temperature falls geometrically."""
        status = self.search.status
        status.temperature = hot
        cooling = (cold / hot) ** (1 / max(budget.iterations, 1))
        for iterations in budget.chunks():
            if (share := budget.clock_share) > budget.done / budget.iterations:
                status.temperature = hot * (cold / hot) ** share
            kernels.anneal(self.search, iterations, cooling)

    def current(self) -> Plan:
        """The accepted plan, which may break rules unless prices are strict."""
        s, size = self.search, len(self.stops)
        route = s.node["route"][:size]
        following = np.where(route == OUT, NONE, s.node["next"][:size].astype(np.int64))
        routes = self._routes(following, s.route["vehicle"][route])
        return Plan(routes, tuple(s.shortfall[ACCEPTED].tolist()), float(s.status.cost))

    def best(self) -> Plan | None:
        """The best plan that broke no rule since routes were last laid."""
        s = self.search
        if s.status.best_cost == inf:
            return None
        return Plan(self._routes(*s.best.T), tuple(s.shortfall[BEST].tolist()), float(s.status.best_cost))

    def _routes(self, following: Ints, vehicles: Ints) -> list[Route]:
        """In the order of their depot nodes, so that kept routes come first, even if empty."""
        size = len(self.stops)
        is_first = following != NONE
        is_first[following[is_first & (following < size)]] = False
        after, names, route = following.tolist(), self.stops.tolist(), self.search.route
        kept = np.flatnonzero(route["is_kept"]).tolist()
        found = {size + index: Route(int(route[index].vehicle), ()) for index in kept}
        for first in np.flatnonzero(is_first).tolist():
            node, stops = first, []
            while node < size:
                stops.append(names[node])
                node = after[node]
            found[node] = Route(max(int(vehicles[first]), 0), tuple(stops))
        return [found[depot] for depot in sorted(found)]
