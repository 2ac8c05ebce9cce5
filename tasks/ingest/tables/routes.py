"""Routes that were driven, or that a planner has edited."""

import numpy as np
import pandas as pd

from tasks.ingest.ids import match_ids
from tasks.ingest.layout.totals import skip_totals
from tasks.ingest.table import Table
from tasks.ingest.tables.order_lists import a_row_for_each_order
from tasks.ingest.tables.order_sites import settle_sites
from tasks.ingest.tables.route_edits import as_edited
from tasks.ingest.tables.route_orders import with_orders
from tasks.ingest.tables.route_sequence import in_order
from tasks.ingest.values.dates import read_dates, read_weeks, weeks_of
from tasks.ingest.values.numbers import flag_unreadable, is_filled, read_numbers
from tasks.ingest.values.references import read_references, read_text
from tasks.ingest.values.words import is_yes

_ORDER_COLUMNS = ("order_id", "order_ids", "deliveries", "collections")
_CARRIER = "carrier"


def read_routes(
    table: Table,
    orders: pd.DataFrame,
    dealers: pd.DataFrame,
    depot_ids: pd.Series,
    vehicles: pd.DataFrame,
    timezone: str,
) -> tuple[pd.DataFrame, pd.Series]:
    """The rows of `Inputs.routes`, and the week of each of the table's rows."""
    settle_sites(table, dealers)
    dealer = read_references(table, "dealer_id", dealers["dealer_id"])
    names_order = pd.concat([is_filled(table, name) for name in _ORDER_COLUMNS], axis=1).any(axis=1)
    skip_totals(table, "dealer_id", is_real=dealer["is_known"] | names_order)
    table.skip(~is_filled(table, "route_id"), "on no route")
    is_depot = (
        table.text("dealer_id").isin(match_ids(table.text("dealer_id").unique(), depot_ids))
        & ~dealer["is_known"]
    )
    is_idle = ~is_filled(table, "dealer_id") & ~names_order
    table.skip(is_idle.loc[table.rows.index], "with neither an order nor a dealer")
    is_depot = (is_depot & ~names_order).loc[table.rows.index]
    rows = pd.DataFrame(
        {
            "route_id": _route_ids(table, "route_id"),
            "dealer_id": dealer["id"].where(is_filled(table, "dealer_id")),
            "depot_id": read_references(table, "depot_id", depot_ids)["id"],
            "product_id": read_references(table, "product_id", _products_of(orders))["id"],
            **_read_days(table, timezone),
            **_read_vehicles(table, vehicles),
            "file_name": [table.sources[source].file_name for source in table.rows["source"]],
            "row_number": table.rows["row_number"],
        },
        table.rows.index,
    )
    rows = in_order(table, rows, is_depot, timezone)[~is_depot]
    table.skip(is_depot, "at a depot")
    if table.has("exported_on"):
        rows = as_edited(rows, _route_ids(table, "exported_on"), read_numbers(table, "arrival_min"))
    goods = a_row_for_each_order(table, _read_goods(table), orders["order_id"])
    return with_orders(goods.join(rows).sort_index(kind="stable"), orders), rows["week"]


def _route_ids(table: Table, column: str) -> pd.Series:
    """Without the apostrophe that keeps a spreadsheet from running a cell."""
    return read_text(table, column).str.replace(r"^'(\s*[=+@＝＋－＠-])", r"\1", regex=True)


def _products_of(orders: pd.DataFrame) -> pd.Series:
    return orders.get("product_id", pd.Series()).dropna().drop_duplicates()


def _read_days(table: Table, timezone: str) -> dict[str, pd.Series]:
    days = read_dates(table, "date", timezone)
    weeks = weeks_of(days)
    flag_unreadable(table, "date", days, "This is not a date such as 2026-03-02, so the day is left open.")
    if table.has("week"):  # it comes first, since a Sunday's shift may run into the next week
        weeks = read_weeks(table, timezone).fillna(weeks)
        flag_unreadable(table, "week", weeks, "This is not a week such as 2026-W09, so it is left open.")
    return {"date": days, "week": weeks}


def _read_vehicles(table: Table, vehicles: pd.DataFrame) -> dict[str, pd.Series]:
    """A column such as `Vehicle` may hold types or trucks. A name that several types share is none."""
    known = pd.Series([*vehicles["vehicle_type"], *vehicles["family"], _CARRIER])
    truck_ids = vehicles["truck_id"].dropna()
    types = read_references(table, "vehicle_type", known)["id"]
    trucks = read_references(table, "truck_id", truck_ids)
    as_types = trucks["id"].map(match_ids(trucks["id"].dropna().unique(), known)).mask(trucks["is_known"])
    types = types.fillna(as_types.astype("str"))
    is_shared = types.isin(set(vehicles["family"]) - set(vehicles["vehicle_type"]))
    if is_shared.any():
        table.guess("Left the type open where its name is that of several in [vehicles].")
    return {"vehicle_type": types.mask(is_shared), "truck_id": trucks["id"].mask(as_types.notna())}


def _read_goods(table: Table) -> pd.DataFrame:
    """`order_id`, `quantity` and `is_return`. A row that both delivers and collects gives two."""
    quantities, pickups = read_numbers(table, "quantity"), read_numbers(table, "pickup").abs()
    flag_unreadable(table, "quantity", quantities, "This is not a number, so the quantity is left open.")
    is_return = (quantities < 0) | is_yes(table.text("is_return")) | is_yes(table.text("pickup"))
    goods = pd.DataFrame(
        {
            "order_id": read_text(table, "order_id").where(is_filled(table, "order_id")),
            "quantity": quantities.abs(),
            "is_return": is_return.where(
                is_return | quantities.notna() | is_filled(table, "is_return"), np.nan
            ),
        }
    )
    collected = goods.assign(quantity=pickups, is_return=True)[pickups > 0]
    is_empty = (quantities == 0) | (quantities.isna() & (pickups > 0))
    table.account_for(is_empty & ~(pickups > 0) & ~is_filled(table, "collections"), "with quantity 0")
    return pd.concat([goods[~is_empty], collected]).astype({"is_return": "boolean"})
