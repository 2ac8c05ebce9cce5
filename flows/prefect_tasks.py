"""The stages as Prefect tasks.

A `label` names the task run. The steps of a chain take a list of depots, which mostly holds one.
"""

from collections.abc import Callable, Sequence
from typing import Any, ParamSpec, TypeVar

from prefect import State, Task, task
from prefect.cache_policies import NO_CACHE

from flows.calling_off import watch_dask_task
from flows.handover import handed_project
from tasks.audit import audit as audit_plan
from tasks.common.errors import MilkrunError, PassingError
from tasks.common.progress import listener
from tasks.demand.book import DepotDemand
from tasks.routing.given.depot import plan_depot
from tasks.routing.job import DepotJob, DepotPlan
from tasks.run.draft import Draft, draft_week
from tasks.run.project import Project, open_project
from tasks.run.publish import Planned, publish_run
from tasks.settings import Settings

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

RETRY_DELAYS_SECONDS = [2.0, 8.0]


class Errand:
    """Jobs on their way to a worker. Neither Prefect nor Dask looks inside; Dask would unwrap a `quote`."""

    def __init__(self, jobs: list[DepotJob]) -> None:
        self.jobs = jobs
        self.is_called_off = False
        """Ends the solve on a thread. A Dask worker has only a copy, and watches its task instead."""


def _is_passing(_task: Any, _run: Any, state: State[Any]) -> bool:
    is_passing = isinstance(state.data, PassingError | ConnectionError | TimeoutError)
    if is_passing:
        listener().say(f"{state.data} Trying again.")
    return is_passing


def _step(run_name: str) -> Callable[[Callable[Arguments, Result]], Task[Arguments, Result]]:
    return task(
        task_run_name=run_name,
        cache_policy=NO_CACHE,
        persist_result=False,
        retries=len(RETRY_DELAYS_SECONDS),
        retry_delay_seconds=RETRY_DELAYS_SECONDS,
        retry_condition_fn=_is_passing,
    )


@_step("ingest")
def ingest(settings: Settings) -> Project:
    return handed_project() or open_project(settings)


@_step("demand {week}")
def demand(project: Project, week: str, scenario: str | None, keep: str | None) -> Draft:
    return draft_week(project, week, scenario, keep)


@_step("network {label}")
def network(label: str, draft: Draft, depots: list[DepotDemand], threads: int) -> Errand:
    return Errand([draft.job(depot, threads) for depot in depots])


@_step("solve {label}")
def solve(label: str, errand: Errand) -> list[DepotPlan]:
    is_cancelled = watch_dask_task()

    def on_progress(share_done: float) -> None:
        if errand.is_called_off or is_cancelled():
            raise MilkrunError("Stopped, because the week will not be published.")
        listener().advance(f"Solving {label}", min(share_done, 0.99))

    try:
        on_progress(0)
        return [plan_depot(job, on_progress) for job in errand.jobs]
    finally:
        listener().advance(f"Solving {label}", 1)


@_step("audit {label}")
def audit(label: str, planned: Sequence[Planned]) -> None:
    for job, plan in planned:
        audit_plan(job, plan)


@_step("publish {label}")
def publish(label: str, draft: Draft, planned: Sequence[Planned], is_guarded: bool) -> str:
    return publish_run(draft, planned, is_guarded=is_guarded)
