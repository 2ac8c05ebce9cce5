"""When each order is to be delivered: its date and week, and its first and last day."""

import numpy as np
import pandas as pd

from tasks.ingest.table import Table
from tasks.ingest.values.dates import read_dates, read_days_and_weeks, read_times_of_day, weeks_of
from tasks.ingest.values.numbers import flag_unreadable, is_filled
from tasks.settings.model import Settings

LEFT_OUT = "the order is left out"


def read_order_days(table: Table, is_usable: pd.Series, settings: Settings) -> pd.DataFrame:
    """Those of `date`, `week`, `earliest`, `ready_min` and `due` that apply. Undated orders have no `week`.

    An order with no date is in the week of its last day, or else of its first.
    """
    days = _read_limits(table, settings.timezone)
    limit = days.get("due", pd.Series(np.nan, days.index)).fillna(days.get("earliest", np.nan))
    has_limits = not days.empty
    if table.has("date") or table.has("week"):
        days["date"], days["week"] = read_days_and_weeks(table, settings.timezone)
    elif has_limits and limit[is_usable].notna().all():
        days["date"], days["week"] = np.nan, weeks_of(limit)
        table.guess("There is no date or week column, so each order is in the week of its due or first day.")
    else:
        table.guess("There is no date or week column, so the orders belong to whichever week is planned.")
        return days
    if has_limits:
        limit = limit.mask(is_filled(table, "date") | is_filled(table, "week"))
        days["week"] = days["week"].fillna(weeks_of(limit))
        if settings.plan.horizon == "day":
            days["date"] = days["date"].fillna(limit)
    _flag_undated(table, days["week"].isna() & is_usable, days["week"])
    return days


def _read_limits(table: Table, timezone: str) -> pd.DataFrame:
    days = pd.DataFrame(index=table.rows.index)
    for column in filter(table.has, ("earliest", "due")):
        days[column] = read_dates(table, column, timezone)
        message = "This is not a date such as 2026-03-02, so the order is planned without this limit."
        flag_unreadable(table, column, days[column], message)
    if "earliest" in days:
        minutes = read_times_of_day(table, "earliest", timezone)
        days["ready_min"] = minutes.where((minutes > 0) & days["earliest"].notna())
    if "earliest" in days and "due" in days:
        message = "This is before the order's earliest day, so no day suits it and it stays unplanned."
        table.flag(days["due"] < days["earliest"], "due", message)
    return days


def _flag_undated(table: Table, is_undated: pd.Series, weeks: pd.Series) -> None:
    if not is_undated.any():
        return
    by_week = ~is_filled(table, "date") & (is_filled(table, "week") | (not table.has("date")))
    for column, where, example in (("date", ~by_week, "2026-03-02"), ("week", by_week, "2026-W09")):
        if weeks.isna().all() and (is_undated & where).any():
            raise table.refusal(
                is_undated & where,
                column,
                f"is not a {column} such as {example}, nor is any other in the column. "
                f'Name the right one with {table.setting("columns")} = {{ {column} = "HEADER" }}, or '
                'none with "".',
            )
        message = (
            f"This is not a {column} such as {example}, or not written as the others are, so {LEFT_OUT}."
        )
        is_empty = ~is_filled(table, column)
        table.flag(is_undated & where & ~is_empty, column, message)
        table.flag(is_undated & where & is_empty, column, f"The {column} is missing, so {LEFT_OUT}.")
