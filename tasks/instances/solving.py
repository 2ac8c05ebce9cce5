"""`milkrun solve`: from an instance file to its routes."""

from dataclasses import replace
from pathlib import Path

from solver.methods import refusal
from solver.problem import Problem
from tasks.common.cores import usable_cores
from tasks.common.errors import InputError, MilkrunError
from tasks.common.progress import listener
from tasks.common.results import SolveResult
from tasks.instances.reading import read_instance
from tasks.outputs.plot import check_target, plot_routes
from tasks.routing.solver_call import options_for, run_method
from tasks.settings import SolverSettings


def solve_file(
    path: Path,
    settings: SolverSettings,
    *,
    threads: int | None,
    vehicles: int | None,
    exact: bool,
    rounding: str | None,
    out: Path | None,
    plot: Path | None,
) -> SolveResult:
    _check_options(threads, out, plot)
    instance = read_instance(path, exact=exact, rounding=rounding, vehicles=vehicles)
    problem, work = instance.problem, f"Solving {instance.name}"
    if plot and problem.points is None:
        raise InputError(f"{path.name} has no coordinates, so its routes cannot be drawn. Leave out --plot.")
    options = replace(
        options_for(settings),
        threads=threads or usable_cores(),
        on_progress=lambda share: listener().advance(work, share),
    )
    if vehicles is None and not instance.vehicles and refusal(settings.method, {"count"}):
        problem = _with_free_fleet(problem, settings.method)
    solution = run_method(problem, settings, options)
    listener().advance(work, 1)
    if solution.unserved:
        counts = [vehicle.count or 0 for vehicle in problem.fleet]
        fleet = f" with {sum(counts)} vehicles" if all(counts) else ""
        raise MilkrunError(
            f"No plan was found that serves everyone{fleet}: "
            f"{len(solution.unserved)} customers remain. Allow more vehicles or a longer search."
        )
    cost = instance.cost(solution.routes)
    if out:
        instance.write_solution(out, solution.routes)
    if plot and problem.points is not None:
        routes = [route.stops for route in solution.routes]
        plot_routes(problem.points, routes, f"{instance.name}: cost {cost:,.10g}", plot)
    return SolveResult(routes=instance.numbered(solution.routes), cost=cost, iterations=solution.iterations)


def _with_free_fleet(problem: Problem, method: str) -> Problem:
    """Published files state VEHICLES as a matter of course, and most methods are compared without it."""
    (truck,) = problem.fleet
    if truck.count is not None:
        listener().say(
            f"The method {method} cannot keep to the file's {truck.count} VEHICLES, and may use more."
        )
    return replace(problem, fleet=(replace(truck, count=None),))


def _check_options(threads: int | None, out: Path | None, plot: Path | None) -> None:
    """Before the search, which may be long."""
    if threads is not None and threads < 1:
        raise InputError(f"--threads should be at least 1, but is {threads}.")
    if out and (out.is_dir() or not out.parent.is_dir()):
        raise InputError(f"Cannot write {out}: it should be a file in a folder that exists.")
    if plot:
        check_target(plot)
