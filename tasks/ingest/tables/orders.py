"""Orders."""

import numpy as np
import pandas as pd

from tasks.common.wording import counted
from tasks.ingest.files import is_wide
from tasks.ingest.layout.totals import is_before_last, skip_totals
from tasks.ingest.table import Table
from tasks.ingest.tables.order_ids import assign_ids
from tasks.ingest.values.dates import read_days_and_weeks
from tasks.ingest.values.numbers import flag_unreadable, is_filled, read_amounts, read_numbers
from tasks.ingest.values.references import read_references, read_text

_LEFT_OUT = "the order is left out"


def read_orders(
    table: Table, dealers: pd.DataFrame, depot_ids: pd.Series, product_ids: pd.Series | None, timezone: str
) -> tuple[pd.DataFrame, pd.Series | None]:
    """The usable orders, and the week of every row, usable or not, or None if the table has no dates."""
    _merge_customers(table, dealers)
    dealer = read_references(table, "dealer_id", dealers["dealer_id"])
    skip_totals(table, "dealer_id", is_real=dealer["is_known"])
    _skip_remarks(table)
    quantities = _read_quantities(table)
    orders = pd.DataFrame({"quantity": quantities, "dealer_id": dealer["id"]}, table.rows.index)
    is_usable = orders["quantity"] > 0
    weeks = None
    if _is_dated(table):
        orders["date"], weeks = read_days_and_weeks(table, timezone)
        orders["week"] = weeks
        _flag_undated(table, weeks.isna() & is_usable, weeks)
        is_usable &= weeks.notna()
    orders = orders.assign(**_read_details(table, depot_ids, product_ids))
    orders = orders if is_usable.all() else orders[is_usable]
    return orders.assign(order_id=assign_ids(table, orders)), weeks


def _read_details(table: Table, depot_ids: pd.Series, product_ids: pd.Series | None) -> dict[str, pd.Series]:
    """The optional columns that the table has. No fault in them leaves an order out."""
    details = {}
    for column, known in (("depot_id", depot_ids), ("product_id", product_ids)):
        if table.has(column) and known is None:
            details[column] = read_text(table, column)
        elif table.has(column):
            details[column] = read_references(table, column, known)["id"]
    if table.has("volume"):
        details["volume"] = read_amounts(table, "volume", "the order has its product's volume, or none")
    if table.has("priority"):
        details["priority"] = priorities = read_numbers(table, "priority")
        flag_unreadable(table, "priority", priorities, "This is not a number, so the order has no priority.")
    return details


def _merge_customers(table: Table, dealers: pd.DataFrame) -> None:
    """An order names its site under `dealer_id` or `customer_id`."""
    if not table.has("customer_id"):
        return
    has_dealers = (dealers["kind"] == "dealer").any()
    first, second = ("dealer_id", "customer_id") if has_dealers else ("customer_id", "dealer_id")
    has_first, has_second = is_filled(table, first), is_filled(table, second)
    if both := (has_first & has_second).sum():
        table.guess(f"Went by {first} in {counted(both, 'row')} with a {second} too.")
    # A word such as NULL gives way to an id, and an empty cell to anything.
    takes_second = (~has_first & has_second) | (table.text(first) == "")
    table.rows["dealer_id"] = table.text(first).mask(takes_second, table.text(second))


def _skip_remarks(table: Table) -> None:
    """Drop lines such as units or a footer. A row that names an order is more than that, and gets listed."""
    is_remark = table.text("dealer_id") == ""
    if is_remark.any():
        is_remark &= ~table.text("quantity").str.contains(r"\d")
        is_remark &= ~table.text("order_id").str.fullmatch(r"\S*\d\S*")
        table.skip(is_remark, "with neither a dealer nor a quantity")


def _read_quantities(table: Table) -> pd.Series:
    """Drops a last row that only adds up the others."""
    quantities = read_amounts(table, "quantity", _LEFT_OUT)
    if is_wide(table.settings):
        quantities = quantities.mask(~is_filled(table, "quantity"), 0)
    if quantities.hasnans:
        message = f"The quantity is missing, so {_LEFT_OUT}. For no order, write 0."
        table.flag(quantities.isna() & ~is_filled(table, "quantity"), "quantity", message)
    table.account_for(quantities == 0, "with quantity 0", "cell" if table.has("heading") else "row")
    table.skip(_is_bare_total(table, quantities), "of totals with no label")
    return quantities


def _is_bare_total(table: Table, quantities: pd.Series) -> pd.Series:
    """A last row that names nothing and holds the sum of its file, or in the wide layout of its column."""
    is_total = (table.text("dealer_id") == "") & (quantities > 0)
    if not is_total.any():
        return is_total
    keys = [table.rows[key] for key in ("source", "heading") if table.has(key)]
    groups = quantities.groupby(keys)
    is_last = groups.cumcount(ascending=False) == 0 if table.has("heading") else ~is_before_last(table)
    for column in ("order_id", "product_id", *(() if table.has("heading") else ("date", "week"))):
        is_total &= table.text(column) == ""
    adds_up = (groups.transform("size") > 2) & np.isclose(groups.transform("sum"), 2 * quantities)
    return is_total & is_last & adds_up


def _is_dated(table: Table) -> bool:
    columns = [column for column in ("date", "week") if table.has(column)]
    if not columns:
        table.guess("There is no date or week column, so the orders belong to whichever week is planned.")
    return bool(columns)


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
                f'Name the right one with orders.columns = {{ {column} = "HEADER" }}, or none with "".',
            )
        message = (
            f"This is not a {column} such as {example}, or not written as the others are, so {_LEFT_OUT}."
        )
        is_empty = ~is_filled(table, column)
        table.flag(is_undated & where & ~is_empty, column, message)
        table.flag(is_undated & where & is_empty, column, f"The {column} is missing, so {_LEFT_OUT}.")
