"""Gather a table's rows from its files: the sheet, the rows below the header, `keep` and `defaults`."""

from collections.abc import Set
from functools import partial

import numpy as np
import pandas as pd

from tasks.common.errors import InputError
from tasks.common.wording import counted, listed, quoted
from tasks.ingest.files import is_wide
from tasks.ingest.formats.grid import Grid, Sheets, cell_text
from tasks.ingest.formats.shelf import Shelf
from tasks.ingest.ids import loose_key
from tasks.ingest.layout.body import (
    below_header,
    cells_of,
    note_short_rows,
    set_aside_long_rows,
    skip_empty_rows,
)
from tasks.ingest.layout.contents import borne_out
from tasks.ingest.layout.date_column import flag_unread_dates, with_date
from tasks.ingest.layout.headers import Header, find_column, find_header, missing_columns
from tasks.ingest.layout.sheet_choice import choose_sheet
from tasks.ingest.layout.stop_sheets import stop_sheets
from tasks.ingest.layout.wide import unpivot
from tasks.ingest.limits import check_rows
from tasks.ingest.names import GEOMETRY_X, GEOMETRY_Y
from tasks.ingest.sources.finding import find_files
from tasks.ingest.table import Table
from tasks.ingest.values.calendar import looks_like_date
from tasks.ingest.values.distinct import per_distinct
from tasks.ingest.values.numbers import is_filled
from tasks.settings.tables import TableSettings

_ADDED_UP = ("quantity", "pickup", "volume", "count")


def load_table(name: str, settings: TableSettings, shelf: Shelf, features: Set[str]) -> Table:
    parts, row_count = [], 0
    for file_name, path in find_files(name, settings).items():
        sheets = shelf.sheets(path, file_name, settings.encoding)
        for title, its_sheets in _pieces(name, settings, file_name, sheets).items():
            parts.append(_load_file(name, settings, features, title, its_sheets))
            row_count += len(parts[-1].rows)
            check_rows(f"[{name}]", row_count)
    table = joined(parts)
    _fill_defaults(table, settings)
    return table


def _pieces(name: str, settings: TableSettings, file_name: str, sheets: Sheets) -> dict[str, Sheets]:
    """A file has a table on one sheet, but an exported plan has its routes on a sheet for each depot."""
    grids = stop_sheets(sheets) if name == "routes" and not settings.sheet else {}
    return {f"{file_name}, sheet {sheet}": {"": partial(grids.__getitem__, sheet)} for sheet in grids} or {
        file_name: sheets
    }


def _load_file(
    name: str, settings: TableSettings, features: Set[str], file_name: str, sheets: Sheets
) -> Table:
    sheet = choose_sheet(
        sheets,
        file_name,
        name,
        settings,
        lambda grid: not find_header(grid, name, settings, features).missing,
    )
    grid = sheets[sheet]()
    place = f"{file_name}, sheet {quoted(sheet)}," if sheet else file_name
    header = _usable_header(grid, name, settings, features, place)
    grid = grid.without_copies(_amount_positions(header, settings))
    table = below_header(name, settings, file_name, sheet, grid, header)
    if len(sheets) > 1 and not settings.sheet:
        table.guess(f"Took {quoted(sheet)} of {listed(sheets)}; {table.setting('sheet')} names another.")
    if not header.missing:
        _sift_rows(table, grid, header, settings)
    return table


def _usable_header(grid: Grid, name: str, settings: TableSettings, features: Set[str], place: str) -> Header:
    """It lacks no column, unless the file has no records and so names none, as `[]` in JSON."""
    header = borne_out(find_header(grid, name, settings, features), grid, name, settings)
    has_no_records = grid.text.index.equals(pd.RangeIndex(1))
    if header.missing and not has_no_records:
        raise missing_columns(place, header, name, settings)
    return with_date(header, place, settings) if name == "orders" else header


def _amount_positions(header: Header, settings: TableSettings) -> list[int]:
    """The columns that are added up, in which a merged cell must count only once."""
    positions = [header.positions[name] for name in _ADDED_UP if name in header.positions]
    if is_wide(settings):
        positions += [position for position, cell in header.unused.items() if looks_like_date(cell)]
    return positions


def _sift_rows(table: Table, grid: Grid, header: Header, settings: TableSettings) -> None:
    """Leave the rows that hold wanted data, and say what is not read."""
    _keep(table, grid, header, settings)
    if is_wide(settings):
        unpivot(table, grid, header)
    else:
        skip_empty_rows(table, header)
        note_short_rows(table, grid, header)
        used = {*settings.keep, GEOMETRY_X, GEOMETRY_Y}
        if unused := [cell for cell in header.unused.values() if cell not in used]:
            table.guess(f"Columns not read: {listed(unused, most=8)}.")
    set_aside_long_rows(table, grid, header)
    if table.name == "orders":
        flag_unread_dates(table, grid, header, settings)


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
        if len(cells) and not is_kept.any() and table.name != "bans" and settings.is_one_piece:
            raise InputError(
                f"{table.setting('keep')} leaves no row of {table.title}: {quoted(column)} is never "
                f"{listed(values)}, but {listed(sorted(cells.unique()))}."
            )
        table.skip(~is_kept, f"by {table.setting('keep')} on {quoted(column)}")


def joined(parts: list[Table]) -> Table:
    """One table from those of several files."""
    if len(parts) == 1:
        return parts[0]
    problems, frames, offset = [], [], 0
    for number, part in enumerate(parts):
        frames.append(part.rows.assign(source=number).set_axis(part.rows.index + offset))
        problems += [found.set_axis(found.index + offset) for found in part.problems]
        # A row that was dropped may still have a problem, whose index no later row may take.
        offset += 1 + max(max(frame.index, default=0) for frame in [part.rows.tail(1), *part.problems])
    rows = pd.concat(frames)
    gappy = [column for column in rows if not column.endswith(".stored") and rows[column].hasnans]
    rows = rows.fillna(dict.fromkeys(gappy, ""))
    sources = [part.sources[0] for part in parts]
    return Table(parts[0].name, parts[0].settings, sources, rows, _joined_guesses(parts), problems)


def _joined_guesses(parts: list[Table]) -> list[str]:
    """Each guess once, with its files unless it holds for all or names its own."""
    files_by_guess: dict[str, list[str]] = {}
    for part in parts:
        for guess in part.guesses:
            files_by_guess.setdefault(guess, []).append(part.title)
    return [
        guess if len(files) == len(parts) or files[0] in guess else f"In {listed(files, most=3)}: {guess}"
        for guess, files in files_by_guess.items()
    ]


def _fill_defaults(table: Table, settings: TableSettings) -> None:
    for column, value in settings.defaults.items():
        is_empty = ~is_filled(table, column)
        if table.has(column) and is_empty.any():
            count = counted(is_empty.sum(), "empty cell")
            table.guess(f"Filled {count} of {quoted(table.header(column))} from {table.setting('defaults')}.")
        table.rows[column] = table.text(column).mask(is_empty, cell_text(value))
        number = value if type(value) in (int, float) else np.nan
        table.rows[f"{column}.stored"] = table.stored(column).mask(is_empty, number)
