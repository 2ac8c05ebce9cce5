"""A stop's goods in one cell, as an exported CSV holds them: `o1 = 4; "a;b" = 1.5`.

A spreadsheet takes such a cell for text, so saving it changes neither an id such as `007` nor a quantity.
"""

import re
from collections.abc import Iterable

Goods = list[tuple[str, float | None]]

_PLAIN_ID = re.compile(r'\w([^;="]*[^;="\s])?')
_ITEM = re.compile(r'\s*(?:"((?:[^"]|"")*)"\s*|([^;="\s][^;="]*))(?:=\s*([\d.eE+-]+)\s*)?(?:;\s*|\Z)')


def format_goods(goods: Iterable[tuple[str, float]]) -> str:
    return "; ".join(f"{_quoted(order_id)} = {quantity:.15g}" for order_id, quantity in goods)


def parse_goods(text: str) -> Goods:
    """Each order's id and quantity, which is `None` if left out. Raises `ValueError` for other text."""
    goods: Goods = []
    position, text = 0, text.strip()
    while position < len(text):
        if not (item := _ITEM.match(text, position)):
            raise ValueError(text)
        quoted, plain, quantity = item.groups()
        order_id = plain.strip() if quoted is None else quoted.replace('""', '"')
        goods.append((order_id, float(quantity) if quantity else None))
        position = item.end()
    return goods


def _quoted(order_id: str) -> str:
    return order_id if _PLAIN_ID.fullmatch(order_id) else '"' + order_id.replace('"', '""') + '"'
