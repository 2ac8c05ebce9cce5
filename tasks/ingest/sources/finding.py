"""Find a table's files."""

import glob
import os
from pathlib import Path

from tasks.common.errors import InputError
from tasks.common.wording import listed, suggestion
from tasks.ingest.limits import check_bytes
from tasks.settings.sources import SourceSettings

FORMATS = {
    **dict.fromkeys([".csv", ".tsv", ".tab", ".txt", ".psv", ".dat"], "delimited"),
    **dict.fromkeys([".xlsx", ".xlsm", ".xls", ".ods"], "workbook"),
    **dict.fromkeys([".json", ".geojson", ".jsonl", ".ndjson"], "json"),
    **dict.fromkeys([".parquet", ".geoparquet"], "parquet"),
    **dict.fromkeys([".gpkg", ".shp", ".zip"], "geodata"),
}
_LEFTOVERS = ("~$", ".")  # how the names of lock files and hidden files begin


def setting_name(table: str, key: str) -> str:
    """A table's setting as `--set` spells it."""
    return f"network.{table}.{key}" if table in ("distances", "durations") else f"{table}.{key}"


def find_files(table: str, source: SourceSettings) -> dict[str, Path]:
    """The file at `path`, or those that it matches as a glob, by the shortest names that tell them apart."""
    setting, path = setting_name(table, "path"), source.path
    try:
        if path.is_dir():
            raise InputError(f"{setting}: {path} is a folder. Name a file, or several with a glob: *.csv.")
        folder = next(parent for parent in path.parents if parent.is_dir())
        found = [path] if path.is_file() else _matches(folder, path)
        if not found:
            beside = sorted(file.name for file in folder.iterdir() if file.suffix.lower() in FORMATS)
            raise InputError(
                f"{setting}: there is no file {path}. The data files in {folder} are: {listed(beside)}."
                + suggestion(path.name, beside)
            )
        for file in found:
            _check_format(setting, file)
            check_bytes(file.name, file.stat().st_size)
    except OSError as error:
        raise InputError(f"{setting}: {path} cannot be read: {error.strerror}.") from None
    return {file.relative_to(folder).as_posix(): file for file in found}


def _matches(folder: Path, path: Path) -> list[Path]:
    """Only the part of the path below the deepest folder that exists is a pattern."""
    names = glob.glob(os.path.relpath(path, folder), root_dir=folder, recursive=True)  # noqa: PTH207
    files = {(folder / name).resolve(): folder / name for name in sorted(names, reverse=True)}
    return sorted(file for file in files.values() if file.is_file() and not file.name.startswith(_LEFTOVERS))


def _check_format(setting: str, file: Path) -> None:
    if file.suffix.lower() not in FORMATS:
        raise InputError(
            f"{setting}: {file.name} is in no format that milkrun reads. It reads {', '.join(FORMATS)}."
        )
