"""Gather a table's rows from its files: the sheet, the rows below the header, `keep` and `defaults`."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from tasks.errors import InputError
from tasks.ingest.files import find_files, is_wide, setting_name
from tasks.ingest.formats.grid import Grid, Sheets, cell_text, trimmed
from tasks.ingest.formats.shelf import Shelf
from tasks.ingest.headers import Header, find_column, find_header, missing_columns, with_date
from tasks.ingest.ids import loose_key
from tasks.ingest.limits import check_rows
from tasks.ingest.names import GEOMETRY_X, GEOMETRY_Y, header_key
from tasks.ingest.table import Source, Table
from tasks.ingest.values.distinct import per_distinct
from tasks.ingest.values.numbers import is_filled
from tasks.ingest.wide import unpivot
from tasks.settings.model import FileSettings, TableSettings
from tasks.wording import counted, listed, quoted, suggestion


def load_table(name: str, settings: TableSettings, shelf: Shelf) -> Table:
    parts, row_count = [], 0
    for file_name, path in find_files(name, settings.path).items():
        parts.append(_load_file(name, settings, shelf, file_name, path))
        row_count += len(parts[-1].rows)
        check_rows(f"[{name}]", row_count)
    table = joined(parts)
    _fill_defaults(table, settings)
    return table


def _load_file(name: str, settings: TableSettings, shelf: Shelf, file_name: str, path: Path) -> Table:
    sheets = shelf.sheets(path, file_name, settings.encoding)
    sheet = choose_sheet(sheets, file_name, name, settings, lambda grid: _fits(grid, name, settings))
    grid = sheets[sheet]()
    header = find_header(grid, name, settings)
    has_no_records = grid.text.index.equals(pd.RangeIndex(1))  # as `[]` in JSON, which names no fields
    place = f"{file_name}, sheet {quoted(sheet)}," if sheet else file_name
    if header.missing and not has_no_records:
        raise missing_columns(place, header, name, settings)
    if name == "orders":
        header = with_date(header, place, settings)
    table = below_header(name, settings, file_name, sheet, grid, header)
    if len(sheets) > 1 and not settings.sheet:
        table.guess(f"Took {quoted(sheet)} of {listed(sheets)}; {table.setting('sheet')} names another.")
    if header.missing:
        return table
    _keep(table, grid, header, settings)
    if is_wide(settings):
        unpivot(table, grid, header)
    else:
        skip_empty_rows(table, header)
        used = {*settings.keep, GEOMETRY_X, GEOMETRY_Y}
        if unused := [cell for cell in header.unused.values() if cell not in used]:
            table.guess(f"Columns not read: {listed(unused, most=8)}.")
    set_aside_long_rows(table, grid, header)
    return table


def _fits(grid: Grid, name: str, settings: FileSettings) -> bool:
    return not find_header(grid, name, settings).missing


def choose_sheet(
    sheets: Sheets, file_name: str, name: str, settings: FileSettings, fits: Callable[[Grid], bool]
) -> str:
    """The sheet that the settings name, else the one named after the table, else the only one that fits."""
    names, setting = list(sheets), setting_name(name, "sheet")
    if settings.sheet and names != [""]:
        position = find_column(names, settings.sheet)
        if position is None:
            raise InputError(
                f"{file_name} has no sheet or layer {quoted(settings.sheet)}, which {setting} names. "
                f"It has: {listed(names)}.{suggestion(settings.sheet, names)}"
            )
        return names[position]
    if len(names) == 1:
        return names[0]
    namesakes = [sheet for sheet in names if header_key(sheet) in (name, name.removesuffix("s"))]
    candidates = namesakes or [sheet for sheet in names if fits(sheets[sheet]())]
    candidates = candidates or [sheet for sheet in names if not sheets[sheet]().text.empty]
    if len(candidates) != 1:
        raise InputError(
            f"{file_name} has the sheets or layers {listed(names)}. Say which to read with {setting}."
        )
    return candidates[0]


def below_header(
    name: str, settings: FileSettings, file_name: str, sheet: str, grid: Grid, header: Header
) -> Table:
    """The rows below the header, in the columns that it names."""
    start = grid.text.index.get_loc(header.row_number) + 1
    body = grid.text.iloc[start:]
    rows = {"source": 0, "row_number": body.index, "label": body[0].array}
    for column, position in header.positions.items():
        _refuse_twin(body, header, position, file_name)
        rows[column] = trimmed(body[position]).array
        if position in grid.stored:
            rows[f"{column}.stored"] = grid.stored[position].array[start:]
    headers = {column: header.cells[position] for column, position in header.positions.items()}
    crs = grid.crs if headers.get("lon") == GEOMETRY_X else None
    source = Source(file_name, sheet, headers, header.cells, grid.delimiter, crs)
    table = Table(name, settings, [source], pd.DataFrame(rows), [*grid.guesses, *header.guesses])
    if header.row_number > 1:
        table.guess(f"The header is row {header.row_number}; the rows above it were left out.")
    return table


def _refuse_twin(body: pd.DataFrame, header: Header, position: int, file_name: str) -> None:
    cell = header.cells[position]
    for other, twin in enumerate(header.cells):
        if other != position and twin == cell and not body[other].equals(body[position]):
            raise InputError(
                f"{file_name} has two columns headed {quoted(cell)}, and they differ. Rename one of them."
            )


def skip_empty_rows(table: Table, header: Header) -> None:
    """Drop the rows with nothing in our columns, and those that say the header again."""
    is_blank = is_header = pd.Series(bool(header.positions), table.rows.index)
    for column, position in header.positions.items():
        if is_blank.any():
            is_blank = is_blank & (table.text(column) == "")
        if is_header.any():
            is_header = is_header & (table.text(column) == header.cells[position])
    table.account_for(is_blank, "with nothing in the columns that are read")
    table.account_for(is_header, "that repeat the header")
    table.drop(is_blank | is_header)


def _keep(table: Table, grid: Grid, header: Header, settings: TableSettings) -> None:
    for column, values in settings.keep.items():
        position = find_column(header.cells, column)
        position = header.positions.get(column) if position is None else position
        if position is None:
            raise InputError(
                f"{table.title} has no column {quoted(column)}, which {table.setting('keep')} names. "
                f"Its columns are: {listed(filter(None, header.cells), most=40)}."
            )
        cells = cells_of(table, grid, position)
        keys = per_distinct(cells, lambda distinct: distinct.map(loose_key))
        is_kept = keys.isin([loose_key(cell_text(value)) for value in values])
        # A project may well have no bans, and one file of many no row that is wanted.
        if len(cells) and not is_kept.any() and table.name != "bans" and settings.path.is_file():
            raise InputError(
                f"{table.setting('keep')} leaves no row of {table.title}: {quoted(column)} is never "
                f"{listed(values)}, but {listed(sorted(cells.unique()))}."
            )
        table.skip(~is_kept, f"by {table.setting('keep')} on {quoted(column)}")


def cells_of(table: Table, grid: Grid, position: int) -> pd.Series:
    """A column of the grid, for the rows that the table still has."""
    return trimmed(grid.text[position].loc[table.rows["row_number"]]).set_axis(table.rows.index)


def set_aside_long_rows(table: Table, grid: Grid, header: Header) -> None:
    """A row with more cells than the header has a note at its end, or a bare delimiter inside a cell."""
    if grid.lengths is None:
        return
    width = max(grid.lengths[header.row_number], max(header.unused, default=0) + 1)
    if width == grid.text.shape[1]:
        return
    column = f"column {width + 1}"
    table.rows[column] = surplus = cells_of(table, grid, width)
    is_number = surplus.str.fullmatch(r"[-+]?\d[\d.,:/-]*")
    cause = f"The row has more cells than the header, perhaps from a {grid.delimiter!r} inside a cell"
    table.flag(is_number, column, f"{cause}, so it is left out. Put that cell in quotes.")
    is_note = ~is_number & (surplus != "")
    if is_note.mean() > 0.5:
        table.guess(f"Did not read {column}, which has no header.")
    else:
        table.flag(is_note, column, f"{cause}. It is read without the extra ones.")
    table.drop(is_number)
    del table.rows[column]


def joined(parts: list[Table]) -> Table:
    """One table from those of several files."""
    if len(parts) == 1:
        return parts[0]
    problems, frames, offset = [], [], 0
    for number, part in enumerate(parts):
        frames.append(part.rows.assign(source=number).set_axis(part.rows.index + offset))
        problems += [found.set_axis(found.index + offset) for found in part.problems]
        offset += 1 + max(max(frame.index, default=0) for frame in [part.rows.tail(1), *part.problems])
    rows = pd.concat(frames)
    rows = rows.fillna({column: "" for column in rows if "." not in column and rows[column].hasnans})
    table = Table(parts[0].name, parts[0].settings, [part.sources[0] for part in parts], rows, [], problems)
    files_by_guess: dict[str, list[str]] = {}
    for part in parts:
        for guess in part.guesses:
            files_by_guess.setdefault(guess, []).append(part.title)
    for guess, files in files_by_guess.items():
        is_clear = len(files) == len(parts) or files[0] in guess
        table.guesses.append(guess if is_clear else f"In {listed(files, most=3)}: {guess}")
    return table


def _fill_defaults(table: Table, settings: TableSettings) -> None:
    for column, value in settings.defaults.items():
        is_empty = ~is_filled(table, column)
        if table.has(column) and is_empty.any():
            count = counted(is_empty.sum(), "empty cell")
            table.guess(f"Filled {count} of {quoted(table.header(column))} from {table.setting('defaults')}.")
        table.rows[column] = table.text(column).mask(is_empty, cell_text(value))
        number = value if type(value) in (int, float) else np.nan
        table.rows[f"{column}.stored"] = table.stored(column).mask(is_empty, number)
