"""Where an order goes, when more than one column says so."""

import pandas as pd

from tasks.common.wording import counted
from tasks.ingest.ids import match_ids
from tasks.ingest.table import Table
from tasks.ingest.values.numbers import is_filled


def settle_sites(table: Table, dealers: pd.DataFrame) -> None:
    """Leave each row's site under `dealer_id`."""
    if table.has("customer_id"):
        _merge_customers(table, dealers)
    if table.has("ship_to"):
        _prefer_ship_to(table, dealers["dealer_id"])
    for number, source in enumerate(table.sources):
        cell = source.headers.get("dealer_id", "")
        if source.headers.get("quantity", "").isdecimal() and (dealers["dealer_id"] == cell).any():
            message = (
                "This header is a dealer's id, so the first order may have been taken for the header. "
                f"If the file has none, name its columns with {table.setting('header')}."
            )
            table.flag_column(number, None, cell, cell, message)


def _merge_customers(table: Table, dealers: pd.DataFrame) -> None:
    has_dealers = (dealers["kind"] == "dealer").any()
    first, second = ("dealer_id", "customer_id") if has_dealers else ("customer_id", "dealer_id")
    has_first, has_second = is_filled(table, first), is_filled(table, second)
    if both := (has_first & has_second).sum():
        table.guess(f"Went by {first} in {counted(both, 'row')} with a {second} too.")
    # A word such as NULL gives way to an id, and an empty cell to anything.
    takes_second = (~has_first & has_second) | (table.text(first) == "")
    table.rows["dealer_id"] = table.text(first).mask(takes_second, table.text(second))


def _prefer_ship_to(table: Table, dealer_ids: pd.Series) -> None:
    """The goods go to the ship-to and not to whoever pays, if that column names our sites."""
    is_given = is_filled(table, "ship_to")
    sites, payers = table.text("ship_to")[is_given], table.text("dealer_id")[is_given]
    is_known = sites.isin(match_ids(sites.unique(), dealer_ids))
    if "ship_to" in table.settings.columns or is_known.mean() >= 0.5:
        table.guess(
            f"Orders go to {table.cells_name('ship_to')}, and where that is empty to "
            f"{table.cells_name('dealer_id')}."
        )
        table.rows["dealer_id"] = table.text("dealer_id").mask(is_given, table.text("ship_to"))
        return
    is_another = payers.duplicated() & ~pd.concat([payers, sites], axis="columns").duplicated()
    message = (
        "This column is not read, as it names no site, so the order goes to "
        f"{table.cells_name('dealer_id')}. "
        f'Give each place a row in [dealers] or [customers], or set {table.setting("columns")}.ship_to = "".'
    )
    table.flag(is_another | (is_known & (sites != payers)), "ship_to", message)
