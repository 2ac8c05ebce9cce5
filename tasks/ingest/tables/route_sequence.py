"""The order of a given route's stops, from numbers or times, and its returns to the depot."""

import pandas as pd

from tasks.ingest.table import Table
from tasks.ingest.values.dates import read_dates, read_times_of_day
from tasks.ingest.values.numbers import flag_unreadable, read_numbers
from tasks.ingest.values.times import DAY, clock_minutes


def in_order(table: Table, rows: pd.DataFrame, is_depot: pd.Series, timezone: str) -> pd.DataFrame:
    """The rows with `sequence` and `trip`. Any numbers will do, so that 2.5 goes between two stops."""
    places = read_numbers(table, "sequence")
    if places.isna().all() and table.text("sequence").str.contains(":").any():
        places = _moments(table, timezone).groupby(_runs(rows)).rank(method="dense")
    message = "This is not a number or a time like the others, so the stop's place is left open."
    flag_unreadable(table, "sequence", places.mask(is_depot, 0), message)
    trips = read_numbers(table, "trip")
    if is_depot.any():
        trips = trips.fillna(_between_reloads(_runs(rows), places, is_depot))
    return rows.assign(sequence=places, trip=trips)


def _runs(rows: pd.DataFrame) -> pd.Series:
    """A number for each id, day, depot and truck. These may stand only beside a route's first row."""
    keys = rows.groupby("route_id")[["date", "depot_id", "truck_id"]].ffill().assign(id=rows["route_id"])
    return keys.groupby(list(keys), dropna=False).ngroup()


def _moments(table: Table, timezone: str) -> pd.Series:
    """In minutes, from times of day or from dates with times."""
    minutes = read_times_of_day(table, "sequence", timezone)
    if minutes.isna().all():
        return table.text("sequence").map(clock_minutes).astype(float)
    return DAY * read_dates(table, "sequence", timezone) + minutes


def _between_reloads(runs: pd.Series, places: pd.Series, is_depot: pd.Series) -> pd.Series:
    """The number of each stop's trip, on the routes that call at the depot between two stops."""
    placed = places.dropna().sort_values(kind="stable").index
    calls = is_depot[placed].groupby(runs).cumsum()[~is_depot[placed]]
    trips = calls.groupby(runs).rank(method="dense")
    return trips[trips.groupby(runs).transform("max") > 1]
