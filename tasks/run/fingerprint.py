"""The `input_hash`: all that decides a week's plan, and nothing else.

Nulls and defaults are left out, so that a release that adds a column or a setting replans nothing.
"""

import hashlib
import json
from collections.abc import Iterable
from typing import Any, NamedTuple

from tasks.common.weeks import monday_of
from tasks.demand.book import DepotDemand, WeekDemand
from tasks.demand.given.routes import GivenDemand, GivenRoute
from tasks.settings import Settings


def input_hash(demand: WeekDemand, network_ids: list[str], settings: Settings) -> str:
    content = {
        "week": demand.week,
        "orders": _facts(demand.orders, ignoring=()),
        "unplaced": [(row.order_id, row.reason) for row in demand.unplaced],
        "depots": list(map(_depot_facts, demand.by_depot)),
        "networks": network_ids,
        "settings": _deciding_settings(settings) | _switched_on(settings, demand.week),
    }
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()[:32]


def _depot_facts(depot: DepotDemand) -> list[Any]:
    facts = [_facts(rows) for rows in ([depot.depot], depot.dealers, depot.vehicles, depot.bans)]
    facts += [_facts(depot.hours)] if depot.hours else []
    return [*facts, list(map(_route_facts, depot.routes))] if isinstance(depot, GivenDemand) else facts


def _route_facts(route: GivenRoute) -> dict[str, Any]:
    """As it was understood, so that its file may be renamed, or have other rows between its own."""
    stops = [
        (
            stop.dealer_id,
            stop.is_placed,
            sorted((row.order_id, bool(row.is_return), amount) for row, amount in stop.goods.items()),
        )
        for stop in route.stops
    ]
    return vars(route) | {"stops": stops}


def _facts(rows: Iterable[NamedTuple], ignoring: tuple[str, ...] = ("name", "depot_id")) -> list[Any]:
    cells = (row._asdict().items() for row in rows)
    return [{key: value for key, value in row if value is not None and key not in ignoring} for row in cells]


def _deciding_settings(settings: Settings) -> dict[str, Any]:
    """The rest of `[fleet]` is in the vehicles, and `[network]` in the networks' ids."""
    solver = {"method", "seed", "iterations", "seconds", settings.solver.method.replace("-", "_")}
    deciding: dict[str, Any] = {
        "fleet": {"service_min", "service_min_per_unit"},
        "plan": {"horizon", "one_product_per_truck", "split", "min_split_load", "returns"},
        "solver": solver,
    }
    sections = settings.model_dump(mode="json", include=deciding, exclude_defaults=True)
    return {name: section for name, section in sections.items() if section}


def _switched_on(settings: Settings, week: str) -> dict[str, Any]:
    """The tables that count even when empty. Holidays count only in the weeks that they touch."""
    tables: dict[str, Any] = {}
    if timetable := settings.timetable:
        limits = timetable.model_dump(exclude={"holidays", "closed", "driver_rules"}, exclude_defaults=True)
        tables["timetable"] = limits | {"closed": timetable.days_closed(monday_of(week))}
    if settings.carrier:
        tables["carrier"] = settings.carrier.model_dump(exclude_defaults=True)
    if settings.routes:
        tables["routes"] = {"fill": settings.routes.fill}
    return tables
