"""Times of day and lengths of time, both in minutes."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from tasks.common.wording import quoted
from tasks.ingest.table import Table
from tasks.ingest.values.distinct import per_distinct
from tasks.ingest.values.numbers import checked_amounts, flag_unreadable, parse_both_ways, read_numbers

DAY = 1440
_LATEST = 7 * DAY  # a long route may end days after it began
_PER_MINUTE = {"s": 60, "min": 1, "h": 1 / 60}
_NOTED_UNIT = re.compile(
    r"[(\[]\s*(?:(?P<s>s|secs?|seconds|sek|sn|seg)|(?P<h>h|hrs?|hours|std|saat|heures|horas))\s*[)\]]",
    re.IGNORECASE,
)
_EXCEL_NEXT_DAY = "1900-01-01"  # how 24:00 and later are saved in a cell that is formatted as a time of day
_CLOCK = re.compile(
    r"(?:\d{4}-\d\d-\d\d[t ])?(?P<hour>\d{1,3})"
    r"(?: ?[:h.] ?(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:\.\d+)?))?)?"
    r"\s?(?:(?P<half>[ap])\.?m\.?|h|hrs?|hours?|uhr)?"
)
_TO_MINUTES: dict[str, Callable[[pd.Series], pd.Series]] = {
    "fractions of a day": lambda numbers: (numbers * DAY * 60).round() / 60,
    "hours": lambda numbers: numbers * 60,
    "HHMM": lambda numbers: numbers // 100 * 60 + numbers % 100,
    "minutes since midnight": lambda numbers: numbers,
}
_BARE = r"\d+([.,]\d+)?"


def read_minutes(table: Table, column: str, outcome: str) -> pd.Series:
    """A length of time: a number in the column's unit, `15 min`, or hours and minutes as in `0:15`."""

    def spelled(cell: str) -> float:
        if found := re.fullmatch(r"(\d{1,6}(?:\.\d+)?) ?(?:min|mins|minutes?|dk)\.?", cell.lower()):
            return float(found[1])
        return clock_minutes(cell) if re.fullmatch(r"[\d:]+:\d\d|\d+ ?h[a-z\d ]*", cell) else np.nan

    if not table.has(column):
        return pd.Series(np.nan, table.rows.index)
    units = [
        _unit(table, column) or _noted_unit(table, source.headers.get(column, "")) for source in table.sources
    ]
    per_minute = np.array([_PER_MINUTE[unit] for unit in units])[table.rows["source"]]
    minutes = read_numbers(table, column) / per_minute
    minutes = minutes.fillna(per_distinct(table.text(column), lambda cells: cells.map(spelled).astype(float)))
    return checked_amounts(table, column, minutes, outcome)


def read_hours(table: Table, outcome: str) -> pd.DataFrame:
    """`opens` and `closes` in minutes since midnight. An unreadable one is NaN and listed, with `outcome`."""
    hours = pd.DataFrame(np.nan, table.rows.index, ["opens", "closes"])
    bare = {column: _bare_numbers(table, column) for column in hours if table.has(column)}
    for column, numbers in bare.items():
        clock = per_distinct(table.text(column), lambda cells: cells.map(clock_minutes).astype(float))
        hours[column] = clock.where(numbers.isna())
    unitless = {column: numbers for column, numbers in bare.items() if not _unit(table, column)}
    meant = _interpret(table, unitless, clock_count=hours.count().sum())
    for column, numbers in bare.items():
        unit = _unit(table, column)
        minutes = hours[column].fillna(numbers / _PER_MINUTE[unit] if unit else meant(numbers))
        hours[column] = minutes.where(minutes.between(0, _LATEST))
        flag_unreadable(table, column, hours[column], f"This is not a time such as 08:30, so {outcome}.")
    if not _unit(table, "closes") and (hours["closes"] == 0).any():
        table.guess("Took closing at 00:00 as the end of the day.")
        hours["closes"] = hours["closes"].replace(0, DAY)
    is_next_day = table.text("closes").str.startswith(_EXCEL_NEXT_DAY) & (hours["closes"] < hours["opens"])
    hours.loc[is_next_day, "closes"] += DAY
    return hours


def _unit(table: Table, column: str) -> str | None:
    return getattr(table.settings, "units", {}).get(column)


def _noted_unit(table: Table, header: str) -> str:
    """The unit in a header such as `Shift (h)`, or else minutes."""
    found = _NOTED_UNIT.search(header)
    if not found:
        return "min"
    table.guess(f"Read {quoted(header)} in {'seconds' if found['s'] else 'hours'}.")
    return "s" if found["s"] else "h"


def clock_minutes(cell: str) -> float:
    if cell == _EXCEL_NEXT_DAY:
        return 0
    found = _CLOCK.fullmatch(cell.lower().strip("'"))
    if not found:
        return np.nan
    hour = int(found["hour"])
    if found["half"]:
        if hour > 12:
            return np.nan
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    return 60 * hour + int(found["minute"] or 0) + round(float(found["second"] or 0)) / 60


def _bare_numbers(table: Table, column: str) -> pd.Series:
    """The cells that are only a number. Without a unit, typed text such as 8.30 is a clock time instead."""
    if _unit(table, column):
        return read_numbers(table, column)
    text = table.text(column)
    is_clock = text.str.fullmatch(r"(0?[1-9]|[12]\d|00)\.[0-5]\d") & table.stored(column).isna()
    is_bare = text.str.fullmatch(_BARE) & (~is_clock | _has_decimal_hours(table))
    return parse_both_ways(text.where(is_bare, "").str.replace(",", "."))["."]


def _has_decimal_hours(table: Table) -> bool:
    """Whether all the decimals are quarters, and some no clock time. Beside 8.75, 8.25 is a quarter past."""
    cells = pd.concat([table.text("opens"), table.text("closes")])
    decimals = set(cells.str.extract(r"^\d\d?\.(\d+)$")[0].dropna())
    return decimals <= {"0", "00", "25", "5", "50", "75"} and bool(decimals & {"5", "75"})


def _interpret(
    table: Table, bare: dict[str, pd.Series], clock_count: int
) -> Callable[[pd.Series], pd.Series]:
    """How to get minutes from numbers that have no unit, if all of them together can mean only one thing.

    If not, a few among clock times are unreadable cells. More than that need the unit.
    """
    values = pd.Series(np.concatenate([[], *bare.values()])).dropna()
    is_padded = any(table.text(column).str.fullmatch(r"0\d{3}").any() for column in bare)
    if way := _way_to_read(values, is_padded):
        table.guess(f"Read the numbers in the hours as {way}; {table.setting('units')} overrules that.")
        return _TO_MINUTES[way]
    if len(values) <= clock_count:
        return lambda numbers: numbers * np.nan
    column = next(name for name in bare if bare[name].max() == values.max())
    raise table.refusal(
        bare[column] == values.max(),
        column,
        f"is a number with no unit. Write times as 08:30, or set {table.setting('units')} = "
        '{ opens = "min", closes = "min" } (or "s") for a count since midnight.',
    )


def _way_to_read(values: pd.Series, is_padded: bool) -> str | None:
    largest = values.max()
    could_be_digits = (values % 1 == 0).all() and (values % 100 < 60).all() and largest <= 2400
    if largest <= 1:
        return "fractions of a day"
    if largest <= 24:
        return "hours" if (values % 0.25 == 0).all() else None
    if could_be_digits:
        return "HHMM" if is_padded or largest > DAY else None
    return "minutes since midnight" if largest <= DAY and not values.between(1, 24).any() else None
