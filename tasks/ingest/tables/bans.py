"""The dealers that a vehicle type may not visit, and the products that it may not carry."""

import re

import pandas as pd

from tasks.common.wording import listed
from tasks.ingest.ids import match_ids
from tasks.ingest.table import Table
from tasks.ingest.values.numbers import is_filled
from tasks.ingest.values.references import read_references

_NO_EFFECT = "so this ban has no effect"


def read_bans(
    table: Table, dealer_ids: pd.Series, product_ids: pd.Series, names: pd.DataFrame
) -> pd.DataFrame:
    """`names` has each `name` by which a ban may call a `vehicle_type`."""
    dealers = read_references(table, "dealer_id", dealer_ids)
    has_product = is_filled(table, "product_id")
    is_sound = dealers["is_known"] | (has_product & ~is_filled(table, "dealer_id"))
    table.flag(~is_sound, "dealer_id", f"There is no such dealer, {_NO_EFFECT}.")
    types = read_references(table, "vehicle_type", names["name"])
    known_types = listed(sorted(set(names["name"])), most=10)
    message = f"There is no such vehicle type in use, only {known_types}, {_NO_EFFECT}."
    table.flag(~types["is_known"], "vehicle_type", message)
    products = _read_products(table, table.text("product_id")[has_product], product_ids)
    bans = pd.DataFrame({"dealer_id": dealers["id"].where(dealers["is_known"]), "name": types["id"]})
    bans = bans[is_sound & (~has_product | bans.index.isin(products.index))].join(products)
    return bans.merge(names, on="name").drop(columns="name").drop_duplicates()


def _read_products(table: Table, cells: pd.Series, product_ids: pd.Series) -> pd.Series:
    """Each known product under the index of its row. A cell may name several: `Fresh, Frozen`."""
    known = product_ids.dropna().unique().tolist()
    whole = match_ids(cells, known)
    parts = [[cell] if cell in whole else re.split(r"\s*[,;|]\s*", cell) for cell in cells]
    named = pd.Series(parts, cells.index, dtype=object).explode()
    products = named.map(match_ids(named, known)).astype("str").rename("product_id")
    message = "No product or order has this id, so the ban on it has no effect."
    table.flag(products.isna().groupby(level=0).any(), "product_id", message)
    return products.dropna()
