"""Annealing a whole problem: if the budget is ample, in several heats and then a final for the winner.

Where the routes lie is settled while the search is hot, and more by luck than by time. So a few quick
heats find a better layout than one slow run, and the final polishes it without melting it.
"""

from solver.auto.annealer import Annealer, Plan, better
from solver.auto.schedule import Cooling, Scale, expected_iterations
from solver.budget import Budget

HEATS_SHARE = 0.5
HEAT_EFFORT = 10
"""A heat is worth running with so many iterations times the square of the stops."""
MOST_HEATS = 16
HEAT_END = 0.8
"""How far down the cooling a heat goes: far enough to be ranked."""
FINAL_HOT = 0.2
"""In mean legs."""


def anneal_in_heats(annealer: Annealer, first: Plan, scale: Scale, budget: Budget) -> Plan:
    affordable = HEATS_SHARE * expected_iterations(annealer.model, budget) / HEAT_EFFORT
    heats = min(int(affordable / len(annealer.stops) ** 2), MOST_HEATS)
    prices = scale.prices_for(is_complete=first.is_complete)
    if heats < 2:
        return better(first, annealer.improve(first.routes, prices, budget.portion(), scale.cooling))
    quick, all_heats = scale.cooling.between(0, HEAT_END), budget.portion(HEATS_SHARE)
    best, its_prices = first, None
    for left in range(heats, 0, -1):
        winner = better(best, annealer.improve(first.routes, prices, all_heats.portion(1 / left), quick))
        if winner is not best:
            best, its_prices = winner, annealer.route_prices()
    annealer.lay(best.routes, prices)
    if its_prices is not None:
        annealer.resume_prices(its_prices)
    annealer.cool(budget.portion(), Cooling(FINAL_HOT * scale.leg, scale.cooling.cold))
    return better(best, annealer.best())
