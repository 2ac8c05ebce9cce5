"""Plan one week."""

from prefect import flow
from prefect.runtime import flow_run

from flows import prefect_tasks
from flows.annotations import unwalked
from flows.artifacts import record_plan
from flows.futures import open_futures
from flows.run_names import name_plan, rename_run
from tasks.common.results import PlanResult
from tasks.run.draft import Draft
from tasks.run.summary import summarise
from tasks.settings import load_settings


@flow(name="plan", flow_run_name=name_plan, persist_result=False)
def plan(
    project: str = ".",
    week: str | None = "next",
    scenario: str | None = None,
    force: bool = False,
    keep: str | None = None,
    overrides: list[str] | None = None,
) -> PlanResult:
    """Plan a week's deliveries. `last`, `this` and `next` count from the scheduled time."""
    opened = prefect_tasks.ingest(unwalked(load_settings(project, overrides or ())))
    week = opened.week(week, keep, now=flow_run.scheduled_start_time)
    rename_run(week, scenario)
    draft = prefect_tasks.demand(unwalked(opened), week, scenario, keep)
    latest = opened.warehouse.latest_runs(draft.scenario).get(week)
    if latest and draft.repeats(latest) and not force:
        result = summarise(draft, latest.run_id, unchanged=True)
    else:
        result = summarise(draft, _solve_and_publish(draft), unchanged=False)
    record_plan(result)
    return result


def _solve_and_publish(draft: Draft) -> str:
    with open_futures(draft.project.settings.execution) as futures:
        futures.start(draft, alone=True)
        (week,) = futures.collect()
    if week.error:
        raise week.error
    return week.run_id
