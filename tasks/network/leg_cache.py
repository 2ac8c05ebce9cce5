"""The legs that a server has already given, kept so that each is asked for once.

A depot has a folder, and each survey that learns something adds a file to it by one rename. No file ever
changes, so plans that run side by side need no lock.
"""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from solver.legs import Ints
from tasks.common.errors import WarehouseError
from tasks.network.chart import Chart

_COLUMNS = ("tail", "head", "metres", "seconds", "tail_snap_m")


@contextmanager
def cached(chart: Chart, root: Path) -> Iterator[None]:
    """Fill in the legs that are known, and afterwards keep the new ones, even if the work is cut short."""
    keys = _keys(chart)
    folder = root / str(keys[chart.depot])
    for path in sorted(folder.glob("*.parquet")):
        _load(path, chart, keys)
    was_unknown = np.isnan(chart.metres)
    try:
        yield
    finally:
        _save(folder, chart, keys, was_unknown & ~np.isnan(chart.metres))


def _keys(chart: Chart) -> Ints:
    """Each spot as one number: the digits of its longitude, then those of its latitude."""
    lon, lat = np.rint((chart.spots + np.array([180, 90])) * 1e6).astype(np.int64).T
    return lon * 10**9 + lat


def _load(path: Path, chart: Chart, keys: Ints) -> None:
    try:
        table = pq.ParquetFile(path, page_checksum_verification=True).read()
        tails, heads, metres, seconds, snap_m = (table[name].to_numpy() for name in _COLUMNS)
    except (OSError, KeyError, pa.ArrowException):
        return  # the legs of a damaged file are simply asked for again
    wanted = np.isin(tails, keys) & np.isin(heads, keys)
    order = np.argsort(keys)
    tails, heads = (order[np.searchsorted(keys[order], ends[wanted])] for ends in (tails, heads))
    chart.metres[tails, heads], chart.seconds[tails, heads] = metres[wanted], seconds[wanted]
    chart.snap_m[tails] = snap_m[wanted]


def _save(folder: Path, chart: Chart, keys: Ints, is_new: NDArray[np.bool_]) -> None:
    tails, heads = np.nonzero(is_new & ~np.isnan(chart.snap_m)[:, None])
    if not len(tails):
        return
    columns = [
        keys[tails],
        keys[heads],
        chart.metres[tails, heads],
        chart.seconds[tails, heads],
        chart.snap_m[tails],
    ]
    draft = folder / f"{uuid.uuid4().hex}.draft"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        pq.write_table(pa.table(columns, names=_COLUMNS), draft, compression="zstd", write_page_checksum=True)
        draft.rename(draft.with_suffix(".parquet"))
    except OSError as error:
        raise WarehouseError(f"Cannot keep the server's legs in {folder}: {error}") from None
