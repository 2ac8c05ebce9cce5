"""Cells that list all the orders of a stop, as an exported plan has them."""

from collections.abc import Set
from math import isclose, nan

import pandas as pd

from tasks.ingest.table import Table
from tasks.ingest.values.numbers import is_filled, read_numbers

_LISTS = {"order_ids": "order_quantities", "return_ids": "return_quantities"}
_MOST_COMMAS = 8  # in one id


def a_row_for_each_order(table: Table, goods: pd.DataFrame, order_ids: pd.Series) -> pd.DataFrame:
    """The goods, with each row that has a list replaced by its orders, under its index."""
    columns = list(filter(table.has, _LISTS))
    if not columns:
        return goods
    known = set(order_ids[order_ids.str.contains(",", regex=False)].tolist())
    listed = pd.concat([_listed(table, column, known) for column in columns])
    return pd.concat([goods.drop(listed.index, errors="ignore"), listed])


def _listed(table: Table, column: str, known: Set[str]) -> pd.DataFrame:
    rows = table.rows.index[is_filled(table, column)]
    is_return = column == "return_ids"
    totals = read_numbers(table, "pickup" if is_return else "quantity").loc[rows]
    cells = zip(rows, table.text(column)[rows], table.text(_LISTS[column])[rows], totals, strict=True)
    labels: list[int] = []
    found: list[tuple[str, float]] = []
    for label, text, amounts, total in cells:
        ids = _split(text, known)
        labels += [label] * len(ids)
        found += zip(ids, _quantities(amounts, len(ids), total), strict=True)
    listed = pd.DataFrame(found, pd.Index(labels, int), ["order_id", "quantity"]).assign(is_return=is_return)
    return listed.astype({"order_id": "str", "quantity": float, "is_return": "boolean"})


def _split(text: str, known: Set[str]) -> list[str]:
    """At the commas, but for those inside a known id."""
    parts, ids = text.removeprefix("'").split(","), []
    while parts:
        lengths = range(min(len(parts), _MOST_COMMAS + 1), 1, -1)
        length = next((count for count in lengths if ",".join(parts[:count]).strip() in known), 1)
        ids.append(",".join(parts[:length]).strip())
        parts = parts[length:]
    return list(filter(None, ids))


def _quantities(text: str, count: int, total: float) -> list[float]:
    """A lone order has the stop's quantity, which is the cell that a planner edits."""
    try:
        amounts = [float(part) for part in text.split(",")]
    except ValueError:
        amounts = []
    if count == 1 and total > 0 and len(amounts) <= 1:
        return amounts if amounts and isclose(amounts[0], total) else [total]
    return amounts if len(amounts) == count and all(amount > 0 for amount in amounts) else [nan] * count
