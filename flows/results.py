"""Keep count of a backfill's weeks, and say how each ended."""

from collections.abc import Iterator
from contextlib import contextmanager

from prefect import get_run_logger

from flows.futures import Week
from tasks.common.errors import describe_fault
from tasks.common.progress import listener
from tasks.common.results import BackfillResult
from tasks.common.wording import counted
from tasks.run.guard import Guard, size_of


class BackfillResults:
    def __init__(self, week_count: int, guard: Guard) -> None:
        self._guard = guard
        self.result = BackfillResult()
        self._week_count = week_count

    @contextmanager
    def guarding(self, week: str) -> Iterator[None]:
        """A fault inside fails this week, and the backfill goes on."""
        try:
            yield
        except Exception as error:
            self._fail(week, error)

    def skip(self, week: str) -> None:
        self.result.unchanged.append(week)
        self._advance()

    def count(self, ended: list[Week]) -> None:
        for week in ended:
            if week.error:
                self._fail(week.draft.week, week.error)
            else:
                self._succeed(week)

    def _succeed(self, week: Week) -> None:
        self.result.planned[week.draft.week] = week.run_id
        for warning in self._guard.warnings(week.draft.week, size_of(self._guard.warehouse, week.run_id)):
            listener().say(f"Warning: {warning}")
        left_out = week.draft.demand.unplaced + [row for _, plan in week.planned for row in plan.unplanned]
        if left_out:
            self.result.unplanned[week.draft.week] = len({row.order_id for row in left_out})
        if broken := sum(len(plan.violations) for _, plan in week.planned):
            self.result.violations[week.draft.week] = broken
        self._advance()

    def _fail(self, week: str, error: Exception) -> None:
        self.result.failed[week] = describe_fault(error)
        get_run_logger().error("%s failed", week, exc_info=error)
        listener().say(f"{week} failed: {self.result.failed[week]}")
        self._advance()

    def _advance(self) -> None:
        done = len(self.result.planned) + len(self.result.unchanged) + len(self.result.failed)
        listener().advance(f"Backfilling {counted(self._week_count, 'week')}", done / self._week_count)
