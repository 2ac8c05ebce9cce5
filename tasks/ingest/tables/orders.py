"""Orders."""

import numpy as np
import pandas as pd

from tasks.common.wording import counted
from tasks.ingest.files import is_wide
from tasks.ingest.layout.totals import is_before_last, skip_totals
from tasks.ingest.table import Table
from tasks.ingest.tables.order_days import LEFT_OUT, read_order_days
from tasks.ingest.tables.order_ids import assign_ids
from tasks.ingest.values.numbers import checked_amounts, flag_unreadable, is_filled, read_numbers
from tasks.ingest.values.references import read_references, read_text
from tasks.ingest.values.spans import past_midnight, read_one_span
from tasks.ingest.values.words import is_no, is_yes, priority_ranks
from tasks.settings.model import Settings


def read_orders(
    table: Table,
    dealers: pd.DataFrame,
    depot_ids: pd.Series,
    product_ids: pd.Series | None,
    settings: Settings,
) -> tuple[pd.DataFrame, pd.Series | None]:
    """The usable orders, and the week of every row, usable or not, or None if the table has no dates."""
    merge_customers(table, dealers)
    dealer = read_references(table, "dealer_id", dealers["dealer_id"])
    skip_totals(table, "dealer_id", is_real=dealer["is_known"])
    _skip_remarks(table)
    has_returns = settings.plan.returns != "none"
    quantities = _read_quantities(table, has_returns)
    orders = pd.DataFrame({"quantity": quantities, "dealer_id": dealer["id"]}, table.rows.index)
    if has_returns:
        orders["quantity"], orders["pickup"] = _with_pickups(table, orders["quantity"])
    is_usable = (orders["quantity"] > 0) | (orders.get("pickup", 0) > 0)
    days = read_order_days(table, is_usable, settings)
    weeks = days.get("week")
    if weeks is not None:
        is_usable &= weeks.notna()
    orders = orders.assign(
        **{name: days[name] for name in days}, **_read_details(table, depot_ids, product_ids, settings)
    )
    orders = orders if is_usable.all() else orders[is_usable]
    kinds = _deliveries_and_returns(orders) if has_returns else [orders]
    return pd.concat([kind.assign(order_id=assign_ids(table, kind)) for kind in kinds]), weeks


def _with_pickups(table: Table, quantities: pd.Series) -> tuple[pd.Series, pd.Series]:
    """What each row delivers and what it collects. A `pickup` of yes or no says which its quantity is."""
    words = table.text("pickup")
    quantities = quantities.mask(is_yes(words), -quantities.abs())
    pickups = read_numbers(table, "pickup").abs().mask(is_yes(words) | is_no(words), 0)
    flag_unreadable(table, "pickup", pickups, "This is not a number, so nothing is collected.")
    return quantities.clip(lower=0), pickups.fillna(0) - quantities.clip(upper=0).fillna(0)


def _deliveries_and_returns(orders: pd.DataFrame) -> list[pd.DataFrame]:
    """A row may be both, and then its volume is the delivery's."""
    returns = orders[orders["pickup"] > 0]
    if "volume" in returns:
        returns = returns.assign(volume=returns["volume"].mask(returns["quantity"] > 0))
    returns = returns.assign(quantity=returns["pickup"], ready_min=np.nan, is_return=True)
    return [orders[orders["quantity"] > 0], returns]


def _read_details(
    table: Table, depot_ids: pd.Series, product_ids: pd.Series | None, settings: Settings
) -> dict[str, pd.Series]:
    """The optional columns that the table has. No fault in them leaves an order out."""
    details = {}
    for column, known in (("depot_id", depot_ids), ("product_id", product_ids)):
        if table.has(column) and known is None:
            details[column] = read_text(table, column)
        elif table.has(column):
            details[column] = read_references(table, column, known)["id"]
    if table.has("volume"):
        volumes = read_numbers(table, "volume")
        outcome = "the order has its product's volume, or none"
        details["volume"] = checked_amounts(
            table, "volume", volumes if settings.plan.returns == "none" else volumes.abs(), outcome
        )
    if any(map(table.has, ("opens", "closes", "hours"))):
        hours = past_midnight(read_one_span(table, "the order has only its dealer's hours"))
        details |= {"opens": hours["opens"], "closes": hours["closes"]}
    if table.has("priority"):
        details["priority"] = _read_priorities(table)
    if table.has("order_id") and settings.routes:
        details["given_id"] = read_text(table, "order_id")
    return details


def _read_priorities(table: Table) -> pd.Series:
    """Numbers, or else words. A word among numbers has no place on their scale."""
    priorities = read_numbers(table, "priority")
    if priorities.isna().all():
        words = table.text("priority")
        priorities = priority_ranks(words).mask(is_yes(words), 1).mask(is_no(words), 0)
        if priorities.notna().any():
            table.guess("Read the priorities as words: low is -1, normal 0, high 1 and urgent 2.")
    message = (
        "This is not a number, or in a column of words not low, normal or high, so the order has no priority."
    )
    flag_unreadable(table, "priority", priorities, message)
    return priorities


def merge_customers(table: Table, dealers: pd.DataFrame) -> None:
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
        is_remark &= ~table.text("pickup").str.contains(r"\d")
        is_remark &= ~table.text("quantity").str.contains(r"\d")
        is_remark &= ~table.text("order_id").str.fullmatch(r"\S*\d\S*")
        table.skip(is_remark, "with neither a dealer nor a quantity")


def _read_quantities(table: Table, has_returns: bool) -> pd.Series:
    """Below zero for a return. Drops a last row that only adds up the others."""
    quantities = read_numbers(table, "quantity")
    flag_unreadable(table, "quantity", quantities, f"This is not a number, so {LEFT_OUT}.")
    has_pickup = is_filled(table, "pickup") if table.has("pickup") else pd.Series(False, quantities.index)
    if not has_returns:
        advice = 'To collect it as a return, set plan.returns = "mixed".'
        table.flag(quantities < 0, "quantity", f"This is below zero, so {LEFT_OUT}. {advice}")
        table.flag(
            has_pickup & (read_numbers(table, "pickup") > 0), "pickup", f"This is not collected. {advice}"
        )
        quantities = quantities.where(quantities >= 0)
    if is_wide(table.settings):
        quantities = quantities.mask(~is_filled(table, "quantity"), 0)
    if quantities.hasnans:
        message = f"The quantity is missing, so {LEFT_OUT}. For no order, write 0."
        table.flag(quantities.isna() & ~is_filled(table, "quantity") & ~has_pickup, "quantity", message)
    table.account_for(
        (quantities == 0) & ~has_pickup, "with quantity 0", "cell" if table.has("heading") else "row"
    )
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
