"""Annealing a whole problem: if the budget is ample, in several heats, then breeding, then a final.

Where the routes lie is settled while the search is hot, and more by luck than by time. So quick heats
find many layouts, breeding joins their best parts, and the final polishes the winner without melting it.
"""

from functools import partial, reduce
from itertools import chain
from math import ceil, sqrt

from solver.auto.annealer import Annealer, Plan, better
from solver.auto.breeding import Member, breed
from solver.auto.crew import Crew
from solver.auto.model import Model
from solver.auto.schedule import Cooling, Prices, Scale, expected_iterations
from solver.budget import Budget

HEATS_SHARE = 0.55
BREEDING_SHARE = 0.8
"""Of what the heats leave."""
BREADTH = 1.4
"""There are so many heats, times the root of the iterations, over the stops."""
SHORTEST_HEAT = 1000
"""In iterations. Setting up a shorter one would take longer than running it."""
FEWEST_HEATS = 6
"""A budget that affords fewer is better spent on one run."""
MOST_HEATS = 24
HEAT_END = 0.9
"""How far down the cooling a heat goes: far enough to be ranked."""
FINAL_HOT = 0.13
"""In mean legs."""


def anneal_in_heats(crew: Crew, first: Plan, scale: Scale, budget: Budget) -> Plan:
    model, heats = crew.leader.model, count_heats(crew.leader.model, budget, crew.size)
    prices = scale.prices_for(is_complete=first.is_complete)
    if heats == 1:
        return better(first, crew.leader.improve(first.routes, prices, budget.portion(), scale.cooling))
    run_heats = partial(_run_heats, first, scale, prices, ceil(heats / crew.size))
    members = list(chain.from_iterable(crew.run(run_heats, budget.portion(HEATS_SHARE))))
    complete = [member for member in members if member.plan.is_complete]
    if len(complete) > 1 and model.has_loose_routes and not crew.leader.kept:
        members = breed(crew, complete, scale, budget.portion(BREEDING_SHARE))
    winner = min(members, key=lambda member: (member.plan.shortfall, member.plan.cost))
    finals = crew.run(partial(_run_final, winner, scale, prices), budget.portion())
    return reduce(better, [winner.plan, *finals], first)


def count_heats(model: Model, budget: Budget, threads: int) -> int:
    """At least one for each thread."""
    iterations = expected_iterations(model, budget, threads)
    worthwhile = HEATS_SHARE * iterations // SHORTEST_HEAT
    heats = int(min(round(BREADTH * sqrt(iterations) / (model.problem.size - 1)), worthwhile, MOST_HEATS))
    return max(heats if heats >= FEWEST_HEATS else 1, threads)


def _run_heats(
    first: Plan, scale: Scale, prices: Prices, heats: int, annealer: Annealer, budget: Budget
) -> list[Member]:
    quick = scale.cooling.between(0, HEAT_END)
    members = []
    for left in range(heats, 0, -1):
        plan = annealer.improve(first.routes, prices, budget.portion(1 / left), quick)
        members.append(Member.of(plan or first, annealer))
    return members


def _run_final(
    winner: Member, scale: Scale, prices: Prices, annealer: Annealer, budget: Budget
) -> Plan | None:
    annealer.lay(winner.plan.routes, prices)
    annealer.resume_prices(winner.prices)
    annealer.cool(budget, Cooling(FINAL_HOT * scale.leg, scale.cooling.cold))
    return annealer.best()
