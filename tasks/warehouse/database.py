"""Keeping `milkrun.duckdb` true to the place where the warehouse is and to this release's views.

Other programs hold that file open, so it is never opened here: a copy is changed, and renamed over it.
"""

import hashlib
import json
import shutil
import zlib
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from tasks.common.progress import listener
from tasks.warehouse.folders import parquet_bytes
from tasks.warehouse.layout import ANY_ID, BLANK, DATABASE, stored_tables
from tasks.warehouse.sqlfiles import literal, new_session, read_sql
from tasks.warehouse.staging import put_file, stage
from tasks.warehouse.views import views_script

# Says which statements built the DuckDB file.
STAMP = ".milkrun-views.json"
_LOG = f"{DATABASE}.wal"
_SIGNATURE = b"DUCK"  # after a checksum of eight bytes


def refresh_database(warehouse: Path) -> None:
    """Rebuild what is derived, if it is missing, cut short, or made for another place or release."""
    _write_blanks(warehouse)
    script = f"{views_script(warehouse)};\n{_portable_files(warehouse)}"
    digest = hashlib.sha256(script.encode()).hexdigest()
    if _is_fresh(warehouse, digest):
        return
    with stage(warehouse) as staged:
        try:
            database = _built(script, upon=warehouse)
        except OSError as error:
            database = _built(script)
            _set_aside(warehouse, staged, str(error).partition("\n")[0])
        # A writer's log belongs to the old file, and DuckDB would replay it on the new one.
        (warehouse / _LOG).unlink(missing_ok=True)
        put_file(staged, warehouse / DATABASE, database)
        stamp = {"script_sha256": digest, "bytes": len(database)}
        put_file(staged, warehouse / STAMP, json.dumps(stamp).encode())


def _portable_files(warehouse: Path) -> str:
    home = f"{warehouse.as_posix()}/"
    mark = f"stored_{zlib.crc32(home.encode()):08x}"
    branches = (
        f"when {literal(name)} then {literal(files.format(ANY_ID))}" for name, files, _ in stored_tables()
    )
    return read_sql("catalog/portable_files").format(
        home=literal(home),
        file=literal(DATABASE),
        spill=literal(f"{DATABASE}.tmp"),
        mark=literal(mark),
        mark_name=mark,
        branches="\n".join(branches),
    )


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


def _built(script: str, upon: Path | None = None) -> bytes:
    """With all that analysts have added to the file in the folder `upon`.

    Built outside the warehouse, because DuckDB cannot write to a path with a `?` in it.
    """
    with TemporaryDirectory(prefix="milkrun-") as folder:
        file = Path(folder, DATABASE)
        if upon and _is_duckdb(upon / DATABASE):
            for name in (_LOG, DATABASE):
                with suppress(FileNotFoundError):
                    shutil.copyfile(upon / name, Path(folder, name))
        try:
            with new_session() as session:
                session.execute(read_sql("catalog/database").format(file=literal(str(file))))
                drops = [drop for (drop,) in session.execute(read_sql("catalog/own_objects")).fetchall()]
                session.execute(";\n".join([*drops, script, "checkpoint milkrun"]))
        except duckdb.Error as error:
            raise OSError(str(error)) from error
        return file.read_bytes()


def _is_duckdb(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(12).endswith(_SIGNATURE)
    except FileNotFoundError:
        return False


def _set_aside(warehouse: Path, staged: Path, reason: str) -> None:
    """The old file may hold an analyst's work, such as a table with the name of a new view."""
    kept = f"milkrun-before-{datetime.now(UTC):%Y%m%dT%H%M%S}.duckdb"
    for name, new_name in ((DATABASE, kept), (_LOG, f"{kept}.wal")):
        with suppress(FileNotFoundError):
            put_file(staged, warehouse / new_name, (warehouse / name).read_bytes())
    listener().say(
        f"{DATABASE} could not be brought up to date ({reason}), so it is made anew. "
        f"Any tables and views of your own are in {warehouse / kept}."
    )
