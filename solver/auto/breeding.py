"""Improving a population of plans, by grafting routes from one onto another.

Plans that were annealed apart are each good in other places. Annealing cannot carry a good group of routes
from one to another, and a graft can.
"""

from collections import deque
from functools import partial
from threading import Lock
from typing import NamedTuple

import numpy as np

from solver.auto.annealer import Annealer, Plan, better
from solver.auto.crew import Crew
from solver.auto.grafts import Graft, choose_graft, route_numbers
from solver.auto.schedule import Cooling, Scale
from solver.auto.start import within_fleet
from solver.auto.trial import MIN_GAIN
from solver.budget import Budget
from solver.legs import Ints
from solver.records import Records

TRIAL_EFFORT = 6
HEALING_EFFORT = 30
"""Iterations for each stop near the seam: that every child gets, and that a promising one then gets."""
PROMISING = 0.3
REMEMBERED = 40
"""A child is promising if it is among this share of the last so many."""
HEALING_HOT = 0.1
"""In mean legs."""
SEAM_WIDTH = 6
"""How many neighbours of a displaced stop count as near the seam."""
GRAFT_ITERATIONS = 200
"""Making a child takes about as long as so many iterations, and is counted as such."""
FEWEST_MEMBERS = 2


class Member(NamedTuple):
    plan: Plan
    route_of: Ints
    """For each stop, its route's place in the plan."""
    prices: Records
    """For each stop, its route's prices when the plan was made."""

    @classmethod
    def of(cls, plan: Plan, annealer: Annealer) -> "Member":
        return cls(plan, route_numbers(plan.routes, len(annealer.stops)), annealer.route_prices())


def breed(crew: Crew, founders: list[Member], scale: Scale, budget: Budget) -> list[Member]:
    """Takes two founders or more, each of which serves every stop."""
    population = Population(founders)
    crew.run(partial(_raise_children, population, scale), budget)
    return population.members


class Population:
    """A child replaces its host if it is better. The worst members are dropped as the budget runs out."""

    def __init__(self, founders: list[Member]) -> None:
        self.members, self._founders, self._lock = founders, len(founders), Lock()

    def parents(self, progress: float, rng: np.random.Generator) -> list[Member]:
        room = FEWEST_MEMBERS + int((self._founders - 1) * (1 - min(progress, 1)))
        with self._lock:
            self.members = sorted(self.members, key=lambda member: member.plan.cost)[:room]
            return [self.members[index] for index in rng.permutation(len(self.members))[:2]]

    def admit(self, child: Member, host: Member) -> None:
        """Unless it is a copy, since copies would leave nothing to graft."""
        with self._lock:
            costs = np.array([member.plan.cost for member in self.members])
            if (abs(child.plan.cost - costs) > MIN_GAIN * costs).all():
                self.members = [child if member is host else member for member in self.members]


def _raise_children(population: Population, scale: Scale, annealer: Annealer, budget: Budget) -> None:
    nursery, rng = Nursery(annealer, scale, budget), np.random.default_rng(annealer.search.rng)
    while not budget.is_spent:
        host, donor = population.parents(budget.progress, rng)
        nursery.spend(GRAFT_ITERATIONS)
        graft = choose_graft(host.plan.routes, host.route_of, donor.plan.routes, donor.route_of, rng)
        if graft and (child := nursery.raise_child(host, graft)):
            population.admit(child, host)


class Nursery:
    """Anneals children near their seams, and gives up early on most."""

    def __init__(self, annealer: Annealer, scale: Scale, budget: Budget) -> None:
        self.annealer, self.prices, self.budget = annealer, scale.prices, budget
        self.cooling = Cooling(HEALING_HOT * scale.leg, scale.cooling.cold)
        self.losses: deque[float] = deque(maxlen=REMEMBERED)

    def raise_child(self, host: Member, graft: Graft) -> Member | None:
        """The child, if it turns out better than its host."""
        annealer = self.annealer
        annealer.lay(within_fleet(annealer.model, graft.routes), self.prices)
        annealer.resume_prices(host.prices)
        annealer.fill()
        if len(graft.displaced):
            displaced = annealer.number[graft.displaced + 1]
            seam = np.union1d(displaced, annealer.search.neighbours[displaced, :SEAM_WIDTH])
            annealer.stir(seam, self.spend(TRIAL_EFFORT * len(seam)), self.cooling.between(0.5, 1))
            if self._is_promising(annealer.best_cost - host.plan.cost):
                annealer.stir(seam, self.spend(HEALING_EFFORT * len(seam)), self.cooling)
        if annealer.best_cost >= host.plan.cost * (1 - MIN_GAIN):
            return None
        plan = better(host.plan, annealer.best())
        return None if plan is host.plan else Member.of(plan, annealer)

    def spend(self, iterations: int) -> int:
        """Count so many iterations, or as many as are left, and return that number."""
        iterations = int(min(iterations, self.budget.iterations - self.budget.done))
        self.budget.spend(iterations)
        return iterations

    def _is_promising(self, loss: float) -> bool:
        self.losses.append(loss)
        return loss <= sorted(self.losses)[int(PROMISING * len(self.losses))]
