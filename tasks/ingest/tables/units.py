"""Quantities in several units, and limits that are in another unit than the goods."""

import re

import pandas as pd

from tasks.common.errors import InputError
from tasks.common.wording import listed, quoted
from tasks.ingest.header_words import header_key
from tasks.ingest.ids import match_ids
from tasks.ingest.table import Table
from tasks.ingest.values.distinct import per_distinct
from tasks.ingest.values.numbers import is_filled
from tasks.ingest.values.words import unit_named

_KILOS = {"kg": 1, "g": 0.001, "t": 1000, "tonnes": 1000, "lb": 0.45359237, "lbs": 0.45359237}
_LITRES = {"l": 1, "litres": 1, "liters": 1, "dm3": 1, "m3": 1000, "cbm": 1000, "ft3": 28.316846592}


def unit_sizes(table: Table, products: pd.DataFrame | None) -> pd.Series | float:
    """What each row's quantity is multiplied by. Refuses units that would be added up as if they were one."""
    sizes = table.order_settings.unit_loads
    setting = table.setting("unit_loads")
    if not table.has("unit"):
        if sizes:
            raise InputError(
                f"{table.title} has no column of units for {setting}. Name it with "
                f"{table.setting('columns')}.unit."
            )
        return 1.0
    cells = table.text("unit").where(is_filled(table, "unit"), "")
    written = sorted(set(cells.unique()) - {""})
    if sizes:
        by_name = {unit_named(unit) or unit: size for unit, size in sizes.items()}
        found = {cell: by_name.get(unit_named(cell) or cell) for cell in written}
        found |= {cell: sizes[unit] for cell, unit in match_ids(written, sizes).items()}
        factors = cells.map(found).astype(float)
        table.flag(factors.isna(), "unit", f"{setting} has no load for this unit, so the order is left out.")
        return factors
    units = per_distinct(
        cells, lambda distinct: distinct.map(lambda cell: unit_named(cell) or header_key(cell))
    )[cells != ""]
    if units.nunique() > 1 and not _is_by_product(table, units, products):
        example = ", ".join(f"{quoted(unit)} = 1" for unit in written[:6])
        raise InputError(
            f"{table.title} has quantities in several units under {table.cells_name('unit')}: "
            f"{listed(written)}. "
            f"Give the load of one of each with {setting} = {{ {example} }}, with your own numbers. "
            f'If they all take the same room, set {table.setting("columns")}.unit = "".'
        )
    return 1.0


def _is_by_product(table: Table, units: pd.Series, products: pd.DataFrame | None) -> bool:
    """Whether each product has one unit, and its own `unit_load` or `unit_volume` for it."""
    if products is None or products[["unit_load", "unit_volume"]].isna().all(axis=None):
        return False
    return bool((units.groupby(table.text("product_id")).nunique() <= 1).all())


def in_units_of_goods(vehicles: pd.DataFrame, tables: dict[str, Table]) -> pd.DataFrame:
    """`Capacity (t)` in kilograms, if the orders' header says that they are in those. So too for volume."""
    fleet, orders, products = tables["vehicles"], tables["orders"], tables.get("products")
    for limit, amount, per_unit, scale in (
        ("capacity", "quantity", "unit_load", _KILOS),
        ("volume", "volume", "unit_volume", _LITRES),
    ):
        goods = products.header(per_unit) if products and products.has(per_unit) else orders.header(amount)
        ours, theirs = (scale.get(_noted_unit(header)) for header in (fleet.header(limit), goods))
        if ours and theirs and ours != theirs and is_filled(fleet, limit).all():
            fleet.guess(f"Converted {fleet.cells_name(limit)} to the unit of {quoted(goods)}.")
            vehicles = vehicles.assign(**{limit: (vehicles[limit] * ours / theirs).round(9)})
    return vehicles


def _noted_unit(header: str) -> str:
    return header_key(re.split(r"[\s_(\[]+", header.strip())[-1])
