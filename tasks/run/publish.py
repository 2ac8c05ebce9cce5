"""Gather a week's audited depots into one run and put it in the warehouse."""

import secrets
from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any

from tasks.network import Source
from tasks.routing.given.costing import GivenPlan
from tasks.routing.job import DepotJob, DepotPlan
from tasks.run.draft import Draft
from tasks.run.guard import Size, set_guard
from tasks.warehouse.locks import sharing
from tasks.warehouse.rows import RouteLine, Run
from tasks.warehouse.tables import to_table

Planned = tuple[DepotJob, DepotPlan]


def publish_run(draft: Draft, planned: Sequence[Planned], *, is_guarded: bool = True) -> str:
    """Returns the new run's id."""
    records = _records(draft, sorted(planned, key=lambda pair: pair[0].demand.depot.depot_id))
    tables = {name: to_table(name, rows) for name, rows in records.items()}
    warehouse = draft.project.warehouse
    with sharing(warehouse.path):  # A network that is there now must stay until the run uses it.
        new = [job.network for job, _ in planned if not warehouse.has_network(job.network.network_id)]
        networks = {network.network_id: network.tables() for network in new}
        run = _run(draft, is_held=is_guarded and _is_held(draft, records))
        run_id = f"{draft.week}-{run.created_at:%Y%m%dT%H%M%S}-{secrets.token_hex(3)}"
        warehouse.publish(run_id, draft.week, tables | {"runs": to_table("runs", [run])}, networks)
    return run_id


def _is_held(draft: Draft, records: dict[str, list[Any]]) -> bool:
    project = draft.project
    if draft.scenario or not project.settings.guard:
        return False
    size = Size(*(sum(row.quantity for row in records[name]) for name in ("orders", "deliveries")))
    return bool(set_guard(project.warehouse, project.settings).warnings(draft.week, size))


def _records(draft: Draft, planned: Sequence[Planned]) -> dict[str, list[Any]]:
    demand, plans = draft.demand, [plan for _, plan in planned]
    return {
        "depots": demand.depots,
        "dealers": demand.dealers,
        "products": demand.products,
        "orders": [row for row in demand.orders if not row.is_return],
        "returns": [row for row in demand.orders if row.is_return],
        "hours": sorted({row for job, _ in planned for row in job.demand.hours}, key=str),
        "vehicles": [row for job, _ in planned for row in job.demand.vehicles],
        "bans": sorted({row for job, _ in planned for row in job.demand.bans}, key=str),
        "input_problems": demand.problems
        + [row for plan in plans if isinstance(plan, GivenPlan) for row in plan.problems],
        "routes": [row for plan in plans for row in plan.routes],
        "stops": [row for plan in plans for row in plan.stops],
        "deliveries": [row for plan in plans for row in plan.deliveries],
        "collections": [row for plan in plans for row in plan.collections],
        "timeline": [row for plan in plans for row in plan.timeline],
        "violations": [row for plan in plans for row in plan.violations],
        "unplanned": demand.unplaced + [row for plan in plans for row in plan.unplanned],
        "solves": [row for plan in plans for row in plan.solves],
        "route_lines": [row for pair in planned for row in _route_lines(*pair, draft.project.source)],
    }


def _route_lines(job: DepotJob, plan: DepotPlan, source: Source) -> list[RouteLine]:
    node_of = {dealer_id: node for node, dealer_id in enumerate(job.network.sites.dealer_ids, 1)}
    nodes = defaultdict(list)
    for stop in plan.stops:
        nodes[stop.route_id].append(node_of[stop.dealer_id])
    lines = source.trace(job.network.sites, list(nodes.values()))
    return [RouteLine(job.demand.depot.depot_id, *pair) for pair in zip(nodes, lines, strict=True)]


def _run(draft: Draft, *, is_held: bool) -> Run:
    settings = draft.project.settings
    return Run(
        scenario=draft.scenario,
        created_at=datetime.now(UTC),
        method=settings.solver.method,
        seed=settings.solver.seed,
        settings=settings.model_dump_json(by_alias=True, exclude_none=True),
        input_hash=draft.input_hash,
        version=version("milkrun"),
        kept_run_id=draft.kept_run_id,
        is_held=is_held,
        is_given=settings.routes is not None,
    )
