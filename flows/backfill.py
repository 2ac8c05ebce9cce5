"""Plan every week of a range that is not planned yet, or has changed."""

from prefect import flow
from prefect.runtime import flow_run

from flows import prefect_tasks
from flows.annotations import unwalked
from flows.artifacts import record_backfill
from flows.futures import open_futures
from flows.results import BackfillResults
from flows.run_names import name_backfill
from tasks.common.errors import MilkrunError
from tasks.common.results import BackfillResult
from tasks.run.draft import draft_week
from tasks.settings import load_settings

CHAINS_AHEAD_PER_WORKER = 4
"""Enough waiting work that no worker idles while a week is published, and little enough to hold in memory."""


class WeeksFailedError(MilkrunError):
    """Fails the flow run, once every other week is done."""

    def __init__(self, result: BackfillResult) -> None:
        super().__init__(result)  # Prefect pickles the error, and unpickling passes these arguments again.
        self.result = result

    def __str__(self) -> str:
        return f"These weeks failed: {', '.join(sorted(self.result.failed))}."


@flow(name="backfill", flow_run_name=name_backfill, persist_result=False)
def backfill(
    project: str = ".",
    start: str | None = None,
    end: str | None = None,
    scenario: str | None = None,
    force: bool = False,
    overrides: list[str] | None = None,
) -> BackfillResult:
    """Plan the weeks from `start` to `end` (by default all that have orders), skipping the unchanged."""
    opened = prefect_tasks.ingest(unwalked(load_settings(project, overrides or ())))
    weeks = opened.weeks(start, end, now=flow_run.scheduled_start_time)
    latest = {} if force else opened.warehouse.latest_runs(scenario or None)
    results = BackfillResults(len(weeks))
    with open_futures(opened.settings.execution) as futures:
        for week in weeks:
            with results.guarding(week):
                draft = draft_week(opened, week, scenario)
                if draft.repeats(latest.get(week)):
                    results.skip(week)
                else:
                    futures.start(draft, alone=len(weeks) == 1)
            results.count(futures.collect(leaving=CHAINS_AHEAD_PER_WORKER * futures.workers))
        results.count(futures.collect())
    record_backfill(results.result)
    if results.result.failed:
        raise WeeksFailedError(results.result)
    return results.result
