"""The wide layout: a row for each dealer and a column for each date."""

import numpy as np
import pandas as pd

from tasks.common.errors import InputError
from tasks.common.wording import listed
from tasks.ingest.formats.grid import Grid, trimmed
from tasks.ingest.layout.headers import Header
from tasks.ingest.limits import check_rows
from tasks.ingest.table import Table
from tasks.ingest.values.calendar import looks_like_date


def unpivot(table: Table, grid: Grid, header: Header) -> None:
    """Give the table a row for each cell under a date."""
    dates = {position: cell for position, cell in header.unused.items() if looks_like_date(cell)}
    if not dates:
        raise InputError(
            f'{table.title} has no date among its headers, though orders.layout is "wide". They are: '
            f"{listed(filter(None, header.cells))}. Write dates with their year, or weeks as 2026-W09."
        )
    if others := [cell for position, cell in header.unused.items() if position not in dates]:
        table.guess(f"Left out the columns that are not dates: {listed(others)}.")
    check_rows(f"{table.title}, with a row for each date,", len(table.rows) * len(dates))
    stack_columns(table, grid, dates, "quantity")
    table.rows["date"] = table.rows["heading"]
    table.skip(table.rows["quantity"] == table.rows["heading"], "that repeat the header")


def stack_columns(table: Table, grid: Grid, headings: dict[int, str], column: str) -> None:
    """Repeat the table's rows for each of these columns of the grid, with its cells as `column`."""
    lines = grid.text.index.get_indexer(table.rows["row_number"])
    rows = table.rows.take(np.tile(np.arange(len(lines)), len(headings))).reset_index(drop=True)
    rows["heading"] = pd.Series(list(headings.values()), dtype="str").repeat(len(lines)).array
    rows[column] = trimmed(pd.concat([grid.text[at].take(lines) for at in headings], ignore_index=True))
    if grid.stored:
        nothing = pd.Series(np.nan, grid.text.index)
        rows[f"{column}.stored"] = np.concatenate(
            [grid.stored.get(at, nothing).take(lines) for at in headings]
        )
    table.rows = rows
