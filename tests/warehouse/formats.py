"""The kept warehouses: for each format, a synthetic project, its runs, and what the views showed of them.

The first release of a format runs `python -m tests.warehouse.formats`. No later one makes that file afresh.
"""

import json
import shutil
import tomllib
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from tasks.settings import Settings
from tasks.warehouse.layout import FORMAT
from tests.projects import dealers, order, plan_directly, write_project, write_table

FOLDER = Path(__file__).parent
SHOWN = "views.json"

_SETTINGS = """
warehouse = "warehouse"
fleet = { service_min = 10, cost_per_km = 0.5, cost_per_hour = 20 }
plan = { horizon = "day", returns = "mixed" }
timetable = { driver_rules = "eu", max_nights = 1, reload_min = 15 }
carrier = { fixed_cost = 5000 }
solver = { iterations = 200 }
"""
_HOURS = [("08:00", "12:00"), ("14:00", "18:00")]
_VIEWS = "select schema_name || '.' || view_name from duckdb_views() where not internal order by 1"
_DERIVED = shutil.ignore_patterns("milkrun.duckdb", "0-blank*", ".*")


def view_names(session):
    return [name for (name,) in session.sql(_VIEWS).fetchall()]


def shown(session, view, columns="*"):
    """A view's column types and its sorted rows, as JSON holds them."""
    answer = session.sql(f"select {columns} from {view} order by all")
    rows = [[_plain(value) for value in row] for row in answer.fetchall()]
    return {"types": dict(zip(answer.columns, map(str, answer.types), strict=True)), "rows": rows}


def _plain(value):
    if isinstance(value, bytes):
        return value.hex()
    return value.isoformat() if hasattr(value, "isoformat") else value


def _write_project(folder):
    """Gives every table a row: `o3` exceeds a truck, `o5` is unplanned, `o6` an input problem, `o7` a
    return and `o8` a shipment. The driven route is overloaded.
    """
    sites = dealers(4, service_min=5, opens="08:00", closes="18:00")
    week = [("o1", "a", 2), ("o2", "b", 1.5), ("o3", "c", 13), ("o5", "nobody", 2), ("o6", "a", "some")]
    week += [("o7", "a", -1), ("o8", "d", 1)]
    sites[3]["carrier_cost"] = 1
    driven = [{"route_id": "T1", "dealer_id": dealer_id, "vehicle_type": "van"} for dealer_id in "abc"]
    write_table(folder, "driven", driven)
    write_project(
        folder,
        _SETTINGS,
        depots=[
            {"depot_id": "D", "name": "Depo Ç", "lat": 40, "lon": 33, "opens": "06:00", "closes": "22:00"}
        ],
        dealers=[site | {"name": f"Shop {site['dealer_id']}", "depot_id": "D"} for site in sites],
        products=[{"product_id": "P", "name": "Oven", "depot_id": "D", "unit_load": 1, "unit_volume": 0.5}],
        vehicles=[
            {"vehicle_type": "van", "capacity": 5, "volume": 4, "count": 2, "fixed_cost": 20},
            {"vehicle_type": "lorry", "capacity": 10, "volume": 9, "max_duration_min": 600, "fixed_cost": 50},
        ],
        bans=[{"dealer_id": "a", "vehicle_type": "lorry"}],
        hours=[{"dealer_id": "b", "opens": opens, "closes": closes} for opens, closes in _HOURS],
        orders=[
            order(f"{name}-{date[5:]}", dealer_id, quantity, date=date, product_id="P", priority=1)
            for date in ("2026-02-23", "2026-03-02")
            for name, dealer_id, quantity in week
        ],
    )


def _plan(project):
    """Two weeks, each with a promoted scenario."""
    _plan_week(project, "2026-W09")
    kept = _plan_week(project, "2026-W10").result.run_id
    for result, warehouse in (
        _plan_week(project, "2026-W09", {"routes": {"path": "driven.csv"}}, scenario="driven"),
        _plan_week(project, "2026-W10", scenario="trial", keep=kept),
    ):
        warehouse.promote(result.run_id)
    return warehouse


def _plan_week(project, week, more_settings=None, **options):
    """Paths stay relative, so that no run stores one of this machine."""
    settings = Settings(**tomllib.loads((project / "milkrun.toml").read_text("utf-8")), **more_settings or {})
    with chdir(project), patch("tests.projects.load_settings", return_value=settings):
        return plan_directly(project, week, **options)


if __name__ == "__main__":
    archive = FOLDER / f"format{FORMAT}.zip"
    if archive.exists():
        raise SystemExit(f"{archive} is what a release wrote, and must stay as it is.")
    with TemporaryDirectory() as scratch:
        project, kept = Path(scratch, "project"), Path(scratch, "kept")
        _write_project(project)
        with _plan(project).connect() as session:
            views = {view: shown(session, view) for view in view_names(session)}
        if empty := [view for view, content in views.items() if not content["rows"]]:
            raise SystemExit(f"The project should give every view a row, but not {', '.join(empty)}.")
        (project / SHOWN).write_text(json.dumps(views), "utf-8")
        shutil.make_archive(archive.with_suffix(""), "zip", shutil.copytree(project, kept, ignore=_DERIVED))
