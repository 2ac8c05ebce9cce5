"""Files of distances or durations: a square labelled by id, or a row for each pair."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from tasks.common.errors import InputError
from tasks.common.wording import listed, quoted
from tasks.ingest.files import check_file
from tasks.ingest.formats.grid import Grid, trimmed
from tasks.ingest.formats.shelf import Shelf
from tasks.ingest.ids import describe_loose, match_ids
from tasks.ingest.inputs import Reading
from tasks.ingest.layout.body import below_header, set_aside_long_rows, skip_empty_rows
from tasks.ingest.layout.header import Header, top_rows
from tasks.ingest.layout.headers import find_header
from tasks.ingest.layout.joining import joined
from tasks.ingest.layout.missing import missing_columns
from tasks.ingest.layout.sheet_choice import choose_sheet
from tasks.ingest.layout.wide import stack_columns
from tasks.ingest.limits import MAX_MATRIX_SITES, check_limit
from tasks.ingest.sources.finding import find_files
from tasks.ingest.table import Table
from tasks.ingest.values.numbers import read_numbers
from tasks.settings.tables import DistanceFile, DurationFile

# How many of each unit make a kilometre or a minute.
_PER_UNIT = {"m": 1000, "km": 1, "mi": 1 / 1.609344, "s": 60, "min": 1, "h": 1 / 60}
_ERROR = re.compile(r"#(ERROR!?|N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")


@dataclass(frozen=True)
class Matrix:
    ids: tuple[str, ...]
    """Sorted, and spelled as in the file."""
    values: np.ndarray
    """From row to column, in km or minutes. NaN where the file has no usable value."""
    reading: Reading


def read_matrix(file: DistanceFile | DurationFile) -> Matrix:
    name = "distances" if isinstance(file, DistanceFile) else "durations"
    column = name.removesuffix("s")
    check_file(name, file)
    table = joined([_load_legs(name, file, *found) for found in find_files(name, file).items()])
    for problems in table.problems:
        first = problems.iloc[0]
        table.guess(f"{first['file_name']}, row {first['row_number']}: {first['message']}")
    table.skip((table.text("from_id") == "") | (table.text("to_id") == ""), "without an id")
    numbers = read_numbers(table, column) / _PER_UNIT[file.unit]
    is_usable = numbers >= 0
    if not is_usable.any():
        raise InputError(f"{table.title} holds no {name}: no cell beside the ids is a number.")
    table.account_for(~is_usable & (table.text(column) != ""), "with no number from 0 up, as missing", "leg")
    ids, origins, destinations = _positions(table)
    values = np.full((len(ids), len(ids)), np.nan)
    values[origins[is_usable], destinations[is_usable]] = numbers[is_usable]
    differs = is_usable & (numbers != values[origins, destinations])
    if differs.any():
        row = table.rows.loc[differs.idxmax()]
        leg = f"from {quoted(row['from_id'])} to {quoted(row['to_id'])}"
        raise table.refusal(differs, column, f"is not the only value {leg}. Keep one of them.")
    row_count = len(table.rows.drop_duplicates(["source", "row_number"]))
    if _is_triangle(values):
        table.guess("No leg is given both ways, so each is taken to be the same on the way back.")
        values = np.fmax(values, values.T)
    return Matrix(ids, values, replace(table.reading(), row_count=row_count))


def _is_triangle(values: np.ndarray) -> bool:
    """Whether this is half of a symmetric matrix, with the other half empty or zero."""
    is_given = values > 0
    np.fill_diagonal(is_given, False)
    pair_count = len(values) * (len(values) - 1) // 2
    return int(is_given.sum()) > max(pair_count / 2, 1) and not (is_given & is_given.T).any()


def _load_legs(name: str, file: DistanceFile | DurationFile, file_name: str, path: Path) -> Table:
    """One file's legs, a row for each."""
    sheets = Shelf().sheets(path, file_name, file.encoding)
    sheet = choose_sheet(sheets, file_name, name, file, lambda grid: not grid.text.empty)
    grid = sheets[sheet]()
    header = find_header(grid, name, file)
    is_long = bool(file.columns) or {"from_id", "to_id"} <= set(header.positions)
    if is_long and header.missing:
        raise missing_columns(file_name, grid, header, name, file)
    header = header if is_long else _square_header(grid, file_name, name)
    table = below_header(name, file, file_name, sheet, grid, header)
    set_aside_long_rows(table, grid, header)
    if is_long:
        skip_empty_rows(table, header)
    else:
        _check_size(table, max(len(header.unused), len(table.rows)))
        stack_columns(table, grid, header.unused, name.removesuffix("s"))
        table.rows["to_id"] = table.rows["heading"]
        table.guess("Read as a square, from each row's id to each column's.")
    return table


def _square_header(grid: Grid, file_name: str, name: str) -> Header:
    """The first row most of whose cells come again, as ids, down a column at the table's edge."""
    rows = top_rows(grid)
    edges = dict.fromkeys([*grid.text.columns[:3], *grid.text.columns[-1:]])
    for number, cells in rows.items():
        cells = _with_corner(grid, number, cells)
        for edge in edges:
            labels = [cell for at, cell in enumerate(cells) if cell and at != edge]
            below = trimmed(grid.text[edge].loc[number + 1 :].head(2 * MAX_MATRIX_SITES)).tolist()
            if 2 * len(match_ids(labels, filter(None, below))) > max(len(labels), 2):
                return _without_errors(Header(number, cells, {"from_id": edge}, [], []), below, file_name)
    first = next(filter(any, rows.values()), [])
    raise InputError(
        f"{file_name} is not a square with the same ids along its first row and column, nor does it have "
        f"the columns from_id, to_id and {name.removesuffix('s')}. Its first row is: "
        f"{listed(filter(None, first), most=8)}. Add the ids, or set network.{name}.columns."
    )


def _without_errors(header: Header, row_ids: list[str], file_name: str) -> Header:
    """An error in place of an id is mended from the other edge, if the other ids are in the same order."""
    ids, labels = list(filter(None, row_ids)), header.unused
    errors = [position for position, cell in labels.items() if _ERROR.fullmatch(cell)]
    if not errors:
        return header
    by_place = dict(zip(labels, ids, strict=False))
    matches = match_ids(labels.values(), ids)
    place = f"{file_name}, row {header.row_number}, has an error for the id of column {errors[0] + 1}"
    if len(ids) != len(labels) or any(
        matches.get(labels[at]) != by_place[at] for at in labels if at not in errors
    ):
        raise InputError(f"{place}. Type the id into that cell.")
    cells = [by_place[at] if at in errors else cell for at, cell in enumerate(header.cells)]
    return replace(
        header,
        cells=cells,
        guesses=[f"{place}. Took it as {quoted(by_place[errors[0]])}, by the rows' order."],
    )


def _with_corner(grid: Grid, number: int, cells: list[str]) -> list[str]:
    """Some programs write no cell above the rows' ids, which leaves the header one short."""
    is_short = grid.lengths is not None and grid.lengths.get(number + 1) == grid.lengths[number] + 1
    return ["", *cells[:-1]] if is_short and cells[0] == grid.text[0][number + 1].strip() else cells


def _positions(table: Table) -> tuple[tuple[str, ...], np.ndarray, np.ndarray]:
    """All the ids, and each row's origin and destination among them."""
    (from_codes, origins), (to_codes, destinations) = (
        pd.factorize(table.text(end)) for end in ("from_id", "to_id")
    )
    # An id that is only a destination may be one that is only an origin, spelled differently.
    matches = match_ids(destinations.difference(origins), origins.difference(destinations))
    table.guess(describe_loose(matches, "id"))
    destinations = pd.Index([matches.get(name, name) for name in destinations], dtype="str")
    ids = pd.Index(sorted({*origins, *destinations}))
    _check_size(table, len(ids))
    return tuple(ids), ids.get_indexer(origins)[from_codes], ids.get_indexer(destinations)[to_codes]


def _check_size(table: Table, count: int) -> None:
    check_limit(
        table.title, count, MAX_MATRIX_SITES, "sites", 'For more, use network.source = "osm" or "osrm".'
    )
