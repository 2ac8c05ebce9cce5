"""A run as a file for other people and programs. The file's extension chooses the format."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from tasks.export.target import check_writable, replacing

if TYPE_CHECKING:
    from tasks.warehouse import Warehouse

__all__ = ["write_export"]

# Each module has `write(run, path)`, and is imported only when its format is asked for.
_WRITERS = {
    ".xlsx": "workbook",
    ".csv": "stop_list",
    ".geojson": "geojson",
    ".gpkg": "geopackage",
    ".gpx": "gpx",
}


def write_export(warehouse: "Warehouse", run_id: str, out: Path) -> None:
    from tasks.export.run import open_run  # `solve --plot` uses this package too, and needs no DuckDB

    check_writable(out, _WRITERS)
    writer = import_module(f"tasks.export.{_WRITERS[out.suffix.lower()]}")
    with open_run(warehouse, run_id) as run, replacing(out) as draft:
        writer.write(run, draft)
