"""Read a published run back as a result."""

from collections import Counter, defaultdict
from dataclasses import fields
from typing import Any

from tasks.common.results import Change, DepotResult, PlanResult, Totals
from tasks.run.draft import Draft
from tasks.warehouse.rows import Delivery, Unplanned
from tasks.warehouse.store import Warehouse
from tasks.warehouse.tables import to_rows

_UNDATED = "The orders have no date column, so all of them count as this week's."


def summarise(draft: Draft, run_id: str, *, unchanged: bool) -> PlanResult:
    warehouse = draft.project.warehouse
    depots = warehouse.read_table(run_id, "kpi_depot").sort_by("depot_id").to_pylist()
    unplanned = to_rows(Unplanned, warehouse.read_table(run_id, "unplanned"))
    left_out = {(row.reason, row.order_id) for row in unplanned}
    return PlanResult(
        **_totals(warehouse.read_table(run_id, "kpi_week").to_pylist()[0]),
        run_id=run_id,
        week=draft.week,
        scenario=draft.scenario,
        unchanged=unchanged,
        depots=tuple(DepotResult(**_totals(row), depot_id=row["depot_id"]) for row in depots),
        unplanned=dict(Counter(reason for reason, _ in sorted(left_out))),
        problem_count=len(draft.demand.problems),
        changes=_changes(warehouse, draft.kept_run_id, run_id) if draft.kept_run_id else None,
        notes=draft.project.source.notes + (() if draft.project.book.weeks else (_UNDATED,)),
    )


def _totals(kpis: dict[str, Any]) -> dict[str, Any]:
    return {field.name: kpis[field.name] for field in fields(Totals)}


def _changes(warehouse: Warehouse, kept_run_id: str, run_id: str) -> tuple[Change, ...]:
    before, after = _rides(warehouse, kept_run_id), _rides(warehouse, run_id)
    return tuple(
        Change(order_id=key[0], dealer_id=key[1], before=before[key], after=after[key])
        for key in sorted(before.keys() | after.keys())
        if before[key] != after[key]
    )


def _rides(warehouse: Warehouse, run_id: str) -> dict[tuple[str, str], dict[str, float]]:
    """For each order and its dealer, the quantity on each route."""
    rides: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for row in to_rows(Delivery, warehouse.read_table(run_id, "deliveries")):
        routes = rides[row.order_id, row.dealer_id]
        routes[row.route_id] = routes.get(row.route_id, 0) + row.quantity
    return rides
