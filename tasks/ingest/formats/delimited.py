"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from itertools import islice, zip_longest

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv

from tasks.common.errors import InputError
from tasks.common.wording import counted
from tasks.ingest import limits
from tasks.ingest.formats import quotes
from tasks.ingest.formats.encoding import to_utf8
from tasks.ingest.formats.grid import Grid

_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}  # of equals, the first wins
_SAMPLE_BYTES = 1_000_000
_SAMPLE_LINES = 100
_BLOCK_BYTES = 1 << 22
# Markup, a PDF, or many control characters.
_NOT_A_TABLE = re.compile(rb"(?is)\s*<(!doctype|html|\?xml|table)|%PDF|([^\x01-\x08]*+.){9}")


def read_delimited(raw: bytes, file_name: str, encoding: str | None) -> Grid:
    data, guesses = to_utf8(raw, file_name, encoding)
    data = _with_plain_line_ends(data)
    if _NOT_A_TABLE.match(data[:2000]):
        raise InputError(f"{file_name} is not a table in text. Open it and save it as CSV or .xlsx.")
    line_count = int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))
    limits.check_rows(file_name, line_count - 1)
    if quotes.is_wrapped(_sample(data)):
        data = quotes.unwrapped(data)
        guesses += ("Each line is wrapped whole in quotes, which were taken off.",)
    delimiter, width = _find_delimiter(_sample(data))
    if delimiter != ",":
        guesses += (f"Cells are separated by {_DELIMITERS[delimiter]}.",)
    _check_size(file_name, line_count, width)
    data, notes = quotes.mended(data, delimiter, width)
    text, lengths = _parse(data, file_name, delimiter, width)
    if len(text) < line_count:
        notes += (f"Quoted cells hold {counted(line_count - len(text), 'line break')}.",)
    return Grid(text, delimiter=delimiter, lengths=lengths, guesses=guesses + notes)


def _with_plain_line_ends(data: bytes) -> bytes:
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n") if b"\r\r\n" in data[:_SAMPLE_BYTES] else data
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data if data.endswith(b"\n") else data + b"\n"


def _sample(data: bytes) -> list[str]:
    """The first lines that are not blank."""
    lines = (line.rstrip(b"\n").decode() for line in io.BytesIO(data) if line.strip())
    return list(islice(lines, _SAMPLE_LINES))


def _find_delimiter(sample: list[str]) -> tuple[str, int]:
    """The delimiter that cuts the most lines into the same number of cells, and that number."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in sample]
    declared = re.match(r'"?sep=([,;\t|])', "".join(sample[:1]))
    best = (0, ",", 1)
    for delimiter in [declared[1]] if declared else _DELIMITERS:
        cut = [line for line in lines if delimiter in _without_decimal_commas(line)]
        for width, count in Counter(line.count(delimiter) + 1 for line in cut).most_common(1):
            # A stray cell makes the rows differ in width, but still leaves the delimiter in all of them.
            if (score := count + 2 * len(cut)) > best[0]:
                best = (score, delimiter, width)
    return best[1:]


def _without_decimal_commas(line: str) -> str:
    return re.sub(r"(?<=\d),(?=\d)", "", line) if ";" in line or "\t" in line else line


def _check_size(file_name: str, height: int, width: int) -> None:
    advice = "Leave out the columns that are not needed."
    limits.check_limit(file_name, width, limits.MAX_COLUMNS, "columns", advice)
    limits.check_limit(file_name, height * width, limits.MAX_CELLS, "cells", advice)


def _parse(data: bytes, file_name: str, delimiter: str, width: int) -> tuple[pd.DataFrame, pd.Series | None]:
    """Arrow reads the rows of the usual width, and hands back the others, which are fitted in between."""
    odd_lines: dict[int, str] = {}

    def set_aside(row: arrow_csv.InvalidRow) -> str:
        odd_lines[row.number] = row.text
        return "skip"

    names = [str(position) for position in range(width)]
    table = arrow_csv.read_csv(
        pa.BufferReader(data),
        # Arrow numbers the rows only when it works on one thread.
        arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=_BLOCK_BYTES),
        arrow_csv.ParseOptions(
            delimiter=delimiter,
            newlines_in_values=True,
            ignore_empty_lines=False,
            invalid_row_handler=set_aside,
        ),
        arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string()), check_utf8=False),
    )
    text = table.to_pandas().set_axis(range(width), axis="columns")
    numbers = pd.RangeIndex(1, len(text) + len(odd_lines) + 1)
    if not odd_lines:
        return text.set_axis(numbers), None
    odd_rows = [next(csv.reader([line], delimiter=delimiter), []) for line in odd_lines.values()]
    odd_numbers = np.array(list(odd_lines))
    lengths = pd.Series(width, numbers)
    lengths.iloc[odd_numbers - 1] = [len(row) for row in odd_rows]
    _check_size(file_name, len(numbers), lengths.max())
    odd = pd.DataFrame(dict(enumerate(zip_longest(*odd_rows, fillvalue=""))), odd_numbers, dtype="str")
    both = [text.set_axis(numbers.delete(odd_numbers - 1)), odd]
    return pd.concat(both).sort_index(kind="stable").fillna("").astype("str"), lengths
