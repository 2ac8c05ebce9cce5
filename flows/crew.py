"""Runs each depot's chain, network -> solve -> audit, and publishes each week whose depots are all done.

Only solving goes to the workers. The rest needs the warehouse or must not trust them, and runs in the flow's
own process while they work.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from typing import Any, cast

from prefect.futures import PrefectWrappedFuture
from prefect.task_runners import TaskRunner

from flows.arguments import unwalked
from flows.runner import open_runner
from tasks import steps
from tasks.demand import DepotDemand
from tasks.progress import listener
from tasks.routing import DepotJob, DepotPlan
from tasks.run.draft import Draft
from tasks.run.publish import Planned
from tasks.settings.model import ExecutionSettings

Solving = PrefectWrappedFuture[DepotPlan, Any]


@dataclass(eq=False)
class Week:
    """A week in the crew's hands. It ends with either `run_id` or `error`."""

    draft: Draft
    planned: list[Planned] = field(default_factory=list)
    run_id: str = ""
    error: Exception | None = None

    def label(self, depot: DepotDemand) -> str:
        return f"{self.draft.week} {depot.depot.depot_id}"


class Crew:
    def __init__(self, runner: TaskRunner[Any], workers: int) -> None:
        self.workers = workers
        self._runner = runner
        self._solving: dict[Solving, tuple[Week, steps.Errand]] = {}
        self._solved: SimpleQueue[Solving] = SimpleQueue()
        self._ended: list[Week] = []

    def start(self, draft: Draft, *, alone: bool) -> None:
        """Hand out the week's depots, largest first. A week that is `alone` shares out the idle workers."""
        week, depots = Week(draft), draft.demand.by_depot
        threads = max(1, self.workers // max(len(depots), 1)) if alone else 1
        with self._guarding(week):
            for depot in depots:
                job = steps.network(week.label(depot), unwalked(draft), unwalked(depot), threads)
                self._submit(week, job)
            self._publish_if_whole(week)

    def collect(self, leaving: int = 0) -> list[Week]:
        """Work until at most `leaving` depots are still with the workers; return the weeks that ended."""
        while len(self._solving) > leaving or not self._solved.empty():
            try:
                future = self._solved.get(timeout=0.5)  # An endless wait would not hear Ctrl-C on Windows.
            except Empty:
                continue
            if future in self._solving:
                week, errand = self._solving.pop(future)
                self._audit(future, week, errand.job)
        ended, self._ended = self._ended, []
        return ended

    def abandon(self, only: Week | None = None) -> None:
        """Stop solving for one week, or for all."""
        for future, (week, errand) in list(self._solving.items()):
            if only in (None, week):
                errand.is_called_off = True
                future.wrapped_future.cancel()
                del self._solving[future]

    def _submit(self, week: Week, job: DepotJob) -> None:
        errand = steps.Errand(job)
        arguments = {"label": week.label(job.demand), "errand": errand}
        future = cast(Solving, self._runner.submit(steps.solve, arguments))
        self._solving[future] = week, errand
        future.add_done_callback(lambda _: self._solved.put(future))

    def _audit(self, future: Solving, week: Week, job: DepotJob) -> None:
        with self._guarding(week):
            plan = future.result()
            steps.audit(week.label(job.demand), unwalked(job), unwalked(plan))
            week.planned.append((job, plan))
            self._publish_if_whole(week)

    def _publish_if_whole(self, week: Week) -> None:
        draft = week.draft
        done, depots = len(week.planned), len(draft.demand.by_depot)
        listener().advance(f"Planning {draft.week}", done / (depots + 1))
        if done == depots:
            week.run_id = steps.publish(draft.week, unwalked(draft), unwalked(week.planned))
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


@contextmanager
def open_crew(execution: ExecutionSettings) -> Iterator[Crew]:
    with open_runner(execution) as (runner, workers):
        crew = Crew(runner, workers)
        try:
            yield crew
        finally:
            crew.abandon()
