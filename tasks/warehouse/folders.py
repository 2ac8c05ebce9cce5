"""A run or a network on disk: Parquet files that never change, and a list of their sizes and checksums."""

import json
import os
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import pyarrow as pa
import pyarrow.parquet as pq

from tasks.common.errors import WarehouseError
from tasks.warehouse.schemas import conformed
from tasks.warehouse.staging import sync_folder, write_synced

CONTENTS = "contents.json"

# Most files are tiny, and statistics of every column would be much of their size.
_KEYS = ["run_id", "week", "network_id"]

# With no `crs`, GeoParquet means longitude and latitude on WGS 84.
_GEOPARQUET = {
    "version": "1.0.0",
    "primary_column": "geometry",
    "columns": {"geometry": {"encoding": "WKB", "geometry_types": []}},
}

_REMEDY = (
    "Restore it from a backup, or move its folder out of the warehouse and plan the week again with --force."
)


class DamagedFile(WarehouseError):
    """A published file is missing or is no longer what was written."""

    def __init__(self, path: Path, state: str, remedy: str = _REMEDY) -> None:
        super().__init__(f"{path} is {state}. {remedy}")
        self.path, self.state, self.remedy = path, state, remedy

    def __reduce__(self) -> tuple[type[Self], tuple[Path, str, str]]:
        return type(self), (self.path, self.state, self.remedy)


def parquet_bytes(table: pa.Table) -> memoryview:
    metadata = {"geo": json.dumps(_GEOPARQUET)} if "geometry" in table.column_names else None
    sink = pa.BufferOutputStream()
    pq.write_table(
        table.replace_schema_metadata(metadata), sink, compression="snappy", write_statistics=_KEYS
    )
    return memoryview(sink.getvalue())


def write_folder(folder: Path, tables: dict[str, pa.Table], network_ids: Sequence[str] = ()) -> None:
    """Write and sync a new folder, ready to be renamed into place."""
    folder.mkdir(parents=True)
    files = {}
    for name, table in tables.items():
        content = parquet_bytes(table)
        write_synced(folder / f"{name}.parquet", content)
        files[name] = {"bytes": len(content), "crc32": zlib.crc32(content)}
    write_synced(folder / CONTENTS, json.dumps({"tables": files, "networks": list(network_ids)}).encode())
    sync_folder(folder)


@dataclass(frozen=True)
class Folder:
    """A published folder, as its contents file describes it."""

    path: Path
    sizes: dict[str, int]
    checksums: dict[str, int]
    network_ids: list[str]

    @classmethod
    def open(cls, path: Path) -> Self:
        try:
            contents = json.loads(_read(path / CONTENTS))
            sizes = {name: file["bytes"] for name, file in contents["tables"].items()}
            checksums = {name: file["crc32"] for name, file in contents["tables"].items()}
            return cls(path, sizes, checksums, contents["networks"])
        except (ValueError, KeyError, TypeError, AttributeError):
            raise DamagedFile(path / CONTENTS, "damaged") from None

    def read(self, name: str) -> pa.Table:
        return pq.ParquetFile(pa.BufferReader(self._verified(name))).read()

    def read_as(self, name: str, schema: pa.Schema) -> pa.Table:
        """The table with this release's columns. One that an older release did not store is empty."""
        return conformed(self.read(name), schema) if name in self.sizes else schema.empty_table()

    def verify(self) -> None:
        """Raise for the first file whose bytes have changed."""
        for name in self.checksums:
            self._verified(name)

    def evident_damage(self) -> Iterator[tuple[str, DamagedFile]]:
        """The tables whose file is missing or of another size, which shows without reading it."""
        for name, size in self.sizes.items():
            try:
                # Thousands of these precede a query, and making a `Path` costs more than the call.
                found = os.stat(f"{self.path}{os.sep}{name}.parquet").st_size  # noqa: PTH116
            except OSError:
                found = None
            if found != size:
                state = "missing" if found is None else "damaged"
                yield name, DamagedFile(self.path / f"{name}.parquet", state)

    def _verified(self, name: str) -> bytes:
        path = self.path / f"{name}.parquet"
        content = _read(path)
        if zlib.crc32(content) != self.checksums.get(name):
            raise DamagedFile(path, "damaged")
        return content


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise DamagedFile(path, "missing") from None
    except OSError as error:
        raise DamagedFile(path, f"unreadable ({error.strerror})") from None
