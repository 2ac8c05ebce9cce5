"""The date and week of each order."""

import re
from datetime import date
from math import isnan

import pandas as pd

from tasks.common.weeks import week_of
from tasks.ingest.table import Table
from tasks.ingest.values.calendar import TIME_SUFFIX, day_number, numbered_day, parse_date, parse_week
from tasks.ingest.values.conventions import Question, settle
from tasks.ingest.values.distinct import per_distinct
from tasks.ingest.values.numbers import is_filled
from tasks.ingest.values.times import DAY, clock_minutes

_DAY_FIRST = Question(("day first", "month first"), "day_first", ("true", "false"))
_FEWEST_FOR_A_PATTERN = 3
_TWO_DIGIT_YEAR = r"^(\d\d)[-/.](\d\d?)[-/.](\d\d?)$"
_LIKELY_YEARS = range(2015, 2040)
_IN_UTC = r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)? ?(Z|\+00(:?00)?)"


def read_days_and_weeks(table: Table, timezone: str) -> tuple[pd.Series, pd.Series]:
    """Each row's day, counted from 1970, and its ISO week. A row may have a week and no day, or neither."""
    days = read_dates(table, "date", timezone)
    weeks = weeks_of(days)
    if not days.hasnans:
        return days, weeks
    named = per_distinct(table.text("date")[days.isna()], lambda cells: _parse_weeks(cells, needs_word=True))
    weeks = weeks.fillna(named)
    if table.has("week"):
        weeks = weeks.fillna(read_weeks(table, timezone).mask(is_filled(table, "date")))
    return days, weeks


def read_weeks(table: Table, timezone: str) -> pd.Series:
    text = table.text("week")
    is_bare = text.str.fullmatch(r"(?i)(week|wk|cw|kw|w)?[ .]?\d\d?(\.0)?")
    if is_bare.any() and table.has("year"):
        years = table.text("year").str.removesuffix(".0")
        text = text.mask(is_bare, text.str.removesuffix(".0") + " " + years)
    elif is_bare.any() and (is_bare | (text == "")).all() and not table.has("date"):
        setting = table.setting("defaults.year")
        complaint = f"is a week without a year. Write 2026-W09, add a year column, or set {setting}."
        raise table.refusal(is_bare, "week", complaint)
    weeks = per_distinct(text, lambda cells: _parse_weeks(cells, needs_word=False))
    return weeks.fillna(weeks_of(read_dates(table, "week", timezone))) if weeks.hasnans else weeks


def _parse_weeks(cells: pd.Series, needs_word: bool) -> pd.Series:
    return pd.Series([parse_week(cell, needs_word) for cell in cells], dtype="str")


def weeks_of(days: pd.Series) -> pd.Series:
    def name(day: float) -> str | None:
        return None if isnan(day) else week_of(numbered_day(day))

    return per_distinct(days, lambda distinct: pd.Series(map(name, distinct), dtype="str"))


def read_times_of_day(table: Table, column: str, timezone: str) -> pd.Series:
    """The local time that follows each date, in minutes. NaN where there is none."""

    def minutes(cell: str) -> float:
        if re.fullmatch(r"\d{5}[.,]\d+", cell):
            return round(float(cell.replace(",", ".")) % 1 * DAY)
        found = re.search(r"(?i)(?<=[T ])\d\d?:\d\d(:\d\d)?( ?[ap]\.?m)?", cell)
        return clock_minutes(found[0]) if found else float("nan")

    def parse(cells: pd.Series) -> pd.Series:
        return _in_local_time(table, cells, timezone).map(minutes).astype(float)

    return per_distinct(table.text(column), parse)


def read_dates(table: Table, column: str, timezone: str) -> pd.Series:
    """Each row's day, counted from 1970, or NaN."""
    day_first = getattr(table.settings, "day_first", None)
    year_first = getattr(table.settings, "year_first", None)

    def parse(cells: pd.Series) -> pd.DataFrame:
        if cells.str.fullmatch(r"\d{5}([.,]\d+)?").any():
            table.guess(f"Read the numbers in {table.cells_name(column)} as a spreadsheet's serial dates.")
        cells = _in_local_time(table, cells, timezone).str.replace(TIME_SUFFIX, "", regex=True)
        if year_first:
            cells = cells.str.replace(_TWO_DIGIT_YEAR, r"20\1-\2-\3", regex=True)
        elif year_first is None and day_first is None and _seems_year_first(cells.unique().tolist()):
            raise table.refusal(
                table.text(column).str.match(_TWO_DIGIT_YEAR.removesuffix("$")),
                column,
                f"seems to have its year first. Set {table.setting('year_first')} to true, or if "
                "not to false.",
            )
        if day_first is None and (swapped := _half_converted(set(cells.unique()))):
            raise table.refusal(
                table.text(column).str.startswith(swapped),
                column,
                "seems to have its day and month swapped: a spreadsheet converted the dates up to the 12th "
                "and left the others as text. Import them again as text. "
                f"If they are right, set {table.setting('day_first')} for the others.",
            )
        return per_distinct(cells, _parse_both_ways)

    both = per_distinct(table.text(column), parse)
    if day_first is not None:
        return both[day_first]

    def hint(file: int) -> int | None:
        """Nobody writes the month first with dots."""
        is_open = (table.rows["source"] == file) & (both[True] != both[False]) & both[True].notna()
        return 0 if table.text(column)[is_open].str.match(r"\d+\. ?\d+\.").all() else None

    return settle(table, column, (both[True], both[False]), _DAY_FIRST, hint)


def _seems_year_first(cells: list[str]) -> bool:
    """Whether dates such as 26-03-02 lie closer together, or in likelier years, with the year first."""
    short = [cell for cell in cells if re.match(_TWO_DIGIT_YEAR, cell)]
    ahead = [day for cell in short if (day := parse_date(f"20{cell}", True)) and day.year in _LIKELY_YEARS]
    behind = [day for cell in short if (day := parse_date(cell, True) or parse_date(cell, False))]
    if not behind or len(ahead) < len(short):
        return False
    years = {day.year for day in behind}
    return len({day.year for day in ahead}) < len(years) or max(years) not in _LIKELY_YEARS


def _half_converted(cells: set[str]) -> tuple[str, ...]:
    """The dates that a spreadsheet seems to have read the wrong way round, if any.

    It converts only what could be read both ways, and swapping those back spreads the dates no wider.
    """
    text = [cell for cell in cells if re.fullmatch(r"\d\d?([-/.])\d\d?\1\d{2,4}", cell)]
    if len(text) < _FEWEST_FOR_A_PATTERN:
        return ()
    readings = [[day for way in (True, False) if (day := parse_date(cell, way))] for cell in text]
    left = [day for days in readings for day in days]
    converted = [day for cell in cells.difference(text) if (day := parse_date(cell, True))]
    if any(day.day <= 12 for day in left) or any(day.day > 12 for day in converted):
        return ()
    doubtful = tuple(str(day) for day in converted if day.day != day.month and str(day) in cells)
    if len(doubtful) < _FEWEST_FOR_A_PATTERN or not left:
        return ()
    as_read, restored = left + converted, left + [date(day.year, day.day, day.month) for day in converted]
    return doubtful if max(restored) - min(restored) <= max(as_read) - min(as_read) else ()


def _parse_both_ways(cells: pd.Series) -> pd.DataFrame:
    def days(day_first: bool) -> list[float | None]:
        return [day_number(day) if (day := parse_date(cell, day_first)) else None for cell in cells]

    return pd.DataFrame({True: days(True), False: days(False)}, dtype=float)


def _in_local_time(table: Table, cells: pd.Series, timezone: str) -> pd.Series:
    """Turn times in UTC into local ones. Midnight is how programs write a plain date, so it stays."""
    if timezone == "UTC":
        return cells
    is_moment = cells.str.fullmatch(_IN_UTC) & ~cells.str.contains(r"[T ]00:00(?::00(?:\.0+)?)? ?[Z+]")
    if not is_moment.any():
        return cells
    table.guess(f"Times in UTC were given their date in {timezone}.")
    moments = pd.to_datetime(cells[is_moment], format="ISO8601", utc=True, errors="coerce")
    local = moments.where(moments.dt.year.between(1970, 2100)).dt.tz_convert(timezone).dt.tz_localize(None)
    return cells.mask(is_moment, local.dt.strftime("%Y-%m-%d %H:%M").astype("str").fillna(""))
