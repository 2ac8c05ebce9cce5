"""Two plans side by side, or two series of plans over the weeks that they share."""

from contextlib import suppress
from dataclasses import dataclass

import pyarrow as pa

from tasks.common.errors import InputError
from tasks.common.weeks import describe_weeks, resolve_week
from tasks.warehouse.sqlfiles import read_sql
from tasks.warehouse.store import RunRef, Warehouse

CURRENT = "current"


@dataclass(frozen=True)
class Comparison:
    """Columns end in `_a` or `_b` for the two sides, and every change is b less a."""

    a: str
    b: str
    weeks: pa.Table
    """A row for each pair of runs compared. `only_a` is the quantity that a serves and b does not."""
    totals: pa.Table
    """A row for each measure, over all those runs."""
    depots: pa.Table
    dealers: pa.Table
    """Only the dealers that are served differently, the largest change in cost to serve first."""
    weeks_passed_over: tuple[str, ...]
    """Where two series are compared, the weeks that only one of them has."""


@dataclass(frozen=True)
class _Side:
    text: str
    runs: dict[str, RunRef]
    is_series: bool


def compare(warehouse: Warehouse, a: str, b: str, timezone: str = "UTC") -> Comparison:
    """Each side is a scenario, `current`, a week (its current plan) or a run id, tried in that order."""
    scenarios = warehouse.scenarios()
    first, second = (_side(warehouse, text, scenarios, timezone) for text in (a, b))
    pairs = [{"run_a": run_a.run_id, "run_b": run_b.run_id} for run_a, run_b in _pairs(first, second)]
    passed_over = first.runs.keys() ^ second.runs.keys() if first.is_series and second.is_series else set()
    with warehouse.session() as session:
        session.register("pairs", pa.Table.from_pylist(pairs))
        session.execute(read_sql("compare/sides"))
        tables = {
            name: session.sql(read_sql(f"compare/{name}")).to_arrow_table()
            for name in ("weeks", "totals", "depots", "dealers")
        }
    return Comparison(a, b, **tables, weeks_passed_over=tuple(sorted(passed_over)))


def _side(warehouse: Warehouse, text: str, scenarios: list[str], timezone: str) -> _Side:
    if text in scenarios:
        return _Side(text, warehouse.latest_runs(text), is_series=True)
    if text == CURRENT:
        return _Side(text, warehouse.current_runs(), is_series=True)
    week = None
    with suppress(InputError):
        week = resolve_week(text, timezone)
    run = warehouse.current_run(week) if week else _run(warehouse, text, scenarios)
    return _Side(text, {run.week: run}, is_series=False)


def _run(warehouse: Warehouse, text: str, scenarios: list[str]) -> RunRef:
    try:
        return warehouse.find_run(text)
    except InputError as error:
        known = ", ".join(map(repr, scenarios)) or "there are none"
        raise InputError(f"{error} Nor is {text!r} a week, {CURRENT!r} or a scenario ({known}).") from None


def _pairs(first: _Side, second: _Side) -> list[tuple[RunRef, RunRef]]:
    if not (first.is_series or second.is_series):
        return list(zip(first.runs.values(), second.runs.values(), strict=True))
    if shared := sorted(first.runs.keys() & second.runs.keys()):
        return [(first.runs[week], second.runs[week]) for week in shared]
    raise InputError(
        f"There is no week to compare: {first.text!r} has {describe_weeks(sorted(first.runs))}, "
        f"and {second.text!r} has {describe_weeks(sorted(second.runs))}."
    )
