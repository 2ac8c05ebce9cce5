"""Orders that come again on several days of their week."""

from itertools import count

import pandas as pd

from tasks.common.errors import InputError
from tasks.common.weekdays import day_sets
from tasks.common.weeks import monday_of
from tasks.ingest.table import Table
from tasks.ingest.values.calendar import day_number
from tasks.ingest.values.weekdays import read_days


def repeated(table: Table, orders: pd.DataFrame) -> pd.DataFrame:
    """An order for each weekday in `repeat_on`, due on that very day. The table gains the rows too."""
    if "week" not in orders:
        raise InputError(
            f"{table.title} has weekdays under {table.cells_name('repeat_on')}, but no week for them. "
            f'Add a week column, or set {table.setting("defaults")} = {{ week = "2026-W09" }}.'
        )
    texts = read_days(table, "repeat_on", "the order is delivered once").loc[orders.index]
    weekdays = (
        texts.astype(object)
        .map(lambda text: sorted({day for days in day_sets(text) for day in days}), na_action="ignore")
        .explode()
    )
    fresh = count(max(table.rows.index, default=0) + 1)
    labels = [
        next(fresh) if is_copy else label
        for label, is_copy in zip(weekdays.index, weekdays.index.duplicated(), strict=True)
    ]
    copies = table.rows.loc[weekdays.index].set_axis(labels)
    table.rows = pd.concat([table.rows, copies[weekdays.index.duplicated()]])
    orders = orders.loc[weekdays.index].set_axis(labels)
    mondays = orders["week"].map({week: day_number(monday_of(week)) for week in orders["week"].unique()})
    days = mondays.astype(float) + weekdays.to_numpy(float)
    return orders.assign(
        **{name: days.fillna(orders.get(name, days)) for name in ("date", "earliest", "due")}
    )
