"""A column of weekdays."""

import pandas as pd

from tasks.common.day_names import parse_days
from tasks.common.weekdays import format_days
from tasks.ingest.table import Table
from tasks.ingest.values.numbers import is_filled


def read_days(table: Table, column: str, outcome: str) -> pd.Series:
    """The column as `format_days` writes it. What is no weekday is listed, and the rest of its cell holds."""
    cells = table.text(column).where(is_filled(table, column), "")
    parsed = parse_days(cells.unique())
    days = cells.map({cell: format_days(sets) or None for cell, (sets, _) in parsed.items()}).astype("str")
    is_faulty = cells.isin([cell for cell, (_, is_whole) in parsed.items() if cell and not is_whole])
    advice = "Write days as Mon-Fri, as Mon, Thu or from 1 to 7"
    table.flag(is_faulty & days.isna(), column, f"This is not a weekday, so {outcome}. {advice}.")
    table.flag(is_faulty & days.notna(), column, f"Part of this is not a weekday, and is ignored. {advice}.")
    return days
