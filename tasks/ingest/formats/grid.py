"""What every format is read into."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, time, timedelta
from math import isnan
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa

_BLANKS = " \t\r\n\v\f\0\x1a\xa0\u2007\u2009\u200b\u200e\u200f\u202f\u2060\u3000\ufeff"


@dataclass(frozen=True)
class Grid:
    """A sheet's cells, title and header included. The index is the row number that a person sees.

    Formats that keep their field names apart from their records have the names as row 0.
    """

    text: pd.DataFrame
    """Columns count from 0. An empty cell is `""`."""
    stored: dict[int, pd.Series] = field(default_factory=dict)
    """By column, the cells held as numbers, which no decimal mark can change. The others are NaN."""
    delimiter: str | None = None
    lengths: pd.Series | None = None
    """How many cells each row of a text file has, if they differ."""
    crs: str | None = None
    guesses: tuple[str, ...] = ()
    copies: dict[int, list[int]] = field(default_factory=dict)
    """By column, the rows whose number is that of a merged cell above."""

    def without_copies(self, positions: Iterable[int]) -> Self:
        """The grid with each merged number of these columns in its first row only."""
        copied = self.copies.keys() & positions
        if not copied:
            return self
        text, stored = self.text.copy(), self.stored.copy()
        for position in copied:
            is_copy = text.index.isin(self.copies[position])
            text[position], stored[position] = (
                text[position].mask(is_copy, ""),
                stored[position].mask(is_copy),
            )
        return replace(self, text=text, stored=stored)


# A file's sheets or layers by name, each read when called. A file that has none has one, named "".
Sheets = dict[str, Callable[[], Grid]]


def trimmed(text: pd.Series) -> pd.Series:
    """The cells without blanks around them, nor the `="007"` by which exports keep leading zeros."""
    if _is_bare(text):
        return text
    text = text.str.strip(_BLANKS)
    return text.str.replace(r'^="(.*)"$', r"\1", regex=True) if text.str.startswith('="').any() else text


def _is_bare(text: pd.Series) -> bool:
    """Whether all is ASCII without blanks or quotes. Far quicker to see in the bytes than cell by cell."""
    buffers = [chunk.buffers()[2] for chunk in pa.chunked_array(text).chunks]
    return all(np.frombuffer(buffer, np.int8).min(initial=127) > ord('"') for buffer in buffers if buffer)


def grid_of_columns(columns: Sequence[Sequence[Any]], first_row: int) -> Grid:
    """A grid from columns of Python values."""
    index = pd.RangeIndex(first_row, first_row + (len(columns[0]) if columns else 0))
    text, stored = {}, {}
    for position, cells in enumerate(columns):
        text[position] = pd.Series([cell_text(cell) for cell in cells], index, dtype="str")
        is_number = np.array([type(cell) in (int, float) for cell in cells], dtype=bool)
        if is_number.any():
            stored[position] = text[position].where(is_number & (text[position] != "")).astype(float)
    return Grid(pd.DataFrame(text, index), stored)


def cell_text(cell: Any) -> str:
    """A typed cell as a person would write it."""
    if isinstance(cell, str):
        return cell if cell.isascii() else cell.encode(errors="replace").decode()
    if isinstance(cell, float):
        return "" if isnan(cell) else repr(cell).removesuffix(".0")
    if isinstance(cell, bytes):
        return cell.hex()
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date().isoformat()
    return "" if cell is None else str(cell)
