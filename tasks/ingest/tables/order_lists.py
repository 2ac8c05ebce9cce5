"""Cells that list all the orders of a stop, as an exported plan has them."""

from collections.abc import Callable, Set

import pandas as pd

from tasks.common.goods_text import Goods, parse_goods
from tasks.ingest.table import Table
from tasks.ingest.values.numbers import is_filled

_MOST_COMMAS = 8  # in one id


def a_row_for_each_order(table: Table, goods: pd.DataFrame, order_ids: pd.Series) -> pd.DataFrame:
    """The goods, with each row that has a list replaced by its orders, under its index."""
    if table.has("deliveries"):
        listed = pd.concat([_listed(table, column, parse_goods) for column in ("deliveries", "collections")])
    elif table.has("order_ids"):
        known = set(order_ids[order_ids.str.contains(",", regex=False)].tolist())
        listed = _listed(table, "order_ids", lambda text: _split(text, known))
        is_alone = ~listed.index.duplicated(keep=False)
        listed["quantity"] = goods["quantity"].groupby(level=0).first().reindex(listed.index).where(is_alone)
    else:
        return goods
    return pd.concat([goods.drop(listed.index, errors="ignore"), listed[listed["quantity"] != 0]])


def _listed(table: Table, column: str, parse: Callable[[str], Goods]) -> pd.DataFrame:
    labels: list[int] = []
    found: Goods = []
    cells = table.text(column)[is_filled(table, column)]
    for label, text in zip(cells.index, cells, strict=True):
        try:
            goods = parse(text.removeprefix("'"))
        except ValueError:
            continue
        if all((quantity or 0) >= 0 for _, quantity in goods):
            labels += [label] * len(goods)
            found += goods
    message = "This is not a list such as o1 = 4; o2 = 1.5, so the stop's orders are left open."
    table.flag(~cells.index.to_series().isin(labels), column, message)
    listed = pd.DataFrame(found, pd.Index(labels, int), ["order_id", "quantity"])
    listed["is_return"] = column == "collections"
    return listed.astype({"order_id": "str", "quantity": float, "is_return": "boolean"})


def _split(text: str, known: Set[str]) -> Goods:
    """At the commas, but for those inside a known id."""
    parts, ids = text.split(","), []
    while parts:
        lengths = range(min(len(parts), _MOST_COMMAS + 1), 1, -1)
        length = next((count for count in lengths if ",".join(parts[:count]).strip() in known), 1)
        ids.append(",".join(parts[:length]).strip())
        parts = parts[length:]
    return [(order_id, None) for order_id in ids if order_id]
