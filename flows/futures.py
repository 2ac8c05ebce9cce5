"""Runs each depot's chain, network -> solve -> audit, and publishes each week whose depots are all done.

Only solving goes to the workers. The rest needs the warehouse or must not trust them, and runs in the flow's
own process while they work.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple, cast

from prefect.futures import PrefectWrappedFuture
from prefect.task_runners import TaskRunner

from flows import prefect_tasks
from flows.annotations import unwalked
from flows.task_runners import open_task_runner
from tasks.common.errors import MilkrunError, describe_fault
from tasks.common.progress import listener
from tasks.demand.book import DepotDemand
from tasks.routing.job import DepotPlan
from tasks.run.draft import Draft
from tasks.run.publish import Planned
from tasks.settings.model import ExecutionSettings

Solving = PrefectWrappedFuture[list[DepotPlan], Any]

SMALL_DEPOT_DEALERS = 50
"""Prefect spends longer on a chain's three tasks than the solver spends on most depots below this size."""


@dataclass(eq=False)
class Week:
    """A week whose depots are with the workers. It ends with either `run_id` or `error`."""

    draft: Draft
    planned: list[Planned] = field(default_factory=list)
    run_id: str = ""
    error: Exception | None = None


class Chain(NamedTuple):
    week: Week
    label: str
    errand: prefect_tasks.Errand


class WeekFutures:
    def __init__(self, runner: TaskRunner[Any], workers: int, *, is_guarded: bool) -> None:
        self._is_guarded = is_guarded
        self.workers = workers
        self._runner = runner
        self._solving: dict[Solving, Chain] = {}
        self._solved: SimpleQueue[Solving] = SimpleQueue()
        self._ended: list[Week] = []

    def start(self, draft: Draft, *, alone: bool) -> None:
        """Hand out the week's depots, largest first.

        A week that is `alone` shares the idle workers among its depots. One of many puts its small depots
        on one chain.
        """
        week, depots = Week(draft), draft.demand.by_depot
        threads = max(1, self.workers // max(len(depots), 1)) if alone else 1
        with self._guarding(week):
            for name, group in _groups(depots, joining_below=0 if alone else SMALL_DEPOT_DEALERS):
                label = f"{draft.week} {name}"
                errand = prefect_tasks.network(label, unwalked(draft), unwalked(group), threads)
                self._submit(Chain(week, label, errand))
            self._publish_if_whole(week)

    def collect(self, leaving: int = 0) -> list[Week]:
        """Work until at most `leaving` chains are still with the workers; return the weeks that ended."""
        while len(self._solving) > leaving or not self._solved.empty():
            try:
                future = self._solved.get(timeout=0.5)  # An endless wait would not hear Ctrl-C on Windows.
            except Empty:
                continue
            if future in self._solving:
                self._audit(future, self._solving.pop(future))
        ended, self._ended = self._ended, []
        return ended

    def abandon(self, only: Week | None = None) -> None:
        """Stop solving for one week, or for all."""
        for future, chain in list(self._solving.items()):
            if only in (None, chain.week):
                chain.errand.is_called_off = True
                future.wrapped_future.cancel()
                del self._solving[future]

    def _submit(self, chain: Chain) -> None:
        parameters = {"label": chain.label, "errand": chain.errand}
        future = cast(Solving, self._runner.submit(prefect_tasks.solve, parameters))
        self._solving[future] = chain
        future.add_done_callback(lambda _: self._solved.put(future))

    def _audit(self, future: Solving, chain: Chain) -> None:
        with self._guarding(chain.week):
            planned = list(zip(chain.errand.jobs, _plans_of(future), strict=True))
            prefect_tasks.audit(chain.label, unwalked(planned))
            chain.week.planned.extend(planned)
            self._publish_if_whole(chain.week)

    def _publish_if_whole(self, week: Week) -> None:
        draft = week.draft
        done, depots = len(week.planned), len(draft.demand.by_depot)
        listener().advance(f"Planning {draft.week}", done / (depots + 1))
        if done == depots:
            week.run_id = prefect_tasks.publish(
                draft.week, unwalked(draft), unwalked(week.planned), self._is_guarded
            )
            self._end(week)

    @contextmanager
    def _guarding(self, week: Week) -> Iterator[None]:
        """Any fault ends its own week, with nothing published, and no other."""
        try:
            yield
        except Exception as error:
            week.error = error
            self.abandon(week)
            self._end(week)

    def _end(self, week: Week) -> None:
        listener().advance(f"Planning {week.draft.week}", 1)
        self._ended.append(week)


def _plans_of(future: Solving) -> list[DepotPlan]:
    """A task's own fault is in its state. The runner's future raises only if the task could not be run."""
    try:
        future.wrapped_future.result()
    except Exception as error:
        raise MilkrunError(f"The workers could not run a task. {describe_fault(error)}") from error
    return future.result()


def _groups(depots: list[DepotDemand], joining_below: int) -> list[tuple[str, list[DepotDemand]]]:
    """The name and the depots of each chain."""
    small = [depot for depot in depots if len(depot.dealers) < joining_below]
    joined = [(f"{len(small)} small depots", small)] if len(small) > 1 else []
    apart = [depot for depot in depots if len(depot.dealers) >= joining_below or not joined]
    return [(depot.depot.depot_id, [depot]) for depot in apart] + joined


@contextmanager
def open_futures(execution: ExecutionSettings, *, is_guarded: bool) -> Iterator[WeekFutures]:
    with open_task_runner(execution) as (runner, workers):
        futures = WeekFutures(runner, workers, is_guarded=is_guarded)
        try:
            yield futures
        finally:
            futures.abandon()
