"""The public functions. Each imports what it needs when called, since Prefect and numba are slow to load."""

from collections.abc import Mapping, Sequence
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tasks.common.errors import MirrorError
from tasks.common.results import BackfillResult, PlanResult, SolveResult
from tasks.settings import as_overrides, load_settings, load_solver_settings
from tasks.settings.given import with_routes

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
    routes: Location | None = None,
    fill: bool = False,
    set: Overrides = (),
) -> PlanResult:
    """Plan one week and publish it; by default the latest week with orders.

    `set` overrides settings, as `["fleet.capacity=40"]` or `{"fleet.capacity": 40}`. With `strict`, raises
    IncompletePlanError after publishing if an order is unplanned, or there is a problem or a warning.
    `routes` is a file of routes to cost in place of planning, and `fill` fits the other orders into them.
    """
    from milkrun._running import run_plan

    overrides = with_routes(as_overrides(set), routes, fill=fill)
    outcome = run_plan(Path(project), overrides, _as_text(week), scenario=scenario, force=force, keep=keep)
    outcome.check(strict=strict)
    return outcome.result


def backfill(
    project: Location = ".",
    start: str | date | None = None,
    end: str | date | None = None,
    *,
    force: bool = False,
    scenario: str | None = None,
    routes: Location | None = None,
    fill: bool = False,
    set: Overrides = (),
) -> BackfillResult:
    """Plan every week from `start` to `end` that is new or changed. A week that fails is in `failed`."""
    from milkrun._running import run_backfill

    overrides = with_routes(as_overrides(set), routes, fill=fill)
    result, mirror_fault = run_backfill(
        Path(project), overrides, _as_text(start), _as_text(end), scenario=scenario, force=force
    )
    if mirror_fault:
        raise MirrorError(mirror_fault)
    return result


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
