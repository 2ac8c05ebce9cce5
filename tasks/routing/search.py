"""Between trips and the solver's routes."""

from dataclasses import replace

from solver import methods
from solver.options import Options
from solver.problem import Problem, Route, Solution
from tasks.routing.visits import Trip, Visit


def run_savings(problem: Problem) -> Solution | None:
    """The baseline that a plan's saving is measured against, if that method can honour the rules."""
    if methods.refusal("savings", methods.rules_of(problem, Options())):
        return None
    return methods.solve(problem, "savings", Options())


def starting_from(kept: list[Trip], options: Options) -> Options:
    """The kept trips' visits must be the problem's first, in this order."""
    routes, first = [], 1
    for trip in kept:
        routes.append(Route(trip.vehicle, tuple(range(first, first + len(trip.visits)))))
        first += len(trip.visits)
    return replace(options, start=tuple(routes), keep_start=bool(routes))


def trips_of(solution: Solution, visits: list[Visit], kept: list[Trip]) -> list[Trip]:
    route_ids = [trip.route_id for trip in kept] + [None] * len(solution.routes)
    return [
        Trip(route.vehicle, tuple(visits[stop - 1] for stop in route.stops), route_id)
        for route, route_id in zip(solution.routes, route_ids, strict=False)
        if route.stops
    ]
