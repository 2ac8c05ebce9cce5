"""Give each order an id that is unique in its week, and that no other week and no row order can change."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tasks.ingest.table import Table
from tasks.ingest.values.distinct import per_distinct
from tasks.ingest.wording import counted

_TIE_BREAKS = ("date", "dealer_id", "product_id", "depot_id", "quantity", "volume", "priority")


def assign_ids(table: Table, orders: pd.DataFrame) -> pd.Series:
    """The file's id, else `dealer/date/product`. Lines of one order get `/product`, and repeats `#2`, `#3`."""
    weeks = pd.factorize(orders["week"])[0] if "week" in orders else np.zeros(len(orders), int)
    if not table.has("order_id"):
        return _numbered(_made_ids(orders), weeks, orders)
    ids = table.text("order_id")
    ids = ids if len(ids) == len(orders) else ids.loc[orders.index]
    is_given = ids != ""
    if not is_given.all():
        ids = ids.where(is_given, _made_ids(orders[~is_given]))
    groups = _groups(ids, weeks)
    is_shared = np.bincount(groups)[groups] > 1
    if not is_shared.any():
        return ids
    is_line = is_given & is_shared
    if is_line.any():
        table.guess(f"Added a suffix to the ids of {counted(is_line.sum(), 'row')} that share one in a week.")
        _flag_doubtful(table, orders[is_line], groups[is_line])
    if "product_id" in orders:
        ids = ids.mask(is_line, _join("/", ids, orders["product_id"]))
    return _numbered(ids, weeks, orders)


def _made_ids(orders: pd.DataFrame) -> pd.Series:
    def iso(days: pd.Series) -> pd.Series:
        dates = [None if day != day else str(date(1970, 1, 1) + timedelta(day)) for day in days]
        return pd.Series(dates, dtype="str")

    parts = [orders["dealer_id"].fillna("?")]
    if "date" in orders:
        parts.append(per_distinct(orders["date"], iso).fillna(orders["week"]))
    if "product_id" in orders:
        parts.append(orders["product_id"])
    return _join("/", *parts)


def _join(separator: str, first: pd.Series, *others: pd.Series) -> pd.Series:
    """The parts that are not null, joined."""
    parts = [pa.array(part, pa.large_string()) for part in (first, *others)]
    joined = pc.binary_join_element_wise(
        *parts, pa.scalar(separator, pa.large_string()), null_handling="skip"
    )
    return pd.Series(joined, first.index, dtype="str")


def _flag_doubtful(table: Table, lines: pd.DataFrame, groups: np.ndarray) -> None:
    """An order's lines are for one dealer, and differ in product or date."""
    keys = lines[lines.columns.intersection(["product_id", "date"])].assign(group=groups)
    is_twice = keys.duplicated(keep=False)
    message = "This order id is on another row of the week too. Both are planned; delete one if it is a copy."
    table.flag(is_twice, "order_id", message)
    dealers = pd.Series(pd.factorize(lines["dealer_id"])[0], lines.index).groupby(groups)
    is_mixed = dealers.transform("min") != dealers.transform("max")
    table.flag(is_mixed & ~is_twice, "order_id", "This order id is also another dealer's. Both are planned.")


def _groups(ids: pd.Series, weeks: np.ndarray) -> np.ndarray:
    """A number for each pair of id and week."""
    codes, distinct = pd.factorize(ids)
    return codes if len(distinct) == len(ids) else pd.factorize(codes * (weeks.max() + 1) + weeks)[0]


def _numbered(ids: pd.Series, weeks: np.ndarray, orders: pd.DataFrame) -> pd.Series:
    """Number the repeats of an id by what the orders say, so that their place in the file has no part in it."""
    groups = _groups(ids, weeks)
    repeated = np.flatnonzero(np.bincount(groups)[groups] > 1)
    if not len(repeated):
        return ids
    ties = orders[[column for column in _TIE_BREAKS if column in orders]].take(repeated)
    ranked = repeated[_sorted_positions(groups[repeated], ties)]
    starts = np.flatnonzero(np.diff(groups[ranked], prepend=-1))
    occurrence = np.ones(len(ids), int)
    occurrence[ranked] += np.arange(len(ranked)) - np.repeat(starts, np.diff(starts, append=len(ranked)))
    suffixes = pd.Series(pa.array(occurrence, mask=occurrence == 1).cast(pa.large_string()), dtype="str")
    numbered = _join("#", ids, suffixes)
    # The file may have an id that looks like a numbered one.
    return _numbered(numbered, weeks, orders) if ids.str.contains("#", regex=False).any() else numbered


def _sorted_positions(groups: np.ndarray, ties: pd.DataFrame) -> np.ndarray:
    """Sort by group and then by each column, on one whole-number key."""
    key = groups.astype(np.int64)
    for column in ties:
        ranks, distinct = pd.factorize(ties[column], sort=True)
        if int(key.max() + 1) * (len(distinct) + 1) >= 2**63:
            key = np.unique(key, return_inverse=True)[1]
        key = key * (len(distinct) + 1) + ranks + 1
    return np.argsort(key)
