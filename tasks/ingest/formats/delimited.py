"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv

from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.encoding import to_utf8
from tasks.ingest.formats.grid import Grid
from tasks.ingest.wording import counted

_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}  # of equals, the first wins
_SAMPLE_BYTES = 1_000_000
_SAMPLE_LINES = 200
_BLOCK_BYTES = 1 << 22
_WRAPPED_LINE = re.compile(rb'^"((?:[^"\n]|"")*)"[;,\t ]*$', re.MULTILINE)


def read_delimited(raw: bytes, file_name: str, encoding: str | None) -> Grid:
    data, guesses = to_utf8(raw, file_name, encoding)
    data = _with_plain_line_ends(data)
    if re.match(rb"\s*<(!doctype|html|\?xml|table)", data, re.IGNORECASE) or b"\0" in data[:1000].rstrip(
        b"\0\n"
    ):
        raise InputError(f"{file_name} is not a table in text. Open it and save it as CSV or .xlsx.")
    line_count = data.count(b"\n")
    limits.check_rows(file_name, line_count - 1)
    if _is_wrapped(data):
        data = _WRAPPED_LINE.sub(lambda line: line[1].replace(b'""', b'"'), data)
        guesses += ("Each line is wrapped whole in quotes, which were taken off.",)
    delimiter, width = _find_delimiter(data)
    if delimiter != ",":
        guesses += (f"Cells are separated by {_DELIMITERS[delimiter]}.",)
    if b'"' in data:
        data = _without_padding(data, delimiter)
    _check_size(file_name, line_count, width)
    try:
        text, lengths = _parse(data, file_name, delimiter, width)
    except (pa.ArrowInvalid, csv.Error):
        _check_quotes(data, file_name, delimiter)
        raise
    if len(text) < line_count or data.count(b'"', data.rfind(b"\n", 0, -1) + 1) % 2:
        _check_quotes(data, file_name, delimiter)
    if len(text) < line_count:
        guesses += (f"Quoted cells hold {counted(line_count - len(text), 'line break')}.",)
    return Grid(text, delimiter=delimiter, lengths=lengths, guesses=guesses)


def _with_plain_line_ends(data: bytes) -> bytes:
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data if data.endswith(b"\n") else data + b"\n"


def _sample(data: bytes) -> list[str]:
    lines = data[:_SAMPLE_BYTES].decode(errors="ignore").split("\n")
    return [line for line in lines[:-1] or lines if line.strip()][:_SAMPLE_LINES]


def _is_wrapped(data: bytes) -> bool:
    """Whether most lines are a single quoted cell that has delimiters inside."""
    lines = _sample(data)
    insides = [match[1] for line in lines if (match := _WRAPPED_LINE.match(line.encode()))]
    return 2 * sum(bool(re.search(rb"[,;\t|]", inside)) for inside in insides) > len(lines)


def _find_delimiter(data: bytes) -> tuple[str, int]:
    """The delimiter that cuts the most lines into the same number of cells, and that number."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in _sample(data)]
    declared = re.match(rb'"?sep=([,;\t|])', data)
    best = (0, ",", 1)
    for delimiter in [declared[1].decode()] if declared else _DELIMITERS:
        widths = Counter(line.count(delimiter) + 1 for line in lines if delimiter in line)
        # A stray cell makes the rows differ in width, but still leaves the delimiter in all of them.
        for width, count in widths.most_common(1):
            if (score := count + 2 * widths.total()) > best[0]:
                best = (score, delimiter, width)
    return best[1:]


def _without_padding(data: bytes, delimiter: str) -> bytes:
    """Take out the spaces between a delimiter and an opening quote, which would make the quote a letter."""
    mark = delimiter.encode()
    if not re.search(re.escape(mark) + rb' +"', data[:_SAMPLE_BYTES]):
        return data
    cells = re.compile(rb'(?<![^%b\n]) *("(?:[^"]|"")*") *(?=[%b\n])' % (mark, mark))
    return cells.sub(rb"\1", data)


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
    odd_rows = [next(_rows(line, delimiter), []) for line in odd_lines.values()]
    odd_numbers = np.array(list(odd_lines))
    lengths = pd.Series(width, numbers)
    lengths.iloc[odd_numbers - 1] = [len(row) for row in odd_rows]
    _check_size(file_name, len(numbers), lengths.max())
    both = [text.set_axis(numbers.delete(odd_numbers - 1)), pd.DataFrame(odd_rows, odd_numbers, dtype="str")]
    return pd.concat(both).sort_index(kind="stable").fillna("").astype("str"), lengths


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter)


def _check_quotes(data: bytes, file_name: str, delimiter: str) -> None:
    """Refuse a quote that is never closed, since it would swallow the rows below it."""
    mark = re.escape(delimiter.encode())
    one_line, several_lines = rb'(?:[^"\n]|"")*+"', rb'(?:[^"]|"")*+" *(?=%b|\n)' % mark
    for cell in re.finditer(rb'"(?<![^%b\n]")(%b|%b)?' % (mark, one_line, several_lines), data):
        if cell[1] is None:
            line = data.count(b"\n", 0, cell.start()) + 1
            raise InputError(
                f'{file_name}, line {line}: a cell opens a quote (") that is never closed, so the rows '
                "below it cannot be told apart. Close the quote or remove it."
            )
