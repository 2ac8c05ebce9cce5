"""A run as a file for other people and programs. The file's extension chooses the format."""

from importlib import import_module
from pathlib import Path

from tasks.outputs.run import open_run
from tasks.outputs.target import check_writable, replacing
from tasks.warehouse.store import Warehouse

__all__ = ["write_export"]

# Each module has `write(run, path)`, and is imported only when its format is asked for.
_WRITERS = {
    ".xlsx": "workbook",
    ".csv": "stop_list",
    ".geojson": "geojson",
    ".gpkg": "geopackage",
    ".gpx": "gpx",
}


def write_export(warehouse: Warehouse, run_id: str, out: Path) -> None:
    check_writable(out, _WRITERS)
    writer = import_module(f".{_WRITERS[out.suffix.lower()]}", __package__)
    with open_run(warehouse, run_id) as run, replacing(out) as draft:
        writer.write(run, draft)
