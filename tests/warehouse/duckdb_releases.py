"""The steps of `.ci/try-duckdb`, which runs them under each release of DuckDB."""

import json
import shutil
import sys
from pathlib import Path

import duckdb

from tests.warehouse.formats import FOLDER, SHOWN, shown, view_names


def write(folder):
    """Opens the first release's warehouse, adds a run of all the newer rules, and writes every output."""
    from tasks.outputs.export import write_export
    from tasks.outputs.report import write_report
    from tasks.warehouse.store import Warehouse
    from tests.warehouse.plans import publish_rows
    from tests.warehouse.timed_plans import timed_rows

    project = folder / duckdb.__version__
    shutil.unpack_archive(FOLDER / "format1.zip", project)
    warehouse = Warehouse.open(project / "warehouse", create=True)
    given = publish_rows(warehouse, "given", "2026-W09", timed_rows(is_given=True, scenario="driven"))
    for run_id in (warehouse.current_run().run_id, given):
        for extension in ("xlsx", "csv", "geojson", "gpkg", "gpx"):
            write_export(warehouse, run_id, project / f"{run_id}.{extension}")
    write_report(warehouse, given, project / "report.html")


def read(folder):
    """Every view gives its rows, and the current plans' are those that the first release showed."""
    for project in sorted(folder.iterdir()):
        released, file = json.loads((project / SHOWN).read_bytes()), project / "warehouse" / "milkrun.duckdb"
        with duckdb.connect(file, read_only=True) as session:
            for view in view_names(session):
                assert session.sql(f"from {view}").fetchall() or view not in released, view
            for view in ("main.route_lines", "main.cells"):
                assert shown(session, view) == released[view], view
        with duckdb.connect() as session:
            session.execute(f"attach '{file}' as plans (read_only)")
            assert shown(session, "plans.main.cells") == released["main.cells"]


if __name__ == "__main__":
    step, folder = sys.argv[1:]
    {"write": write, "read": read}[step](Path(folder))
    print(f"DuckDB {duckdb.__version__} can {step} a warehouse.")
