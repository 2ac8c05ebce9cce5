"""Annealing a whole problem: if the budget is ample, in several heats, then breeding, then a final.

Where the routes lie is settled while the search is hot, and more by luck than by time. So quick heats
find many layouts, breeding joins their best parts, and the final polishes the winner without melting it.
"""

from math import sqrt

from solver.auto.annealer import Annealer, Plan, better
from solver.auto.breeding import Member, breed
from solver.auto.schedule import Cooling, Scale, expected_iterations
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


def anneal_in_heats(annealer: Annealer, first: Plan, scale: Scale, budget: Budget) -> Plan:
    heats = _count_heats(len(annealer.stops), expected_iterations(annealer.model, budget))
    prices = scale.prices_for(is_complete=first.is_complete)
    if heats < FEWEST_HEATS:
        return better(first, annealer.improve(first.routes, prices, budget.portion(), scale.cooling))
    members = _run_heats(annealer, first, scale, budget.portion(HEATS_SHARE), heats)
    complete = [member for member in members if member.plan.is_complete]
    if len(complete) > 1 and annealer.model.has_loose_routes and not annealer.kept:
        members = breed(annealer, complete, scale, budget.portion(BREEDING_SHARE))
    winner = min(members, key=lambda member: (member.plan.shortfall, member.plan.cost))
    annealer.lay(winner.plan.routes, prices)
    annealer.resume_prices(winner.prices)
    annealer.cool(budget.portion(), Cooling(FINAL_HOT * scale.leg, scale.cooling.cold))
    return better(first, better(winner.plan, annealer.best()))


def _count_heats(stops: int, iterations: float) -> int:
    worthwhile = HEATS_SHARE * iterations // SHORTEST_HEAT
    return int(min(round(BREADTH * sqrt(iterations) / stops), worthwhile, MOST_HEATS))


def _run_heats(annealer: Annealer, first: Plan, scale: Scale, budget: Budget, heats: int) -> list[Member]:
    prices, quick = scale.prices_for(is_complete=first.is_complete), scale.cooling.between(0, HEAT_END)
    members = []
    for left in range(heats, 0, -1):
        plan = annealer.improve(first.routes, prices, budget.portion(1 / left), quick)
        members.append(Member.of(plan or first, annealer))
    return members
