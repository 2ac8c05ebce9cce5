"""The summary tables that Prefect's UI shows beside a run."""

from dataclasses import asdict
from typing import Any

from prefect.artifacts import create_table_artifact

from tasks.results import BackfillResult, PlanResult


def record_plan(result: PlanResult) -> None:
    rows = [{"depot_id": depot.depot_id} | _rounded(asdict(depot)) for depot in result.depots]
    verb = "is unchanged since" if result.unchanged else "was published as"
    description = f"{result.week} {verb} `{result.run_id}`."
    create_table_artifact(rows, key=f"plan-{result.week.lower()}", description=description)


def record_backfill(result: BackfillResult) -> None:
    rows = [{"week": week, "outcome": "planned", "detail": run} for week, run in result.planned.items()]
    rows += [{"week": week, "outcome": "unchanged", "detail": ""} for week in result.unchanged]
    rows += [{"week": week, "outcome": "failed", "detail": fault} for week, fault in result.failed.items()]
    create_table_artifact(sorted(rows, key=lambda row: row["week"]), key="backfill")


def _rounded(row: dict[str, Any]) -> dict[str, Any]:
    return {name: round(value, 3) if isinstance(value, float) else value for name, value in row.items()}
