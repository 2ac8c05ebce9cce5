"""Search for routes through a layout's nodes, and measure them against the savings method's."""

from dataclasses import dataclass, replace
from time import perf_counter

from solver import methods
from solver.options import Options
from solver.problem import Problem, Route, Solution
from tasks.routing.answer import Answer, read_solution
from tasks.routing.fleet import Fleet
from tasks.routing.layout import Layout
from tasks.routing.pooled_week import pooled, timetabled
from tasks.routing.problem import build_problem
from tasks.routing.solver_call import run_method
from tasks.routing.visits import Trip


@dataclass(frozen=True)
class Found:
    answer: Answer
    baseline: list[Trip] | None
    """The savings method's trips, if it can honour the rules and serves the same goods."""
    iterations: int = 0
    seconds: float = 0.0


def search(layout: Layout, fleet: Fleet, options: Options) -> Found:
    if not layout.nodes:
        answer = read_solution(Solution(()), layout, fleet)
        return Found(answer, answer.trips)
    problem, settings = build_problem(layout, fleet), fleet.settings.solver
    started = perf_counter()
    if settings.method == "auto":
        solution = run_method(problem, settings, _starting_from(layout.kept, fleet, options))
    else:
        solution = timetabled(problem, run_method(pooled(problem), settings, options), options)
    seconds = perf_counter() - started
    answer = read_solution(solution, layout, fleet)
    baseline = None if answer.left else _savings_trips(problem, layout, fleet)
    return Found(answer, baseline, solution.iterations, seconds)


def _starting_from(kept: list[Trip], fleet: Fleet, options: Options) -> Options:
    routes, first = [], 1
    trucks: dict[tuple[int, int], int] = {}
    for turn, trip in enumerate(kept):
        route = Route(trip.vehicle, tuple(range(first, first + len(trip.visits))))
        truck = trucks.setdefault((trip.vehicle, trip.truck), len(trucks))
        routes.append(replace(route, truck=truck, turn=turn) if fleet.settings.timetable else route)
        first += len(trip.visits)
    return replace(options, start=tuple(routes), keep_start=bool(routes))


def _savings_trips(problem: Problem, layout: Layout, fleet: Fleet) -> list[Trip] | None:
    has_other_rules = problem.cuts or problem.pickup is not None or problem.shipping is not None
    if has_other_rules or (problem.timetable and not fleet.settings.timetable):
        return None
    week = pooled(problem)
    if methods.refusal("savings", methods.rules_of(week, Options())):
        return None
    if not all(fleet.can_take(node.visit) for node in layout.nodes):
        return None
    solution = timetabled(problem, methods.solve(week, "savings", Options()), Options())
    answer = read_solution(solution, replace(layout, kept=[]), fleet)
    return None if answer.left else answer.trips
