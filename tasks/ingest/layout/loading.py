"""Gather a table's rows from its files: the sheet, the rows below the header, `keep` and `defaults`."""

import re
from collections.abc import Set
from functools import partial

import numpy as np
import pandas as pd

from tasks.common.wording import counted, listed, quoted
from tasks.ingest.formats.grid import Grid, Sheets, cell_text
from tasks.ingest.formats.shelf import Shelf
from tasks.ingest.layout.body import (
    below_header,
    note_short_rows,
    set_aside_long_rows,
    skip_empty_rows,
)
from tasks.ingest.layout.contents import borne_out
from tasks.ingest.layout.date_column import flag_unread_dates, with_date
from tasks.ingest.layout.header import Header
from tasks.ingest.layout.headers import find_header, layout_in_use
from tasks.ingest.layout.joining import joined
from tasks.ingest.layout.keep import keep_rows
from tasks.ingest.layout.missing import missing_columns, no_header
from tasks.ingest.layout.rivals import check_quantity, flag_possible_money
from tasks.ingest.layout.sheet_choice import choose_sheet
from tasks.ingest.layout.stop_sheets import stop_sheets
from tasks.ingest.layout.subtotals import note_unread_signs
from tasks.ingest.layout.suspects import find_suspects
from tasks.ingest.layout.tiers import under_header
from tasks.ingest.layout.wide import unpivot
from tasks.ingest.limits import check_rows
from tasks.ingest.names import GEOMETRY_X, GEOMETRY_Y, ORDER_TABLES
from tasks.ingest.sources.finding import find_files, setting_name
from tasks.ingest.table import Table
from tasks.ingest.values.numbers import is_filled
from tasks.settings.tables import OrderSettings, TableSettings

_ADDED_UP = ("quantity", "pickup", "volume", "count")
_IDS = (
    "depot_id",
    "dealer_id",
    "customer_id",
    "product_id",
    "order_id",
    "route_id",
    "truck_id",
    "vehicle_type",
)
_SAMPLE_ROWS = 1000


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
    _mend_float_ids(table)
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
    grid = under_header(grid, settings.header, place) if settings.header else grid
    header = _usable_header(grid, name, settings, features, place)
    grid = grid.without_copies(header.positions[column] for column in _ADDED_UP if column in header.positions)
    table = below_header(name, settings, file_name, sheet, grid, header)
    if len(sheets) > 1 and not settings.sheet:
        table.guess(f"Took {quoted(sheet)} of {listed(sheets)}; {table.setting('sheet')} names another.")
    if not header.missing:
        _sift_rows(table, grid, header, settings)
        table.sources[0].suspects.extend(
            find_suspects(name, layout_in_use(name, settings, features), grid, header, settings)
        )
    return table


def _usable_header(grid: Grid, name: str, settings: TableSettings, features: Set[str], place: str) -> Header:
    """It lacks no column, unless the file has no records and so names none, as `[]` in JSON."""
    header = borne_out(find_header(grid, name, settings, features), grid, name, settings)
    has_no_records = grid.text.index.equals(pd.RangeIndex(1))
    if header.missing and not has_no_records:
        raise missing_columns(place, grid, header, name, settings)
    if "lat" in header.positions and re.fullmatch(r"-?\d+[.,]\d+", header.cells[header.positions["lat"]]):
        raise no_header(place, grid, name, settings)
    if name not in ORDER_TABLES:
        return header
    setting = setting_name(name, "columns")
    if "quantity" in header.positions and "quantity" not in settings.columns:
        check_quantity(header, grid, place, setting)
    return with_date(header, grid, place, setting, settings)


def _sift_rows(table: Table, grid: Grid, header: Header, settings: TableSettings) -> None:
    """Leave the rows that hold wanted data, and say what is not read."""
    keep_rows(table, grid, header, settings)
    if table.name in ORDER_TABLES:
        note_unread_signs(table, grid, header)
    if isinstance(settings, OrderSettings) and settings.is_wide:
        unpivot(table, grid, header, settings)
    else:
        skip_empty_rows(table, header)
        note_short_rows(table, grid, header)
        used = {*settings.keep, GEOMETRY_X, GEOMETRY_Y}
        if unused := [cell for cell in header.unused.values() if cell not in used]:
            table.guess(f"Columns not read: {listed(unused, most=8)}.")
    set_aside_long_rows(table, grid, header)
    if table.name in ORDER_TABLES:
        flag_unread_dates(table, grid, header, settings)
        if "quantity" in header.positions.keys() - settings.columns.keys():
            flag_possible_money(table, header, grid)


def _mend_float_ids(table: Table) -> None:
    """Whole ids that a program held as floats end in `.0`. Beside a `1001.1`, they are as meant."""
    for column in filter(table.has, _IDS):
        cells = table.text(column)
        if cells.head(_SAMPLE_ROWS).str.endswith(".0").any():
            is_float = cells.str.fullmatch(r"\d+\.0")
            is_ambiguous = (cells.str.fullmatch(r"\d+\.\d+") & ~is_float).any()
            if is_float.any() and not is_ambiguous:
                table.rows[column] = cells.mask(is_float, cells.str.removesuffix(".0"))
                table.guess(f"Took the .0 off the ids in {table.cells_name(column)}.")


def _fill_defaults(table: Table, settings: TableSettings) -> None:
    for column, value in settings.defaults.items():
        is_empty = ~is_filled(table, column)
        if table.has(column) and is_empty.any():
            count = counted(is_empty.sum(), "empty cell")
            table.guess(f"Filled {count} of {quoted(table.header(column))} from {table.setting('defaults')}.")
        table.rows[column] = table.text(column).mask(is_empty, cell_text(value))
        number = value if type(value) in (int, float) else np.nan
        table.rows[f"{column}.stored"] = table.stored(column).mask(is_empty, number)
