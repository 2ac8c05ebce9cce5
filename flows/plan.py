"""Plan one week."""

from prefect import flow
from prefect.runtime import flow_run

from flows import prefect_tasks
from flows.annotations import unwalked
from flows.artifacts import logging_news, record_plan
from flows.errors import PlanStoppedError
from flows.futures import open_futures
from flows.handover import hand_back
from flows.run_names import name_plan, rename_run
from tasks.common.results import PlanResult
from tasks.run.alerts import alerting, load_watched, name_week
from tasks.run.draft import Draft
from tasks.run.guard import set_guard
from tasks.run.outcome import Outcome, conclude, unchanged_run_id
from tasks.settings.given import with_routes


@flow(name="plan", flow_run_name=name_plan, persist_result=False)
def plan(
    project: str = ".",
    week: str | None = "next",
    scenario: str | None = None,
    force: bool = False,
    keep: str | None = None,
    overrides: list[str] | None = None,
    routes: str | None = None,
    fill: bool = False,
) -> PlanResult:
    """Plan a week's deliveries. `last`, `this` and `next` count from the scheduled time."""
    now = flow_run.scheduled_start_time
    with logging_news():
        settings = load_watched(project, with_routes(overrides, routes, fill=fill), scenario)
        with alerting(settings, name_week(settings, week, now), scenario):
            opened = prefect_tasks.ingest(unwalked(settings))
            week = opened.week(week, keep, now=now)
            rename_run(week, scenario)
            outcome = _settle(prefect_tasks.demand(unwalked(opened), week, scenario, keep), force)
    record_plan(outcome)
    hand_back(outcome)
    if outcome.result.is_held or outcome.mirror_fault:
        raise PlanStoppedError(outcome)
    return outcome.result


def _settle(draft: Draft, force: bool) -> Outcome:
    settings, warehouse = draft.project.settings, draft.project.warehouse
    if not force and (run_id := unchanged_run_id(draft)):
        return conclude(draft, run_id)
    guard = set_guard(warehouse, settings)
    with warehouse.pinning(draft.kept_run_id):
        with open_futures(settings.execution, is_guarded=not force) as futures:
            futures.start(draft, alone=True)
            (week,) = futures.collect()
        if week.error:
            raise week.error
        return conclude(draft, week.run_id, guard)
