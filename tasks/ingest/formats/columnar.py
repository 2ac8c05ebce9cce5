"""Parquet, with or without geometry."""

import json
from pathlib import Path

from pyarrow import parquet

from tasks.ingest import limits
from tasks.ingest.formats.arrow import grid_of_arrow
from tasks.ingest.formats.grid import Grid
from tasks.ingest.formats.shapes import with_points


def read_parquet(path: Path, file_name: str) -> Grid:
    with path.open("rb") as stream:
        file = parquet.ParquetFile(stream)
        limits.check_rows(file_name, file.metadata.num_rows)
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        limits.check_bytes(f"{file_name}, unpacked,", sum(group.total_byte_size for group in groups))
        table = file.read()
    described = (table.schema.metadata or {}).get(b"geo")
    if not described:
        return grid_of_arrow(table)
    from tasks.ingest.formats.geodata import from_parquet

    geo = json.loads(described)
    crs = geo["columns"][geo["primary_column"]].get("crs")
    grid = grid_of_arrow(table.drop_columns(list(geo["columns"])))
    return with_points(grid, from_parquet(path), json.dumps(crs) if isinstance(crs, dict) else crs)
