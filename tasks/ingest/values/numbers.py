"""Numbers, with a decimal point or comma and any usual thousands separator."""

import re

import numpy as np
import pandas as pd

from tasks.ingest.table import Table
from tasks.ingest.values.conventions import Question, clear_winner, settle, tally
from tasks.ingest.values.distinct import per_distinct

_LARGEST = 1e15  # beyond this, whole numbers are no longer exact
_DECIMAL_MARK = Question(
    ("with a decimal point", "with a decimal comma"), "decimal", ('"."', '","'), is_usual=(True, False)
)
_NUMERIC_COLUMNS = (
    *("lat", "lon", "quantity", "volume", "priority", "service_min", "unit_load", "unit_volume"),
    *("capacity", "max_duration_min", "fixed_cost", "cost_per_km", "cost_per_hour"),
)
_SPACES = " '’\xa0\u2009\u202f"
_DRESSING = "'$€£₺¥ \xa0"  # a spreadsheet's apostrophe, and currency signs


def read_numbers(table: Table, column: str) -> pd.Series:
    """The column's numbers. NaN where a cell is empty or unreadable."""
    if not table.has(column):
        return pd.Series(np.nan, table.rows.index)
    by_point, by_comma = _readings(table, column)
    if table.settings.decimal:
        return by_point if table.settings.decimal == "." else by_comma
    return settle(table, column, (by_point, by_comma), _DECIMAL_MARK, lambda file: _hint(table, column, file))


def read_amounts(table: Table, column: str, outcome: str) -> pd.Series:
    """Numbers from 0 up. Any other filled cell is NaN and listed, with the `outcome` for the plan."""
    return checked_amounts(table, column, read_numbers(table, column), outcome)


def checked_amounts(table: Table, column: str, numbers: pd.Series, outcome: str) -> pd.Series:
    if table.has(column):
        table.flag(numbers.isna() & is_filled(table, column), column, f"This is not a number, so {outcome}.")
        table.flag(numbers < 0, column, f"This is below zero, so {outcome}.")
    return numbers.where(numbers >= 0)


def is_filled(table: Table, column: str) -> pd.Series:
    """Whether each cell says anything, other than a word for nothing that exports use."""
    return ~table.text(column).isin(
        ["", "-", "–", "NULL", "null", "None", "NA", "N/A", "n/a", "NaN", "nan", "\\N"]
    )


def _readings(table: Table, column: str) -> tuple[pd.Series, pd.Series]:
    stored = table.stored(column)
    if stored.isna().all():
        both = per_distinct(table.text(column), parse_both_ways)
        return both["."], both[","]
    both = per_distinct(table.text(column).where(stored.isna(), ""), parse_both_ways)
    stored = stored.where(stored.abs() < _LARGEST)
    return stored.fillna(both["."]), stored.fillna(both[","])


def _hint(table: Table, column: str, file: int) -> int | None:
    """The mark in the file's other columns. Failing that, commas between cells leave the point to numbers."""
    others = [name for name in _NUMERIC_COLUMNS if name != column and table.has(name)]
    votes = sum((tally(table, *_readings(table, name))[file] for name in others), np.zeros(2))
    if votes.any():
        return clear_winner(votes)
    cells = table.text(column)[table.rows["source"] == file]
    # 1.500 beside a plain 40 is not how a program writes decimals.
    looks_grouped = cells.str.fullmatch(r"\d+\.\d\d0").any() and cells.str.fullmatch(r"\d+").any()
    is_plain_csv = table.sources[file].delimiter == "," and not cells.str.contains(",", regex=False).any()
    return 0 if is_plain_csv and not looks_grouped else None


def parse_both_ways(text: pd.Series) -> pd.DataFrame:
    """Each text's value if the decimal mark is `.`, and if it is `,`."""
    text = text.str.strip(_DRESSING).str.replace("−", "-", regex=False)
    if text.str.endswith((")", "-")).any():  # an accountant's minus
        text = text.str.replace(r"^\((.+)\)$", r"-\1", regex=True).str.replace(
            r"^(\d.*)-$", r"-\1", regex=True
        )
    return pd.DataFrame({".": _parse(text, ".", ","), ",": _parse(text, ",", ".")})


def _parse(text: pd.Series, decimal: str, thousands: str) -> pd.Series:
    mark, separators = re.escape(decimal), f"[{thousands}{_SPACES}]"
    grouped = rf"[1-9][0-9]{{0,2}}({separators}[0-9]{{3}})+|[1-9][0-9]?(,[0-9]{{2}})+{separators}[0-9]{{3}}"
    if decimal == ",":
        grouped = grouped.partition("|")[0]  # lakhs go with a decimal point only
    number = rf"[-+]?(([0-9]+|{grouped})({mark}[0-9]*)?|{mark}[0-9]+)([eE][-+]?[0-9]{{1,3}})?"
    digits = text.where(text.str.fullmatch(number)).str.replace(separators, "", regex=True)
    values = digits.str.replace(decimal, ".", regex=False).astype("float64[pyarrow]").astype(float)
    return values.where(values.abs() < _LARGEST)
