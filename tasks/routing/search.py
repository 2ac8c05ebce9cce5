"""Search for routes through a batch's visits, and measure them against the savings method's."""

from dataclasses import dataclass, replace
from time import perf_counter

from solver import methods
from solver.options import Options
from solver.problem import Problem, Route, Solution
from tasks.routing.fleet import Fleet
from tasks.routing.problem import build_problem
from tasks.routing.solver_call import run_method
from tasks.routing.visits import Trip, Visit
from tasks.settings import SolverSettings


@dataclass(frozen=True)
class Found:
    trips: list[Trip]
    unserved: list[Visit]
    baseline: list[Trip] | None
    """The savings method's trips, if it can honour the rules."""
    iterations: int = 0
    seconds: float = 0.0


def search(
    kept: list[Trip], new: list[Visit], fleet: Fleet, settings: SolverSettings, options: Options
) -> Found:
    visits = [visit for trip in kept for visit in trip.visits] + new
    if not visits:
        return Found(trips=[], unserved=[], baseline=[])
    problem = build_problem(visits, fleet)
    started = perf_counter()
    solution = run_method(problem, settings, _starting_from(kept, options))
    seconds = perf_counter() - started
    return Found(
        trips=trips_of(solution, visits, kept),
        unserved=[visits[stop - 1] for stop in solution.unserved],
        baseline=_savings_trips(problem, visits),
        iterations=solution.iterations,
        seconds=seconds,
    )


def _starting_from(kept: list[Trip], options: Options) -> Options:
    """The kept trips' visits are the problem's first, in this order."""
    routes, first = [], 1
    for trip in kept:
        routes.append(Route(trip.vehicle, tuple(range(first, first + len(trip.visits)))))
        first += len(trip.visits)
    return replace(options, start=tuple(routes), keep_start=bool(routes))


def _savings_trips(problem: Problem, visits: list[Visit]) -> list[Trip] | None:
    if methods.refusal("savings", methods.rules_of(problem, Options())):
        return None
    return trips_of(methods.solve(problem, "savings", Options()), visits, kept=[])


def trips_of(solution: Solution, visits: list[Visit], kept: list[Trip]) -> list[Trip]:
    """The solution's first routes continue the kept trips."""
    route_ids = [trip.route_id for trip in kept] + [None] * len(solution.routes)
    return [
        Trip(route.vehicle, tuple(visits[stop - 1] for stop in route.stops), route_id)
        for route, route_id in zip(solution.routes, route_ids, strict=False)
        if route.stops
    ]
