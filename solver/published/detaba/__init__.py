"""Barbarosoglu and Ozgur (1999): tabu search on sampled exchanges between two routes, in three phases."""

from collections.abc import Iterator
from functools import partial
from itertools import cycle, pairwise, takewhile
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.options import Options
from solver.parameters import Detaba
from solver.problem import Problem, Solution
from solver.published.constructions import nearest_insertion, rotation
from solver.published.detaba.neighbours import new_sampler
from solver.published.detaba.search import Valleys, iterate, new_valleys
from solver.published.memory import NEVER, new_memory
from solver.published.model import new_model, per_stop, truckloads
from solver.published.phases import is_open, iterations_left, patience_under, run_phase
from solver.published.plan import Routes, as_solution, new_plan, routes_in
from solver.rng import new_rng

FIRST_SHARE, MAIN_SHARE = 0.1, 0.75
"""The shares of a budget by which the first improvement and the main phase end."""


class Outcome(NamedTuple):
    cost: float
    routes: Routes


class Phase(NamedTuple):
    neighbours: int
    tenure: tuple[int, int]
    patience: float
    return_period: int = NEVER
    valleys: int = 0


def solve(problem: Problem, options: Options, parameters: Detaba | None = None) -> Solution:
    run = _Run(problem, options, parameters or Detaba())
    start = min(run.first_improvement())
    best, valleys = run.main_phase(start.routes)
    best = min([best, *run.intensification(valleys)])
    return as_solution(best.routes, run.budget.done)


class _Run:
    def __init__(self, problem: Problem, options: Options, parameters: Detaba) -> None:
        self.budget, self.parameters = Budget(options), parameters
        self.model, self.points = new_model(problem), problem.points
        self.rng, self.random = new_rng(options.seed), np.random.default_rng(options.seed)
        self.stops, self.vehicles = problem.size - 1, max(1, ceil(truckloads(self.model)))
        neighbours = per_stop(self.model, parameters.neighbours_per_stop_and_vehicle * self.vehicles)
        self.short = Phase(
            max(neighbours, parameters.first_neighbours),
            (parameters.min_short_tenure, parameters.max_short_tenure),
            per_stop(self.model, parameters.short_patience_per_stop),
        )

    def first_improvement(self) -> Iterator[Outcome]:
        """A short search from each of about the square root of n starts, half of each kind."""
        phase = self.short._replace(neighbours=self.parameters.first_neighbours)
        for _ in range(ceil(sqrt(self.stops) / 2)):
            first = int(self.random.integers(self.stops)) + 1
            for routes in (nearest_insertion(self.model, self.random), rotation(self.model, first)):
                yield self._search(routes, phase, (0, FIRST_SHARE))[0]
            if iterations_left(self.budget, FIRST_SHARE) <= 0:
                return

    def main_phase(self, routes: Routes) -> tuple[Outcome, list[Routes]]:
        """The best plan, and the best valleys that the search passed through."""
        parameters = self.parameters
        phase = Phase(
            self.short.neighbours,
            (parameters.min_tenure, parameters.max_tenure),
            patience_under(self.budget, per_stop(self.model, parameters.patience_per_stop)),
            per_stop(self.model, parameters.return_period_per_stop),
            ceil(sqrt(self.stops * self.vehicles)) if parameters.intensification else 0,
        )
        best, valleys = self._search(routes, phase, (0, MAIN_SHARE if parameters.intensification else 1))
        found = np.argsort(valleys.cost, kind="stable")[: np.isfinite(valleys.cost).sum()]
        return best, [routes_in(valleys.plans[index]) for index in found]

    def intensification(self, valleys: list[Routes]) -> Iterator[Outcome]:
        """A short search from each valley; under a budget, round and round until it is spent."""
        if is_open(self.budget):
            parts = pairwise(np.linspace(MAIN_SHARE, 1, len(valleys) + 1))
            for routes, shares in zip(valleys, parts, strict=True):
                yield self._search(routes, self.short, shares)[0]
        else:
            for routes in takewhile(lambda _: not self.budget.is_spent, cycle(valleys)):
                yield self._search(routes, self.short, (MAIN_SHARE, 1))[0]

    def _search(self, routes: Routes, phase: Phase, shares: tuple[float, float]) -> tuple[Outcome, Valleys]:
        plan = new_plan(self.model, routes, len(routes) + 1)
        memory = new_memory(self.model, plan, len(plan.size), phase.tenure, self.rng)
        sampler = new_sampler(plan, self.points, self.parameters.exchanged_stops, phase.neighbours)
        valleys = new_valleys(memory, phase.valleys)
        search = partial(iterate, self.model, plan, memory, sampler, valleys, phase.return_period)
        run_phase(self.budget, search, memory, phase.patience, shares)
        return Outcome(memory.status["best_cost"], routes_in(memory.best)), valleys
