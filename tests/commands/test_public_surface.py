"""The names that releases promise. Add to these lists; never remove from them or rename."""

import dataclasses
import inspect
import re
from pathlib import Path

import pytest
import typer

import milkrun
from milkrun._cli.commands import app
from tasks.settings.explain import dotted_keys
from tasks.settings.model import Settings
from tasks.warehouse import Warehouse

DOCS = "".join(page.read_text("utf-8") for page in (Path(__file__).parents[2] / "docs").glob("*.md"))

PROJECT = "--project --set"
COMMANDS = {
    "init": "",
    "check": f"--all {PROJECT}",
    "plan": f"--week --force --strict --scenario --keep {PROJECT}",
    "backfill": f"--from --to --force --scenario {PROJECT}",
    "serve": PROJECT,
    "sql": f"--format {PROJECT}",
    "report": f"--week --run --out {PROJECT}",
    "export": f"--week --run --out {PROJECT}",
    "compare": PROJECT,
    "promote": PROJECT,
    "solve": "--method --seconds --iterations --seed --threads --vehicles --exact --out --plot --set",
}
FUNCTIONS = {
    "plan": "project week * force strict scenario keep set",
    "backfill": "project start end * force scenario set",
    "connect": "project * set",
    "solve": "path * method seconds iterations seed threads vehicles exact out plot set",
}
TOTALS = "route_count stop_count distance_km cost ordered_quantity planned_quantity unplanned_quantity"
RESULTS = {
    "PlanResult": f"{TOTALS} utilisation saved_share run_id week scenario unchanged depots unplanned "
    "problem_count changes notes",
    "DepotResult": f"{TOTALS} utilisation saved_share depot_id",
    "Change": "order_id dealer_id before after",
    "BackfillResult": "planned unchanged failed",
    "SolveResult": "routes cost iterations",
}
TABLE = "path sheet columns keep defaults units crs encoding decimal day_first"
SETTINGS = {
    "": "warehouse timezone schedule",
    **dict.fromkeys(("depots.", "dealers.", "customers.", "products.", "vehicles.", "bans."), TABLE),
    "orders.": f"{TABLE} layout",
    "fleet.": "capacity volume count max_duration_min service_min service_min_per_unit fixed_cost "
    "cost_per_km cost_per_hour",
    "plan.": "horizon one_product_per_truck depot_choice",
    "network.": "source detour speed_kmh distances.path distances.unit durations.path durations.unit url "
    "path max_snap_m timeout_s map_version",
    "solver.": "method seed iterations seconds detaba voronoi granular taillard taillard-tree tavares",
    "execution.": "runner workers address",
}
RUN_VIEWS = {
    "runs": "scenario is_current created_at method seed settings input_hash version",
    "depots": "depot_id name lat lon opens closes",
    "dealers": "dealer_id kind name lat lon depot_id service_min opens closes",
    "products": "product_id depot_id unit_load unit_volume",
    "orders": "order_id dealer_id product_id depot_id date quantity load volume priority",
    "routes": "depot_id route_id network_id delivery_date vehicle_type stop_count load capacity distance_km "
    "duration_min cost",
    "stops": "depot_id route_id sequence dealer_id lat lon load leg_km arrival_min start_min departure_min",
    "deliveries": "route_id sequence order_id dealer_id product_id quantity",
    "unplanned": "order_id dealer_id depot_id product_id quantity reason detail",
    "input_problems": "file_name row_number column_name cell_value message",
    "kpi_depot": f"depot_id {TOTALS} utilisation",
    "kpi_week": f"{TOTALS} utilisation",
}
VIEWS = {name: f"run_id week {columns}" for name, columns in RUN_VIEWS.items()} | {
    "distances": "network_id from_kind from_id to_kind to_id distance_km duration_min",
    "neighbours": "network_id from_kind from_id to_kind to_id",
}


def test_commands_and_flags():
    found = {
        name: {flag for parameter in command.params for flag in parameter.opts if flag.startswith("--")}
        for name, command in typer.main.get_command(app).commands.items()
    }
    assert found == {name: set(flags.split()) for name, flags in COMMANDS.items()}


def test_python_names():
    assert set(milkrun.__all__) == {*FUNCTIONS, *RESULTS, "MilkrunError", "InputError", "IncompletePlanError"}
    for name, promised in FUNCTIONS.items():
        parameters = inspect.signature(getattr(milkrun, name)).parameters.values()
        by_kind = [
            [p.name for p in parameters if (p.kind == p.KEYWORD_ONLY) == only] for only in (False, True)
        ]
        assert by_kind == [names.split() for names in promised.split("*")]
    for name, promised in RESULTS.items():
        assert [field.name for field in dataclasses.fields(getattr(milkrun, name))] == promised.split()
    assert issubclass(milkrun.InputError, milkrun.MilkrunError)
    assert issubclass(milkrun.IncompletePlanError, milkrun.MilkrunError)


def test_settings():
    assert {table + key for table, keys in SETTINGS.items() for key in keys.split()} <= set(
        dotted_keys(Settings)
    )


def test_views(tmp_path):
    with Warehouse.open(tmp_path, create=True).connect() as warehouse:
        for name, columns in VIEWS.items():
            for schema in ("main", "history"):
                assert set(columns.split()) <= set(warehouse.sql(f"from {schema}.{name}").columns)


@pytest.mark.parametrize(
    "names",
    [
        {key.rpartition(".")[2] for key in dotted_keys(Settings)},
        {flag.lstrip("-") for flags in COMMANDS.values() for flag in flags.split()},
        set(milkrun.__all__),
    ],
    ids=["settings", "flags", "python"],
)
def test_the_docs_name_it_all(names):
    code = " ".join(re.findall(r"`[^`\n]+`", DOCS))
    assert {name for name in names if not re.search(rf"\b{name}\b", code)} == set()
