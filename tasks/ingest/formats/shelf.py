"""Open files by their format, each only once."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path

from tasks.common.errors import InputError
from tasks.ingest.formats import workbook
from tasks.ingest.formats.columnar import read_parquet
from tasks.ingest.formats.delimited import read_delimited
from tasks.ingest.formats.grid import Sheets
from tasks.ingest.formats.jsonfile import open_json
from tasks.ingest.sources.finding import FORMATS


class Shelf:
    """The files opened so far, so that tables which share a file or a sheet parse it once."""

    def __init__(self) -> None:
        self._opened: dict[tuple[Path, str | None], Sheets] = {}

    def sheets(self, path: Path, file_name: str, encoding: str | None) -> Sheets:
        if (path, encoding) not in self._opened:
            with _named_faults(file_name):
                sheets = _open(path, file_name, encoding)
            guarded = {name: cache(_named_faults(file_name)(read)) for name, read in sheets.items()}
            self._opened[path, encoding] = dict(guarded)
        return self._opened[path, encoding]


def _open(path: Path, file_name: str, encoding: str | None) -> Sheets:
    if not path.stat().st_size:
        raise InputError(f"{file_name} is empty.")
    kind = FORMATS[path.suffix.lower()]
    if kind == "geodata":
        from tasks.ingest.formats.geodata import open_geodata

        return open_geodata(path, file_name, encoding)
    if kind == "parquet":
        return {"": partial(read_parquet, path, file_name)}
    raw = path.read_bytes()
    if kind == "json":
        return open_json(raw, file_name, encoding)
    # Exports are often text named .xls, and now and then a workbook named .csv.
    if raw.startswith(workbook.SIGNATURES):
        return workbook.open_workbook(raw, file_name)
    grid = read_delimited(raw, file_name, encoding)
    return {"": lambda: grid}


@contextmanager
def _named_faults(file_name: str) -> Iterator[None]:
    """Each library has its own errors for a damaged file, and a panic in Rust is not even an `Exception`."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except PermissionError:
        raise InputError(f"{file_name} cannot be read: permission denied.") from None
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        cause = str(error).partition("\n")[0][:200].rstrip(".") or type(error).__name__
        raise InputError(
            f"{file_name} cannot be read ({cause}). If it is damaged or has a password, save it again."
        ) from error
