"""One search, seen from Python: routes go in and come out by the problem's own node numbers."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from solver.auto import kernels
from solver.auto.layout import lay_out, read_out
from solver.auto.model import Model
from solver.auto.room import clear, new_search
from solver.auto.schedule import STRICT_PRICES, Cooling, Prices
from solver.auto.state import ACCEPTED, BEST, ILLEGAL, OUT
from solver.auto.trial import MIN_GAIN
from solver.budget import Budget
from solver.legs import Ints
from solver.problem import Problem, Route
from solver.records import NONE, Records
from solver.rng import Rng
from solver.timetable.clock import EVERY_DAY

MEND_ROUNDS = 12
MEND_STEP = 2
"""Each round of mending multiplies the prices by this."""
MEND_EFFORT = 5
MOST_MENDING = 1000
"""A round of mending takes so many iterations per stop of the broken routes, and at most so many."""


class Plan(NamedTuple):
    routes: list[Route]
    shortfall: tuple[int, ...]
    """The load left out of each rank, and then how many things that weigh nothing."""
    cost: float

    @property
    def is_complete(self) -> bool:
        return not any(self.shortfall)


def better(plan: Plan, rival: Plan | None) -> Plan:
    """The rival, if there is one and it wins by more than rounding could explain."""
    to_beat = plan.shortfall, plan.cost * (1 - MIN_GAIN)
    return rival if rival and (rival.shortfall, rival.cost) < to_beat else plan


def left_out(problem: Problem, routes: Sequence[Route]) -> list[int]:
    return sorted(set(range(1, problem.size)).difference(*(route.stops for route in routes)))


class Annealer:
    def __init__(
        self, model: Model, stops: Ints, rng: Rng, vehicles: Ints | None = None, kept: int = 0
    ) -> None:
        """Searches over `stops`, with so many `vehicles` of each type, or with the whole fleet.

        The first `kept` routes of every plan hold on to their stops and their vehicles.
        """
        stops = stops[np.argsort(model.positions[stops], kind="stable")]
        self.model, self.stops, self.kept = model, stops, kept
        self.vehicles = model.vehicle["idle"] if vehicles is None else vehicles
        self.search = new_search(model, stops, kept, rng)
        self.number = np.zeros(model.problem.size, np.int64)
        self.number[stops] = np.arange(len(stops))

    def lay(self, routes: Sequence[Route], prices: Prices = STRICT_PRICES, kept: int | None = None) -> None:
        """Start afresh from routes."""
        s, kept = self.search, self.kept if kept is None else kept
        clear(s, self.vehicles)
        s.price[:], s.status.is_strict = tuple(prices), prices == STRICT_PRICES
        s.status.least_excess_price, s.status.least_late_price = prices
        lay_out(s, self.model.problem, self.number, routes, kept)

    def broken(self) -> list[int]:
        """Which routes break a rule, or share a truck that does, counted as they were laid."""
        route = self.search.route
        is_broken = route["excess"] + route["late"] > 0
        for index in np.flatnonzero(route["overhead"] >= ILLEGAL).tolist():
            while index != OUT:
                is_broken[index], index = True, route["later"][index]
        return np.flatnonzero(is_broken[OUT + 1 :]).tolist()

    def house(self, routes: Sequence[Route]) -> None:
        """Start afresh from routes that have no trucks. Each is cut where no truck could go on."""
        self.lay([replace(route, vehicle=NONE, truck=None) for route in routes])
        days = np.bitwise_count(self.search.route["permits"][OUT + 1 :] & EVERY_DAY)
        lengths = self.search.route["duration"][OUT + 1 :]
        for index in sorted(range(len(routes)), key=lambda index: (days[index], -lengths[index])):
            rest = OUT + 1 + index
            while rest != OUT:
                rest = kernels.house_route(self.search, rest, routes[index].vehicle)
        self.lay(self.current().routes)

    def fill_route(self, index: int, stops: Sequence[int]) -> None:
        """Put on one of the kept routes as many of `stops` as fit."""
        s, wanted = self.search, self.number[list(stops)]
        s.stop["home"][wanted] = OUT + 1 + index
        self._insert(wanted)

    def fill(self) -> None:
        """Place what is left out, where prices allow. One stop may open the way to another."""
        s, heads = self.search, slice(len(self.stops))
        while True:
            routed = s.status["routed"]
            self._insert(np.flatnonzero((s.node["route"][heads] == OUT) | (s.goods["lots"][heads] > 0)))
            if s.status["routed"] <= routed or (self.is_complete and not s.terms.has_shipping):
                break

    def _insert(self, stops: Ints) -> None:
        stop = self.search.stop[stops]
        kernels.insert_stops(self.search, stops[np.lexsort((-stop["remoteness"], stop["rank"]))])

    def refit(self) -> None:
        """Give every route the best vehicle to be had."""
        while (len(self.vehicles) > 1 or self.model.terms.has_timetable) and kernels.refit_routes(
            self.search
        ):
            pass

    def improve(
        self, routes: Sequence[Route], prices: Prices, budget: Budget, cooling: Cooling
    ) -> Plan | None:
        """Lay routes, fill them, cool them, and return the best plan."""
        self.lay(routes, prices)
        self.fill()
        self.cool(budget, cooling)
        return self.best()

    def route_prices(self) -> Records:
        """For each stop, what its route's prices have become."""
        return self.search.price[self.search.node["route"][: len(self.stops)]]

    def resume_prices(self, prices: Records) -> None:
        """Falling back to the least prices would let a cool plan break rules that it cannot well mend."""
        if not self.search.status.is_strict:
            self.search.price[self.search.node["route"][: len(self.stops)]] = prices

    def cool(self, budget: Budget, cooling: Cooling) -> None:
        """Anneal through a budget, and mend what is left broken."""
        s, seeds = self.search, np.arange(len(self.stops))
        s.status.progress = 0
        for iterations in budget.chunks():
            s.status.progress = max(s.status.progress, budget.clock_share)
            kernels.anneal(s, seeds, iterations, *cooling, 1 / budget.iterations)
        self._mend(cooling.cold)

    def stir(self, seeds: Ints, iterations: int, cooling: Cooling) -> None:
        """Anneal briefly, around the stops with these places in `stops`."""
        self.search.status["progress"] = 0
        kernels.anneal(self.search, seeds, iterations, *cooling, 1 / max(iterations, 1))

    def _mend(self, temperature: float) -> None:
        """Work on the routes that break a rule alone, at ever higher prices."""
        s, prices = self.search, self.search.price.copy()
        for _ in range(MEND_ROUNDS):
            if self.is_sound:
                break
            s.price["excess"] *= MEND_STEP
            s.price["late"] *= MEND_STEP
            seeds = np.flatnonzero(np.isin(s.node["route"][: len(self.stops)] - (OUT + 1), self.broken()))
            seeds = seeds if len(seeds) else np.arange(len(self.stops))
            self.stir(seeds, min(MEND_EFFORT * len(seeds), MOST_MENDING), Cooling(temperature, temperature))
        s.price[:] = prices
        self.record()

    def record(self) -> None:
        """Note the accepted plan as the best, if it is."""
        self._insert(np.arange(0))

    @property
    def is_sound(self) -> bool:
        """Whether the accepted plan breaks no rule."""
        return not (self.search.status.overloaded or self.search.status.delayed)

    @property
    def is_complete(self) -> bool:
        return not self.search.shortfall[ACCEPTED, -1]

    @property
    def best_cost(self) -> float:
        """Of the plan that `best` would return, or infinite."""
        return float(self.search.status["best_cost"])

    def current(self) -> Plan:
        """The accepted plan, which may break rules unless prices are strict."""
        s = self.search
        node = s.node[: len(s.best)]
        following = np.where(node["route"] == OUT, NONE, node["next"].astype(np.int64))
        plan = np.column_stack(
            [following, s.route["vehicle"][node["route"]], s.route["later"][node["route"]]]
        )
        routes = read_out(s, plan, s.share[ACCEPTED])
        return Plan(routes, tuple(s.shortfall[ACCEPTED, :-1].tolist()), float(s.status.cost))

    def best(self) -> Plan | None:
        """The best plan that broke no rule since routes were last laid."""
        s = self.search
        if self.best_cost == inf:
            return None
        return Plan(
            read_out(s, s.best, s.share[BEST]), tuple(s.shortfall[BEST, :-1].tolist()), self.best_cost
        )
