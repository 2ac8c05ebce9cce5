"""What a file's name says of it."""

from pathlib import PurePosixPath

from tasks.common.errors import InputError

FORMATS = {
    **dict.fromkeys([".csv", ".tsv", ".tab", ".txt", ".psv", ".dat"], "delimited"),
    **dict.fromkeys([".xlsx", ".xlsm", ".xls", ".ods"], "workbook"),
    **dict.fromkeys([".json", ".geojson", ".jsonl", ".ndjson"], "json"),
    **dict.fromkeys([".parquet", ".geoparquet"], "parquet"),
    **dict.fromkeys([".gpkg", ".shp", ".zip"], "geodata"),
}
LEFTOVERS = ("~$", ".")  # how the names of lock files and hidden files begin


def check_format(setting: str, file_name: str) -> None:
    if PurePosixPath(file_name).suffix.lower() not in FORMATS:
        raise InputError(
            f"{setting}: {file_name} is in no format that milkrun reads. It reads {', '.join(FORMATS)}."
        )


def companions(path: str) -> list[str]:
    """The other files that a shapefile may have."""
    suffixes = (".shx", ".dbf", ".prj", ".cpg") if path.lower().endswith(".shp") else ()
    return [path[:-4] + (suffix.upper() if path[-3:].isupper() else suffix) for suffix in suffixes]
