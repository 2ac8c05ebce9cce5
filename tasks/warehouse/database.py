"""Keeping `milkrun.duckdb` true to the place where the warehouse is and to this release's views.

Other programs hold that file open, so it is never opened here: a new one is renamed over it.
"""

import hashlib
import json
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from tasks.warehouse.folders import parquet_bytes
from tasks.warehouse.layout import BLANK, DATABASE, stored_tables
from tasks.warehouse.sqlfiles import literal, new_session, read_sql
from tasks.warehouse.staging import put_file, stage
from tasks.warehouse.views import views_script

# Says which statements built the DuckDB file.
STAMP = ".milkrun-views.json"


def refresh_database(warehouse: Path) -> None:
    """Rebuild what is derived, if it is missing, cut short, or made for another place or release."""
    _write_blanks(warehouse)
    script = views_script(warehouse)
    digest = hashlib.sha256(script.encode()).hexdigest()
    if _is_fresh(warehouse, digest):
        return
    with stage(warehouse) as staged:
        database = _built(script)
        # A writer's log belongs to the old file, and DuckDB would replay it on the new one.
        (warehouse / f"{DATABASE}.wal").unlink(missing_ok=True)
        put_file(staged, warehouse / DATABASE, database)
        stamp = {"script_sha256": digest, "bytes": len(database)}
        put_file(staged, warehouse / STAMP, json.dumps(stamp).encode())


def _write_blanks(warehouse: Path) -> None:
    blanks = {warehouse / pattern.format(BLANK): schema for _, pattern, schema in stored_tables()}
    if broken := [path for path in blanks if not _looks_like_parquet(path)]:
        with stage(warehouse) as staged:
            for path in broken:
                put_file(staged, path, parquet_bytes(blanks[path].empty_table()))


def _looks_like_parquet(path: Path) -> bool:
    try:
        return path.read_bytes().endswith(b"PAR1")
    except OSError:
        return False


def _is_fresh(warehouse: Path, digest: str) -> bool:
    """A file that has grown is left alone: someone has added views of their own."""
    try:
        stamp = json.loads((warehouse / STAMP).read_bytes())
        return stamp["script_sha256"] == digest and (warehouse / DATABASE).stat().st_size >= stamp["bytes"]
    except (OSError, ValueError, KeyError, TypeError):
        return False


def _built(script: str) -> bytes:
    """Built outside the warehouse, because DuckDB cannot write to a path with a `?` in it."""
    with TemporaryDirectory(prefix="milkrun-") as folder:
        file = Path(folder, DATABASE)
        try:
            with new_session() as session:
                session.execute(read_sql("catalog/database").format(file=literal(str(file)), script=script))
        except duckdb.Error as error:
            raise OSError(str(error)) from error
        return file.read_bytes()
