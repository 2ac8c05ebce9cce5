"""A warehouse of any release opens whole in every later one. When these fail, mend the code, not the zip."""

import json
import shutil

import duckdb
import pytest

from tasks.common.errors import WarehouseError
from tasks.outputs.export import write_export
from tasks.outputs.report import write_report
from tasks.run.draft import draft_week
from tasks.run.project import open_project
from tasks.settings import load_settings
from tasks.warehouse.compare import compare
from tasks.warehouse.layout import FIRST_FORMAT, FORMAT
from tasks.warehouse.store import Warehouse
from tests.projects import plan_directly
from tests.warehouse.formats import FOLDER, SHOWN, shown


@pytest.fixture(scope="module", params=sorted(FOLDER.glob("format*.zip")), ids=lambda path: path.stem)
def project(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    shutil.unpack_archive(request.param, folder)
    return folder


@pytest.fixture(scope="module")
def released(project):
    return Warehouse.open(project / "warehouse")


def test_every_view_keeps_its_columns_types_and_rows(project, released):
    with duckdb.connect(released.path / "milkrun.duckdb", read_only=True) as session:
        for view, then in json.loads((project / SHOWN).read_bytes()).items():
            now = shown(session, view, ", ".join(then["types"]))
            assert then["rows"], view
            assert now == {"types": then["types"], "rows": list(map(pytest.approx, then["rows"]))}, view


def test_its_runs_are_reported_exported_and_compared(released, tmp_path):
    run_id = released.current_run().run_id
    write_report(released, run_id, tmp_path / "plan.html")
    write_export(released, run_id, tmp_path / "plan.geojson")
    write_export(released, run_id, tmp_path / "plan.xlsx")

    for name in ("plan.html", "plan.geojson"):
        assert "o5-03-02" in (tmp_path / name).read_text("utf-8")
    assert compare(released, "current", "trial").weeks["run_b"].to_pylist() == [run_id]


def test_an_upgrade_replans_nothing(project, released):
    opened, latest = open_project(load_settings(project)), released.latest_runs()
    assert [draft_week(opened, week).repeats(run) for week, run in latest.items()] == [True, True]


def test_a_new_run_keeps_the_routes_of_an_old_one_on_its_stored_network(project, released, tmp_path):
    old = released.current_run().run_id
    result, warehouse = plan_directly(shutil.copytree(project, tmp_path / "copy"), keep=old)

    assert warehouse.current_run().run_id == result.run_id
    for name, columns in {"stops": ["route_id", "dealer_id"], "routes": ["network_id"]}.items():
        before, after = (warehouse.read_table(run, name).select(columns) for run in (old, result.run_id))
        assert after == before


def test_a_new_warehouse_states_its_format(empty):
    assert json.loads((empty.path / "milkrun.json").read_bytes()) == {"format": FIRST_FORMAT}


@pytest.mark.parametrize("create", [False, True])
def test_a_newer_format_is_refused_by_name_and_left_untouched(tmp_path, create):
    (tmp_path / "milkrun.json").write_text(f'{{"format": {FORMAT + 1}, "more": true}}')
    with pytest.raises(WarehouseError, match=rf"has format {FORMAT + 1}.*up to format {FORMAT}\. Upgrade"):
        Warehouse.open(tmp_path, create=create)
    assert [path.name for path in tmp_path.iterdir()] == ["milkrun.json"]
