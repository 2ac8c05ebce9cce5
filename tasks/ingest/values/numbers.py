"""Numbers, with a decimal point or comma and any usual thousands separator."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tasks.common.wording import listed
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
    *("pickup", "carrier_cost", "cost_per_night", "cost_per_day", "cost_per_week"),
)
NO_ID = ("", "-", "–", "NULL", "null", "N/A", "n/a", "NaN", "nan", "\\N")
_NOTHING = (*NO_ID, "NA", "None")  # these two may well be ids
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
    flag_unreadable(table, column, numbers, f"This is not a number, so {outcome}.")
    table.flag(numbers < 0, column, f"This is below zero, so {outcome}.")
    return numbers.where(numbers >= 0)


def flag_unreadable(table: Table, column: str, values: pd.Series, message: str) -> None:
    """List the cells that say something, and yet gave no value."""
    if table.has(column) and values.hasnans:
        text = table.text(column)[values.isna()]
        table.flag(~text.isin(_NOTHING), column, message)
        if words := sorted(set(text.unique()) & set(_NOTHING) - {""}):
            table.guess(f"Took {listed(words)} in {table.cells_name(column)} as empty.")


def is_filled(table: Table, column: str) -> pd.Series:
    """Whether each cell says anything, other than a word for nothing that exports use."""
    return ~table.text(column).isin(NO_ID if column.endswith("_id") else _NOTHING)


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
    cells = pc.replace_substring(pc.utf8_trim(pa.array(text), _DRESSING), "−", "-")
    if pc.any(pc.match_substring_regex(cells, r"[)-]$")).as_py():  # an accountant's minus
        cells = pc.replace_substring_regex(cells, r"^\((.+)\)$|^(\d.*)-$", r"-\1\2")
    return pd.DataFrame({mark: _parse(cells, mark) for mark in ".,"}, text.index)


def _parse(cells: pa.Array, decimal: str) -> np.ndarray:
    separator = f"[{'.' if decimal == ',' else ','}{_SPACES}]"
    mark, lakhs = re.escape(decimal), r"|[1-9]\d?(,\d\d)+,\d{3}" if decimal == "." else ""
    whole = rf"\d+|[1-9]\d{{0,2}}({separator}\d{{3}})+{lakhs}"
    number = rf"^[-+]?(({whole})({mark}\d*)?|{mark}\d+)([eE][-+]?\d{{1,3}})?$"
    digits = pc.if_else(pc.match_substring_regex(cells, number), cells, None)
    digits = pc.replace_substring(pc.replace_substring_regex(digits, separator, ""), decimal, ".")
    values = digits.cast(pa.float64()).to_numpy(zero_copy_only=False)
    return np.where(np.abs(values) < _LARGEST, values, np.nan)
