"""Read a published run back as a result."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import MISSING, fields
from typing import Any

from tasks.common.results import BrokenRule, DepotResult, PlanResult, Totals
from tasks.run.changes import difference, order_changes
from tasks.run.draft import Draft
from tasks.warehouse.rows import InputProblem, Unplanned
from tasks.warehouse.store import Warehouse
from tasks.warehouse.tables import to_rows

_PROBLEMS_SHOWN = 3
_UNDATED = "The orders have no date column, so all of them count as this week's."


def summarise(draft: Draft, run_id: str, *, unchanged: bool) -> PlanResult:
    warehouse = draft.project.warehouse
    depots = warehouse.read_table(run_id, "kpi_depot").sort_by("depot_id").to_pylist()
    unplanned = to_rows(Unplanned, warehouse.read_table(run_id, "unplanned"))
    left_out = {(row.reason, row.order_id, bool(row.is_return)) for row in unplanned}
    is_given = bool(warehouse.read_table(run_id, "runs")["is_given"][0].as_py())
    problems = draft.demand.problems
    if is_given and not unchanged:  # some show only once the routes are timed
        problems = to_rows(InputProblem, warehouse.read_table(run_id, "input_problems"))
    plan_before = _plan_before(warehouse, run_id) if is_given else None
    earlier = plan_before or draft.kept_run_id
    return PlanResult(
        **_totals(warehouse.read_table(run_id, "kpi_week").to_pylist()[0]),
        run_id=run_id,
        week=draft.week,
        scenario=draft.scenario,
        unchanged=unchanged,
        depots=tuple(DepotResult(**_totals(row), depot_id=row["depot_id"]) for row in depots),
        unplanned=dict(Counter(reason for reason, *_ in sorted(left_out))),
        problem_count=len(problems),
        problems=_some_problems(problems),
        is_given=is_given,
        changes=order_changes(warehouse, earlier, run_id) if earlier else None,
        difference=difference(warehouse, plan_before, run_id) if plan_before else None,
        violations=tuple(BrokenRule(**row) for row in warehouse.read_table(run_id, "violations").to_pylist()),
        notes=draft.project.source.notes + (() if draft.project.book.weeks else (_UNDATED,)),
    )


def _totals(kpis: dict[str, Any]) -> dict[str, Any]:
    """A measure that an older release did not store has its default."""
    return {
        field.name: kpis[field.name]
        for field in fields(Totals)
        if kpis[field.name] is not None or field.default is MISSING
    }


def _some_problems(problems: Sequence[InputProblem]) -> tuple[str, ...]:
    """A column that is not read may be a rule that the plan ignores, which matters more than any one cell."""
    kinds: dict[tuple[str, str | None], str] = {}
    for row in sorted(problems, key=lambda row: "is not read" not in row.message):
        where = [row.file_name, row.row_number and f"row {row.row_number}", row.column_name]
        kinds.setdefault(
            (row.file_name, row.column_name), f"{', '.join(map(str, filter(None, where)))}: {row.message}"
        )
    return tuple(kinds.values())[:_PROBLEMS_SHOWN]


def _plan_before(warehouse: Warehouse, run_id: str) -> str | None:
    return next(iter(warehouse.look_up("plan_before", {"run_id": run_id})["run_id"].to_pylist()), None)
