"""Orders."""

import numpy as np
import pandas as pd

from tasks.common.errors import InputError
from tasks.ingest.ids import describe_loose
from tasks.ingest.layout.subtotals import skip_subtotals
from tasks.ingest.layout.totals import skip_totals
from tasks.ingest.table import Table
from tasks.ingest.tables.order_days import LEFT_OUT, read_order_days
from tasks.ingest.tables.order_ids import assign_ids
from tasks.ingest.tables.order_sites import settle_sites
from tasks.ingest.tables.standing_orders import repeated
from tasks.ingest.tables.units import unit_sizes
from tasks.ingest.values.numbers import checked_amounts, flag_unreadable, is_filled, read_numbers
from tasks.ingest.values.references import read_references, read_text
from tasks.ingest.values.spans import past_midnight, read_one_span
from tasks.ingest.values.words import is_no, is_yes, priority_ranks
from tasks.settings.model import Settings


def read_orders(
    table: Table,
    dealers: pd.DataFrame,
    depot_ids: pd.Series,
    products: pd.DataFrame | None,
    settings: Settings,
) -> tuple[pd.DataFrame, pd.Series | None]:
    """The usable orders, and the week of every row, usable or not, or None if the table has no dates."""
    product_ids = None if products is None else products["product_id"]
    settle_sites(table, dealers)
    dealer = read_references(table, "dealer_id", dealers["dealer_id"])
    skip_totals(table, "dealer_id", is_real=dealer["is_known"])
    _skip_remarks(table)
    quantities = read_numbers(table, "quantity")
    if table.order_settings.totals:
        skip_subtotals(table, quantities, dealer["is_known"], product_ids)
    has_returns = settings.plan.returns != "none"
    quantities = _checked(
        table,
        quantities if len(quantities) == len(table.rows) else quantities.loc[table.rows.index],
        has_returns,
    )
    sizes = unit_sizes(table, products)
    quantities = -quantities.abs() if table.name == "returns" else quantities
    orders = pd.DataFrame({"quantity": quantities, "dealer_id": dealer["id"]}, table.rows.index)
    if has_returns:
        orders["quantity"], orders["pickup"] = _with_pickups(table, orders["quantity"])
    for column in orders.columns.intersection(["quantity", "pickup"]):
        orders[column] *= sizes
    is_usable = (orders["quantity"] > 0) | (orders.get("pickup", 0) > 0)
    days = read_order_days(table, is_usable, settings)
    weeks = days.get("week")
    if weeks is not None:
        is_usable &= weeks.notna()
    orders = orders.assign(
        **{name: days[name] for name in days}, **_read_details(table, depot_ids, product_ids, settings)
    )
    orders = orders if is_usable.all() else orders[is_usable]
    orders = repeated(table, orders) if table.has("repeat_on") else orders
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
            details[column] = _in_one_case(table, column)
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


def _skip_remarks(table: Table) -> None:
    """Drop lines such as units or a footer. A row that names an order is more than that, and gets listed."""
    is_remark = table.text("dealer_id") == ""
    if is_remark.any():
        is_remark &= ~table.text("pickup").str.contains(r"\d")
        is_remark &= ~table.text("quantity").str.contains(r"\d")
        is_remark &= ~table.text("order_id").str.fullmatch(r"\S*\d\S*")
        table.skip(is_remark, "with neither a dealer nor a quantity")


def _checked(table: Table, quantities: pd.Series, has_returns: bool) -> pd.Series:
    """The quantities that can be used, below zero for a return."""
    flag_unreadable(table, "quantity", quantities, f"This is not a number, so {LEFT_OUT}.")
    has_pickup = is_filled(table, "pickup") if table.has("pickup") else pd.Series(False, quantities.index)
    if not has_returns:
        advice = 'To collect it as a return, set plan.returns = "mixed".'
        table.flag(quantities < 0, "quantity", f"This is below zero, so {LEFT_OUT}. {advice}")
        table.flag(
            has_pickup & (read_numbers(table, "pickup") > 0), "pickup", f"This is not collected. {advice}"
        )
        quantities = quantities.where(quantities >= 0)
    if table.settings.is_wide:
        quantities = quantities.mask(~is_filled(table, "quantity"), 0)
    if quantities.hasnans:
        message = f"The quantity is missing, so {LEFT_OUT}. For no order, write 0."
        table.flag(quantities.isna() & ~is_filled(table, "quantity") & ~has_pickup, "quantity", message)
    table.account_for(
        (quantities == 0) & ~has_pickup, "with quantity 0", "cell" if table.has("heading") else "row"
    )
    return quantities


def _in_one_case(table: Table, column: str) -> pd.Series:
    """Ids that no table lists. `TV` and `tv` are one, spelled as the first in the alphabet."""
    ids = read_text(table, column)
    written = sorted(ids.dropna().unique())
    first = {name.casefold(): name for name in reversed(written)}
    if len(first) == len(written):
        return ids
    matches = {name: first[name.casefold()] for name in written}
    table.guess(describe_loose(matches, column.replace("_", " ")))
    return ids.map(matches).astype("str")


def with_returns(orders: pd.DataFrame, returns: pd.DataFrame) -> pd.DataFrame:
    """The orders, and those of `[returns]` under ids that no other return has."""
    if ("week" in orders) != ("week" in returns):
        undated = "returns" if "week" in orders else "orders"
        raise InputError(
            f"Of [orders] and [returns], only one has dates. Add a date or week column to the {undated}, "
            f'or set {undated}.defaults = {{ week = "2026-W09" }}.'
        )
    both = pd.concat([orders, returns], ignore_index=True)
    while (is_taken := both.filter(["order_id", "week", "is_return"]).duplicated()).any():
        both.loc[is_taken, "order_id"] += "#2"
    return both
