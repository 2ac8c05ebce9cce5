"""Columns of a wide table that only add up others."""

import re

import numpy as np

from tasks.common.weeks import week_of
from tasks.common.wording import listed
from tasks.ingest.formats.grid import Grid
from tasks.ingest.layout.body import cells_of
from tasks.ingest.table import Table
from tasks.ingest.values.calendar import TIME_SUFFIX, parse_date, parse_week
from tasks.ingest.values.numbers import parse_both_ways

_SAMPLE_ROWS = 500
_BEYOND_CHANCE = 5  # rows in which a column is the sum of several others
_LONGEST_RUN = 31


def total_columns(table: Table, grid: Grid, headings: dict[int, tuple[str, ...]]) -> set[int]:
    """Of these columns, each with its date and product, those to leave out. Doubtful ones are listed."""
    numbers = {position: _numbers(table, grid, position) for position in headings}
    totals = set()
    for position, (date, product) in headings.items():
        others = {at: heading for at, heading in headings.items() if at != position and at not in totals}
        parts = _parts(date, product, others)
        support = max(
            _support(numbers[position], [numbers[at] for at in run]) for run in _runs(position, list(others))
        )
        is_repeat = (date, product) in others.values()
        is_sum = bool(parts) and np.isclose(numbers[position], sum(numbers[at] for at in parts)).mean() >= 0.8
        if is_sum or (is_repeat and support > 1):
            totals.add(position)
        elif support >= _BEYOND_CHANCE:
            totals.add(position)
            message = (
                "This column is the sum of others, so it is left out. If it is no total, set "
                f"{table.setting('totals')} = false."
            )
            table.flag_column(0, None, f"{date} {product}".strip(), "", message)
        elif support > 1 or (parts and numbers[position].any()):
            message = (
                "This column may be a total of others, but is planned as orders. If it is one, delete it. "
                f"If not, set {table.setting('totals')} = false."
            )
            table.flag_column(0, None, f"{date} {product}".strip(), "", message)
    if totals:
        titles = listed(" ".join(headings[position]).strip() for position in sorted(totals))
        table.guess(f"Left out {titles}, as the sum of other columns; see {table.setting('totals')}.")
    return totals


def _numbers(table: Table, grid: Grid, position: int) -> np.ndarray:
    both = parse_both_ways(cells_of(table, grid, position).head(_SAMPLE_ROWS))
    first, second = ",." if table.settings.decimal == "," or grid.delimiter == ";" else ".,"
    return both[first].fillna(both[second]).fillna(0).to_numpy()


def _parts(date: str, product: str, others: dict[int, tuple[str, ...]]) -> list[int]:
    """The days of a week's column, or the products of a date's."""
    if week := parse_week(date, needs_word=True):
        for day_first in (True, False):
            days = {
                at: parse_date(re.sub(TIME_SUFFIX, "", day), day_first)
                for at, (day, label) in others.items()
                if product in ("", label)
            }
            if parts := [at for at, day in days.items() if day and week_of(day) == week]:
                return parts
    return [at for at, (day, label) in others.items() if day == date and label and not product]


def _runs(position: int, others: list[int]) -> list[list[int]]:
    """The columns on either side, nearest first."""
    sides = [at for at in others[::-1] if at < position], [at for at in others if at > position]
    return [side[:_LONGEST_RUN] for side in sides]


def _support(column: np.ndarray, run: list[np.ndarray]) -> int:
    """If the column is the sum of the first few of the run, in how many rows that takes several of them."""
    if not run:
        return 0
    is_sum = np.isclose(np.cumsum(run, axis=0), column).all(axis=1)
    several = (np.cumsum(np.array(run) != 0, axis=0) > 1).sum(axis=1)
    return int(several[is_sum].max(initial=0))
