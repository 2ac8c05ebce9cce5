"""What ingest hands on."""

import datetime as dt
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd


@dataclass(frozen=True)
class Reading:
    """How one table was read, for `milkrun check`."""

    table: str
    files: tuple[str, ...]
    sheet: str | None
    row_count: int
    columns: dict[str, str]
    """Our name to the file's header."""
    guesses: tuple[str, ...]
    """A sentence for each thing decided without a setting."""


class GivenRow(NamedTuple):
    """A row of given routes. It has an order or a dealer, and null is what it leaves open."""

    route_id: str
    order_id: str | None
    """As in `orders`. One that is in no week, or in several and the row has none, stays as written."""
    dealer_id: str | None
    date: dt.date | None
    """In an exported plan, the day on which the route leaves."""
    week: str | None
    """The row's, else its date's, else its order's. Null is whichever week is planned."""
    sequence: float | None
    """Only their order counts, and ties go by row. One stop has one number and one dealer."""
    vehicle_type: str | None
    truck_id: str | None
    quantity: float | None
    """Above 0, for a return too."""
    depot_id: str | None
    product_id: str | None
    is_return: bool | None
    """Null for a row that may be either or both."""
    trip: float | None
    """In an exported plan, the route's place in its truck's week."""
    file_name: str
    row_number: int


@dataclass(frozen=True)
class Inputs:
    """Tidy tables with the columns of their namesakes in `tasks.warehouse.tables`; what is not given is null.

    Ids are unique and, in a reference that matches, spelled as in the table referred to. A reference that
    matches nothing stays as written. No value depends on the order of the files' rows.
    """

    depots: pd.DataFrame
    """`lat` and `lon` are null where the location is unusable, as for dealers."""
    dealers: pd.DataFrame
    """Customers too, by `kind`."""
    products: pd.DataFrame | None
    """`None` if the project has no such table: then any `product_id` will do."""
    vehicles: pd.DataFrame
    """With `[fleet]` filled in, or its one type `truck`. A null `depot_id` means every depot."""
    bans: pd.DataFrame
    hours: pd.DataFrame
    orders: pd.DataFrame
    """Quantities above 0, without `load`, with `week` (`2026-W09`). `depot_id` and `volume` are the row's."""
    is_dated: bool
    """False if the orders have neither dates nor weeks, and so belong to whichever week is asked for."""
    problems: pd.DataFrame
    """The columns of `input_problems`, and `week`, which is null for a problem of every run."""
    readings: tuple[Reading, ...]
    routes: pd.DataFrame | None = None
    """The columns of `GivenRow`, in the order of the files' rows. `None` if no routes are given."""
