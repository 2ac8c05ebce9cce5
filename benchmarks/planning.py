"""Plan and audit a project's week in this process, on one thread, with no Prefect and no warehouse."""

import csv
from collections.abc import Iterable, Sequence
from math import fsum
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

from tasks.audit import audit
from tasks.demand.book import OrderBook
from tasks.ingest import read_inputs
from tasks.network import build_network, open_source
from tasks.routing.depot import plan_depot
from tasks.routing.job import DepotJob, DepotPlan
from tasks.run.draft import sites_of
from tasks.settings import load_settings
from tasks.warehouse.rows import Route


class Week(NamedTuple):
    plans: list[DepotPlan]
    seconds: float
    """From the depots' jobs to their plans. Reading, networks and the audit are left out."""

    @property
    def routes(self) -> list[Route]:
        return [route for plan in self.plans for route in plan.routes]

    @property
    def unplanned(self) -> float:
        return fsum(row.quantity for plan in self.plans for row in plan.unplanned)

    def total(self, column: str) -> float:
        return fsum(getattr(route, column) or 0 for route in self.routes)


def jobs_of(project: Path, overrides: Sequence[str] = (), week: str | None = None) -> list[DepotJob]:
    """By default, of the latest week with orders."""
    settings = load_settings(project, overrides)
    book, source = OrderBook(read_inputs(settings), settings.plan), open_source(settings)
    week = week or max(book.weeks, default="2026-W10")
    depots = book.demand(week).by_depot
    return [DepotJob(demand, build_network(sites_of(demand), source), settings, week) for demand in depots]


def plan_week(project: Path, overrides: Sequence[str] = (), week: str | None = None) -> Week:
    jobs, started = jobs_of(project, overrides, week), perf_counter()
    plans = [plan_depot(job) for job in jobs]
    seconds = perf_counter() - started
    for job, plan in zip(jobs, plans, strict=True):
        audit(job, plan)
    return Week(plans, seconds)


def warm_up(project: Path, overrides: Sequence[str] = ()) -> None:
    """Compile the project's kernels, or load them."""
    plan_week(project, [*overrides, "solver.iterations=10"])


def write_csv(path: Path, header: Sequence[object], rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header, *rows])
