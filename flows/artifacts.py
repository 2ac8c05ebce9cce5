"""What a flow run leaves in Prefect: a summary table, and a line or two in its log."""

from contextlib import AbstractContextManager
from dataclasses import asdict
from typing import Any

from prefect import get_run_logger
from prefect.artifacts import create_table_artifact

from tasks.common.progress import Listener, listener, reporting_to
from tasks.common.results import BackfillResult
from tasks.common.wording import counted
from tasks.run.outcome import Outcome


class _Logging(Listener):
    """Also writes what is said into the flow run's log, where a scheduled run is read."""

    def __init__(self, console: Listener) -> None:
        self._console, self._logger = console, get_run_logger()

    def say(self, sentence: str) -> None:
        self._logger.warning("%s", sentence)
        self._console.say(sentence)

    def advance(self, work: str, share_done: float) -> None:
        self._console.advance(work, share_done)


def logging_news() -> AbstractContextManager[None]:
    return reporting_to(_Logging(listener()))


def record_plan(ended: Outcome) -> None:
    result = ended.result
    verb = "is unchanged since" if result.unchanged else "is published as"
    outcome = f"{result.week} {verb} run {result.run_id}."
    rows = [{"depot_id": depot.depot_id} | _rounded(asdict(depot)) for depot in result.depots]
    create_table_artifact(rows, key=f"plan-{result.week.lower()}", description=outcome)
    get_run_logger().info(outcome)
    for warning in filter(None, [*result.warnings, ended.notice]):
        get_run_logger().warning("%s", warning)
    _warn_of(sum(result.unplanned.values()), "unplanned order", "history.unplanned")
    _warn_of(result.problem_count, "input problem", "milkrun check")


def record_backfill(result: BackfillResult) -> None:
    rows = [{"week": week, "outcome": "planned", "detail": run} for week, run in result.planned.items()]
    rows += [{"week": week, "outcome": "unchanged", "detail": ""} for week in result.unchanged]
    rows += [{"week": week, "outcome": "failed", "detail": fault} for week, fault in result.failed.items()]
    create_table_artifact(sorted(rows, key=lambda row: row["week"]), key="backfill")
    _warn_of(sum(result.unplanned.values()), "unplanned order", "history.unplanned")


def _warn_of(count: int, noun: str, where: str) -> None:
    if count:
        get_run_logger().warning("%s: see `%s`.", counted(count, noun), where)


def _rounded(row: dict[str, Any]) -> dict[str, Any]:
    return {name: round(value, 3) if isinstance(value, float) else value for name, value in row.items()}
