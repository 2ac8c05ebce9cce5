"""What a warehouse folder holds, and how one is recognised and begun."""

import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

import pyarrow as pa

from tasks.common.errors import InputError, WarehouseError
from tasks.warehouse.schemas import PROMOTIONS, STORED_NETWORK_TABLES, STORED_RUN_TABLES
from tasks.warehouse.staging import put_file, stage

# Goes up only when an older release would misread the files. New tables and columns do not count.
# A warehouse states the lowest format that its runs allow, so that an upgrade can be undone.
FIRST_FORMAT, FORMAT = 1, 2

FORMAT_FILE = "milkrun.json"
DATABASE = "milkrun.duckdb"
RUNS, NETWORKS, PROMOTED = "runs", "networks", "promotions"

# A glob with no match is an error in DuckDB, so each table has a file without rows under this name.
# It sorts before any id, which makes it the one file that DuckDB opens to bind a view.
BLANK = "0-blank"

# Matches every id, and none of the hidden files that macOS and rsync put beside ours.
ANY_ID = "[!.]*"

_UNREADABLE_IN_PATHS = re.compile(r"[\\\udc80-\udcff]")


def stored_tables() -> Iterator[tuple[str, str, pa.Schema]]:
    """Each table's name, the pattern of its files (`{}` stands for an id) and its columns."""
    for parent, tables in ((RUNS, STORED_RUN_TABLES), (NETWORKS, STORED_NETWORK_TABLES)):
        for name, schema in tables.items():
            yield name, f"{parent}/{{}}/{name}.parquet", schema
    yield "promotions", f"{PROMOTED}/{{}}.parquet", PROMOTIONS


def published_folders(parent: Path) -> list[Path]:
    """The folders of the runs, or of the networks."""
    return sorted(folder for folder in parent.glob("*/") if not folder.name.startswith((BLANK, ".")))


def recognise(path: Path, *, create: bool) -> None:
    """Make sure that `path` is a warehouse that this release can read."""
    if _UNREADABLE_IN_PATHS.search(path.as_posix()):
        raise InputError(
            f"DuckDB cannot read the warehouse {str(path)!r}, since its path has a backslash or is not "
            "UTF-8. Set `warehouse` to another folder."
        )
    names = _visible_names(path)
    if FORMAT_FILE in names:
        _readable_format(path / FORMAT_FILE)
    elif {DATABASE, RUNS} <= names:
        raise WarehouseError(f"{path / FORMAT_FILE} is missing. Restore it from a backup.")
    elif names:
        raise InputError(
            f"{path} is not a milkrun warehouse and holds other things, such as {min(names)}. "
            "Set `warehouse` to a new or empty folder."
        )
    elif not create:
        raise InputError(f"There is no warehouse at {path} yet. `milkrun plan` makes it.")
    else:
        with stage(path) as staged:
            _state_format(staged, path, FIRST_FORMAT)


def admit_run(path: Path, tables: Mapping[str, pa.Table]) -> None:
    """Before a run with these tables and KPIs is stored, shut out the releases that would misread it."""
    needed = _format_of(tables)
    if needed > _readable_format(path / FORMAT_FILE):
        with stage(path) as staged:
            _state_format(staged, path, needed)


def _format_of(tables: Mapping[str, pa.Table]) -> int:
    """Release 1.0 would make a held or rule-breaking run current, and show routes without the new rules."""
    is_held = tables["runs"]["is_held"][0].as_py()
    has_shipments = tables["kpi_week"]["shipment_count"][0].as_py()
    has_new_rows = any(len(tables[name]) for name in ("violations", "timeline", "returns"))
    return 2 if is_held or has_shipments or has_new_rows else FIRST_FORMAT


def _state_format(staged: Path, path: Path, number: int) -> None:
    put_file(staged, path / FORMAT_FILE, json.dumps({"format": number}).encode())


def _visible_names(path: Path) -> set[str]:
    """Leaves out what version control or a freshly mounted disk puts into an empty folder."""
    try:
        names = {entry.name for entry in path.iterdir() if not entry.name.startswith(".")}
    except FileNotFoundError:
        return set()
    except NotADirectoryError:
        raise InputError(f"The warehouse {path} should be a folder, but a file is in the way.") from None
    except OSError as error:
        raise WarehouseError(f"Cannot read the warehouse {path}: {error.strerror}.") from None
    return names - {"lost+found"}


def _readable_format(file: Path) -> int:
    try:
        found = int(json.loads(file.read_bytes())["format"])
    except (OSError, ValueError, KeyError, TypeError):
        raise WarehouseError(f"{file} is damaged or unreadable. Restore it from a backup.") from None
    if found > FORMAT:
        raise WarehouseError(
            f"The warehouse {file.parent} has format {found}, and this release of milkrun reads up to "
            f"format {FORMAT}. Upgrade milkrun."
        )
    return found
