"""Fits a plan to a given number of vehicles, before the search and after it."""

from math import inf

from solver.jit import kernel
from solver.published.memory import excess_of
from solver.published.model import Model, fits
from solver.published.plan import SPARE_ROUTES, Plan, Routes, new_plan, refresh
from solver.published.tours import cheapest_place, detour, insert, remove


def plan_within(model: Model, routes: Routes, count: int | None) -> Plan:
    """Routes beyond `count`, the lightest, give their stops to the others, whether or not they fit."""
    route_count = len(routes) + SPARE_ROUTES if count is None else min(count, len(routes) + SPARE_ROUTES)
    routes = sorted(routes, key=lambda route: -model.load[list(route)].sum())
    plan = new_plan(model, routes[:route_count], route_count)
    for route in routes[route_count:]:
        for stop in route:
            _insert_cheapest(model, plan, stop, False)
    return plan


def shed_excess(model: Model, plan: Plan) -> list[int]:
    """Make the plan feasible, and return the stops for which that leaves no room."""
    shed = []
    for route in range(len(plan.size)):
        while stop := _shed_one(model, plan, route):
            shed.append(stop)
    shed.sort(key=lambda stop: -model.load[stop])
    return sorted(stop for stop in shed if not _insert_cheapest(model, plan, stop, True))


@kernel
def _shed_one(model: Model, plan: Plan, route: int) -> int:
    """Remove and return the lightest of the stops that take most off the route's excess; 0 if it has none."""
    if fits(model, plan.load[route], plan.time[route]):
        return 0
    tour, least, chosen = plan.tours[route], (inf, 0), 0
    for position in range(1, plan.size[route] + 1):
        load = model.load[tour[position]]
        time = detour(model.time, tour[position - 1], tour[position], tour[position + 1])
        outcome = (excess_of(model, plan.load[route] - load, plan.time[route] - time), load)
        if outcome < least:
            least, chosen = outcome, position
    stop = tour[chosen]
    remove(tour, plan.size[route], chosen)
    refresh(model, plan, route, plan.size[route] - 1)
    return stop


@kernel
def _insert_cheapest(model: Model, plan: Plan, stop: int, must_fit: bool) -> bool:
    least, chosen, chosen_place = inf, -1, 0
    for route in range(len(plan.size)):
        tour = plan.tours[route]
        place = cheapest_place(model.cost, tour, plan.size[route], stop, -1)
        cost = detour(model.cost, tour[place], stop, tour[place + 1])
        time = plan.time[route] + detour(model.time, tour[place], stop, tour[place + 1])
        if cost < least and (not must_fit or fits(model, plan.load[route] + model.load[stop], time)):
            least, chosen, chosen_place = cost, route, place
    if chosen >= 0:
        insert(plan.tours[chosen], plan.size[chosen], stop, chosen_place)
        refresh(model, plan, chosen, plan.size[chosen] + 1)
    return chosen >= 0
