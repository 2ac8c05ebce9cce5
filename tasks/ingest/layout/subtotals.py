"""Rows of orders that only add up others, though they may name a dealer, a day or a product.

Such a row is emptier than its parts, or has a word or a star. Rows of one shape stand or fall together,
since any one order may equal the sum of its neighbours by chance.
"""

from typing import TypeVar

import numpy as np
import pandas as pd

from tasks.ingest.formats.grid import Grid, trimmed
from tasks.ingest.layout.body import cells_of
from tasks.ingest.layout.header import Header
from tasks.ingest.layout.totals import is_marked, is_no_name, says_only_total
from tasks.ingest.table import Table
from tasks.ingest.values.calendar import parse_week
from tasks.ingest.values.distinct import per_distinct
from tasks.ingest.values.numbers import NO_ID

_KEYS = ("dealer_id", "order_id", "product_id", "date", "week", "depot_id")
_MARK, _GAP = 1 << len(_KEYS), 2 << len(_KEYS)  # beside a bit for each key that is empty
_PRODUCT = 1 << _KEYS.index("product_id")
_ENDS = 1000  # totals recur, or come first or last, so a long table that has any has some in these rows
_MOST = 0.9

Cells = TypeVar("Cells", pd.Series, pd.DataFrame)


def note_unread_signs(table: Table, grid: Grid, header: Header) -> None:
    """Keep, as `signs`, what the unread columns say: a word or a star, or a gap in a full column."""
    signs = np.zeros(len(table.rows), int)
    for position in set(range(len(header.cells))) - set(header.positions.values()):
        ends = trimmed(_ends(grid.text[position].loc[header.row_number + 1 :]))
        if is_marked(ends).any():
            signs |= _MARK * is_marked(cells_of(table, grid, position)).to_numpy(bool)
        if 0 < (ends == "").mean() <= 0.5 and not table.settings.is_wide:
            signs |= _GAP * (cells_of(table, grid, position) == "").to_numpy(bool)
    if signs.any():
        table.rows["signs"] = signs


def skip_subtotals(
    table: Table, quantities: pd.Series, is_known: pd.Series, products: pd.Series | None
) -> None:
    """`is_known` marks the rows whose dealer is, and `products` are the ids that are known to be real."""
    keys = list(filter(table.has, _KEYS))
    if table.rows.empty or not keys:
        return
    ends = _ends(table.rows)
    cells = pd.concat([ends[key] for key in keys], ignore_index=True)
    has_weeks = "date" in keys and _is_week_among_days(table, ends["date"]).any()
    if table.has("signs") or has_weeks or cells.isin(NO_ID).any() or is_marked(cells).any():
        rows = table.rows[[*keys, "source"]].assign(quantity=quantities.fillna(0))
        rows["shape"] = _shapes(table, is_known.loc[rows.index], products)
        is_total = _by_shape(table, rows[rows["quantity"] != 0])
        is_total = is_total.reindex(rows.index, fill_value=False) | _is_named_total(table, rows, is_total)
        table.skip(is_total, f"of totals, which {table.setting('totals')} = false would keep")
    _skip_closing_sums(
        table, quantities if len(quantities) == len(table.rows) else quantities.loc[table.rows.index]
    )


def _ends(cells: Cells) -> Cells:
    return cells if len(cells) <= 2 * _ENDS else cells.iloc[np.r_[:_ENDS, -_ENDS:0]]


def _is_week_among_days(table: Table, dates: pd.Series) -> pd.Series:
    if table.order_settings.layout == "wide":  # its weeks were judged as columns
        return pd.Series(False, dates.index)
    is_week = per_distinct(dates, lambda cells: cells.map(lambda cell: parse_week(cell, True) is not None))
    return is_week.astype(bool) & (not is_week.all())


def _shapes(table: Table, is_known: pd.Series, products: pd.Series | None) -> np.ndarray:
    shapes = (
        table.rows["signs"].fillna(0).to_numpy(int, copy=True)
        if table.has("signs")
        else np.zeros(len(table.rows), int)
    )
    for bit, key in enumerate(_KEYS):
        if table.has(key):
            cells = table.text(key)
            has_mark = is_marked(cells) & ~is_known if key == "dealer_id" else is_marked(cells)
            is_empty = cells.isin(NO_ID) | (key == "date" and _is_week_among_days(table, cells))
            if key == "product_id" and products is not None:
                has_mark, is_empty = (is_so & ~cells.isin(products) for is_so in (has_mark, is_empty))
            shapes |= (1 << bit) * (has_mark | is_empty).to_numpy(bool) | _MARK * has_mark.to_numpy(bool)
    return shapes | ((shapes > 0) & ~is_known.to_numpy(bool))  # a label in place of the dealer


def _by_shape(table: Table, rows: pd.DataFrame) -> pd.Series:
    is_total = pd.Series(False, rows.index)
    for shape in sorted(
        set(rows["shape"].unique().tolist()) - {0}, key=lambda shape: (shape.bit_count(), shape)
    ):
        is_candidate = rows["shape"] == shape
        is_part = ((rows["shape"] & ~shape) == 0) & ~is_candidate & ~is_total
        if shape & _MARK:  # a real product may have the word in its name
            is_part |= ~is_candidate & ~is_total & (rows["shape"] & _MARK == 0)
        keys = ["source", *(key for bit, key in enumerate(_KEYS) if key in rows and not shape >> bit & 1)]
        counts = _part_counts(rows[is_part | is_candidate], is_candidate, keys)
        if shape & _MARK:  # it may repeat the date or the product of its last part
            few = [key for key in keys if key in ("source", "dealer_id")]
            counts = counts.clip(lower=_part_counts(rows[is_part | is_candidate], is_candidate, few))
        adds_up, several = counts > 0, (counts > 1).sum()
        if _could_be_orders(rows[is_candidate], shape):
            is_sure = adds_up.mean() >= _MOST and several > 0 and len(counts) > 1
            is_alone = len(counts) == 1 and not (
                several and (shape & _MARK or rows["dealer_id"].nunique() == 1)
            )
            if not (is_sure or is_alone) and adds_up.mean() >= (0.5 if shape & _MARK else _MOST):
                _flag_planned(table, adds_up & (shape & _MARK > 0 or several > 0))
        elif shape & _MARK:
            is_sure = adds_up.mean() >= 0.5
        else:
            is_sure = adds_up.mean() >= _MOST and several > 0
            is_last = (
                bool(shape & 1)
                and table.rows["row_number"].loc[counts.index].max() == table.rows["row_number"].max()
            )
            if is_sure and len(counts) == 1 and not is_last:
                _flag_left_out(table, adds_up)
        is_total[adds_up.index[adds_up & is_sure]] = True
    return is_total


def _could_be_orders(rows: pd.DataFrame, shape: int) -> bool:
    """Whether they have all that an order has, and differ only by a remark or a name such as `Dim Sum`."""
    if shape & ~(_MARK | _GAP | _PRODUCT):
        return False
    return not (shape & _PRODUCT and is_no_name(rows["product_id"]).any())


def _part_counts(rows: pd.DataFrame, is_candidate: pd.Series, keys: list[str]) -> pd.Series:
    """For each candidate, of how many rows it is the sum, or 0.

    They are those that share its keys: all of them, or those up to the candidate before or after it.
    """
    is_candidate = is_candidate.loc[rows.index]
    parts = pd.DataFrame({"sum": rows["quantity"].mask(is_candidate, 0), "count": ~is_candidate})
    groups = rows.groupby(keys, sort=False).ngroup()
    turns = is_candidate.groupby(groups).cumsum()
    counts = pd.Series(0, rows.index)
    for by in ([groups], [groups, turns], [groups, turns - is_candidate]):
        found = parts.groupby(by).transform("sum")
        counts = counts.clip(lower=found["count"].where(np.isclose(found["sum"], rows["quantity"]), 0))
    return counts[is_candidate]


def _is_named_total(table: Table, rows: pd.DataFrame, is_total: pd.Series) -> pd.Series:
    """A row with only `Subtotal` for its product, id or date is one, even if some of its parts are gone."""
    doubtful = rows[(rows["shape"] & _MARK > 0) & ~is_total.reindex(rows.index, fill_value=True)]
    is_named = pd.Series(False, doubtful.index)
    for bit, key in enumerate(_KEYS):
        if key in rows:
            is_named |= says_only_total(doubtful[key]) & (doubtful["shape"] & (1 << bit) > 0)
    message = (
        "This row says it is a total, though it is not the sum of others, so it is left out. "
        f"If it is an order, set {table.setting('totals')} = false."
    )
    table.flag(is_named, "quantity", message)
    return is_named.reindex(rows.index, fill_value=False)


def _skip_closing_sums(table: Table, quantities: pd.Series) -> None:
    """Rows that look like any other, where each dealer's last row is the sum of its others."""
    if table.has("heading") or table.rows.empty:
        return
    dealers = table.text("dealer_id")
    first_end = int(np.argmax(dealers.head(_ENDS) != dealers.iloc[0]))
    if first_end < 2 or not np.isclose(quantities.iloc[:first_end].sum(), 2 * quantities.iloc[first_end - 1]):
        return
    runs = (dealers != dealers.shift()).cumsum()
    is_last, groups = runs != runs.shift(-1), quantities.groupby(runs)
    is_sum = np.isclose(groups.transform("sum"), 2 * quantities) & (quantities > 0)
    several = (is_last & (groups.transform("size") > 2)).sum()
    if not is_sum[is_last].all() or several < 2:
        return
    differing = [key for key in _KEYS if (table.text(key) != table.text(key).shift())[is_last].any()]
    if not differing:
        _flag_left_out(table, is_last)
        table.drop(is_last)
    else:  # they may have a word for it that we do not know
        _flag_planned(table, is_last)


def _flag_planned(table: Table, where: pd.Series) -> None:
    message = (
        "This is the sum of other rows and may be their total, but is planned as an order. If it is a total, "
        f"delete it or leave it out with {table.setting('keep')}. "
        f"If not, set {table.setting('totals')} = false."
    )
    table.flag(where, "quantity", message)


def _flag_left_out(table: Table, where: pd.Series) -> None:
    message = (
        "This is the sum of other rows, so it is left out as their total. "
        f"If it is an order, set {table.setting('totals')} = false."
    )
    table.flag(where, "quantity", message)
