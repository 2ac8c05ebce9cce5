"""The public functions. Each imports what it needs when called, since Prefect and numba are slow to load."""

from collections.abc import Mapping, Sequence
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tasks.common.errors import InputError
from tasks.common.results import BackfillResult, IncompletePlanError, PlanResult, SolveResult
from tasks.common.weeks import resolve_week
from tasks.settings import as_overrides, load_settings, load_solver_settings, settings_file

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

Location = str | PathLike[str]
Overrides = str | Sequence[str] | Mapping[str, Any]


def plan(
    project: Location = ".",
    week: str | date | None = None,
    *,
    force: bool = False,
    strict: bool = False,
    scenario: str | None = None,
    keep: str | None = None,
    set: Overrides = (),
) -> PlanResult:
    """Plan one week and publish it; by default the latest week with orders.

    `set` overrides settings, as `["fleet.capacity=40"]` or `{"fleet.capacity": 40}`. With `strict`, raises
    IncompletePlanError after publishing if an order is unplanned or an input has a problem.
    """
    from tasks.run.preflight import preflight

    path, overrides, asked = str(settings_file(Path(project))), as_overrides(set), _as_text(week)
    preflight(load_settings(path, overrides), asked, scenario=scenario, keep=keep)
    from flows.session import prefect_session

    with prefect_session():
        from flows.plan import plan as plan_flow

        result = plan_flow(path, asked, scenario, force, keep, overrides)
    if strict and (result.unplanned or result.problem_count):
        raise IncompletePlanError(result)
    return result


def backfill(
    project: Location = ".",
    start: str | date | None = None,
    end: str | date | None = None,
    *,
    force: bool = False,
    scenario: str | None = None,
    set: Overrides = (),
) -> BackfillResult:
    """Plan every week from `start` to `end` that is new or changed. A week that fails is in `failed`."""
    from tasks.run.preflight import preflight

    path, overrides = str(settings_file(Path(project))), as_overrides(set)
    settings, first, last = load_settings(path, overrides), _as_text(start), _as_text(end)
    if first and last and resolve_week(first, settings.timezone) > resolve_week(last, settings.timezone):
        raise InputError(f"The first week, {first}, is after the last, {last}.")
    preflight(settings, first, last, scenario=scenario)
    from flows.session import prefect_session

    with prefect_session():
        from flows.backfill import WeeksFailedError
        from flows.backfill import backfill as backfill_flow

        try:
            return backfill_flow(path, first, last, scenario, force, overrides)
        except WeeksFailedError as error:
            return error.result


def connect(project: Location = ".", *, set: Overrides = ()) -> "DuckDBPyConnection":
    """An in-memory DuckDB with the warehouse's views. It locks nothing, and sees new runs at once."""
    from tasks.warehouse.store import Warehouse

    return Warehouse.open(load_settings(Path(project), as_overrides(set)).warehouse).connect()


def solve(
    path: Location,
    *,
    method: str | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    vehicles: int | None = None,
    exact: bool = False,
    rounding: str | None = None,
    out: Location | None = None,
    plot: Location | None = None,
    set: Overrides = (),
) -> SolveResult:
    """Solve one VRPLIB instance. `out` gets a `.sol` file, and `plot` a picture of the routes."""
    from tasks.instances.solving import solve_file

    given = {"method": method, "seconds": seconds, "iterations": iterations, "seed": seed}
    flags = {f"solver.{name}": value for name, value in given.items() if value is not None}
    return solve_file(
        Path(path),
        load_solver_settings(as_overrides(set) + as_overrides(flags)),
        threads=threads,
        vehicles=vehicles,
        exact=exact,
        rounding=rounding,
        out=None if out is None else Path(out),
        plot=None if plot is None else Path(plot),
    )


def _as_text(week: str | date | None) -> str | None:
    return None if week is None else str(week)
