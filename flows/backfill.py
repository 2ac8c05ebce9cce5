"""Plan every week of a range that is not planned yet, or has changed."""

from prefect import flow
from prefect.runtime import flow_run

from flows import prefect_tasks
from flows.annotations import unwalked
from flows.artifacts import logging_news, record_backfill
from flows.errors import WeeksFailedError
from flows.futures import open_futures
from flows.results import BackfillResults
from flows.run_names import name_backfill
from tasks.common.results import BackfillResult
from tasks.run.alerts import alert_of_backfill, alerting, load_watched
from tasks.run.draft import draft_week
from tasks.run.guard import set_guard
from tasks.run.outcome import refresh_mirror
from tasks.run.preflight import check_backfill
from tasks.run.project import Project
from tasks.settings.given import with_routes

CHAINS_AHEAD_PER_WORKER = 4
"""Enough waiting work that no worker idles while a week is published, and little enough to hold in memory."""


@flow(name="backfill", flow_run_name=name_backfill, persist_result=False)
def backfill(
    project: str = ".",
    start: str | None = None,
    end: str | None = None,
    scenario: str | None = None,
    force: bool = False,
    overrides: list[str] | None = None,
    routes: str | None = None,
    fill: bool = False,
) -> BackfillResult:
    """Plan the weeks from `start` to `end` (by default all that have orders), skipping the unchanged."""
    with logging_news():
        settings = load_watched(project, with_routes(overrides, routes, fill=fill), scenario)
        with alerting(settings, "a backfill", scenario):
            check_backfill(settings, scenario)
            opened = prefect_tasks.ingest(unwalked(settings))
            weeks = opened.weeks(start, end, now=flow_run.scheduled_start_time)
            result = _plan_weeks(opened, weeks, scenario, force)
        mirror_fault = None
        if not scenario:
            mirror_fault = refresh_mirror(settings, opened.warehouse)
            alert_of_backfill(settings, result)
    record_backfill(result)
    if result.failed or mirror_fault:
        raise WeeksFailedError(result, mirror_fault)
    return result


def _plan_weeks(opened: Project, weeks: list[str], scenario: str | None, force: bool) -> BackfillResult:
    latest = {} if force else opened.warehouse.latest_runs(scenario or None)
    results = BackfillResults(len(weeks), set_guard(opened.warehouse, opened.settings))
    with open_futures(opened.settings.execution, is_guarded=False) as futures:
        for week in weeks:
            with results.guarding(week):
                draft = draft_week(opened, week, scenario)
                if draft.repeats(latest.get(week)):
                    results.skip(week)
                else:
                    futures.start(draft, alone=len(weeks) == 1)
            results.count(futures.collect(leaving=CHAINS_AHEAD_PER_WORKER * futures.workers))
        results.count(futures.collect())
    return results.result
