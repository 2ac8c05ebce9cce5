"""Give each order an id that is unique in its week, and that no other week and no row order can change."""

from math import isnan

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tasks.common.wording import counted
from tasks.ingest.table import Table
from tasks.ingest.values.calendar import numbered_day
from tasks.ingest.values.distinct import per_distinct

_TIE_BREAKS = (
    *("date", "dealer_id", "product_id", "depot_id", "quantity", "volume", "priority"),
    *("earliest", "ready_min", "due", "opens", "closes"),
)


def assign_ids(table: Table, orders: pd.DataFrame) -> pd.Series:
    """The file's id, else `dealer/date/product`. An order's lines get `/product`, and repeats `#2`, `#3`."""
    weeks = pd.factorize(orders["week"])[0] if "week" in orders else np.zeros(len(orders), int)
    ids = table.text("order_id").loc[orders.index]
    is_given = ids != ""
    if not is_given.all():
        ids = ids.where(is_given, _made_ids(orders)) if is_given.any() else _made_ids(orders)
    groups = _groups(ids, weeks)
    is_line = is_given.to_numpy() & _is_shared(groups)
    if is_line.any():
        table.guess(f"Added a suffix to the ids of {counted(is_line.sum(), 'row')} that share one in a week.")
        whole_orders = groups
        if "product_id" in orders:
            ids = _join("/", ids, orders["product_id"].where(is_line))
            groups = _groups(ids, weeks)
        _flag_doubtful(table, orders[is_line], whole_orders[is_line], _is_shared(groups)[is_line])
    while _is_shared(groups).any():
        could_clash = ids.str.contains("#", regex=False).any()  # the file may have an `A#2` of its own
        ids = _join("#", ids, _occurrences(groups, orders))
        if not could_clash:
            break
        groups = _groups(ids, weeks)
    return ids


def _is_shared(groups: np.ndarray) -> np.ndarray:
    return np.bincount(groups)[groups] > 1


def _made_ids(orders: pd.DataFrame) -> pd.Series:
    def iso(days: pd.Series) -> pd.Series:
        dates = [None if isnan(day) else str(numbered_day(day)) for day in days]
        return pd.Series(dates, dtype="str")

    parts = [orders["dealer_id"].fillna("?")]
    if "date" in orders:
        days = per_distinct(orders["date"], iso)
        parts.append(days.fillna(orders["week"]) if days.hasnans else days)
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


def _flag_doubtful(table: Table, lines: pd.DataFrame, groups: np.ndarray, is_repeat: np.ndarray) -> None:
    """An order's lines are for one dealer, and differ in product or date."""
    keys = lines.assign(group=groups)[is_repeat].filter(["group", "product_id", "date", "earliest", "due"])
    message = "This order id is on another row of the week too. Both are planned; delete one if it is a copy."
    table.flag(keys.duplicated(keep=False), "order_id", message)
    # Compare each line's dealer with any one of its group, which is far quicker than grouping.
    dealers = pd.factorize(lines["dealer_id"])[0]
    some_dealer = np.empty(groups.max() + 1, dealers.dtype)
    some_dealer[groups] = dealers
    is_mixed = pd.Series(np.isin(groups, groups[dealers != some_dealer[groups]]), lines.index)
    table.flag(is_mixed, "order_id", "This order id is also another dealer's. Both are planned.")


def _groups(ids: pd.Series, weeks: np.ndarray) -> np.ndarray:
    """A number for each pair of id and week. One week at a time, since a small hash table is much quicker."""
    by_week = np.argsort(weeks.astype(np.int16), kind="stable")
    texts, groups = pa.chunked_array(ids).take(by_week).combine_chunks(), np.empty(len(ids), np.int64)
    start = 0
    for count in np.bincount(weeks).tolist():
        codes = texts.slice(start, count).dictionary_encode().indices.to_numpy()
        groups[by_week[start : start + count]] = start + codes
        start += count
    return groups


def _occurrences(groups: np.ndarray, orders: pd.DataFrame) -> pd.Series:
    """Null for the first of each group, then 2, 3 and so on: by what the orders say, not by their rows."""
    repeated = np.flatnonzero(_is_shared(groups))
    ranked = repeated[_sorted_positions(groups[repeated], orders.filter(_TIE_BREAKS).take(repeated))]
    starts = np.flatnonzero(np.diff(groups[ranked], prepend=-1))
    numbers = np.ones(len(groups), int)
    numbers[ranked] += np.arange(len(ranked)) - np.repeat(starts, np.diff(starts, append=len(ranked)))
    return pd.Series(pa.array(numbers, mask=numbers == 1).cast(pa.large_string()), dtype="str")


def _sorted_positions(groups: np.ndarray, ties: pd.DataFrame) -> np.ndarray:
    """Sort by group and then by each column, on one whole-number key."""
    key = groups.astype(np.int64)
    for column in ties:
        ranks, distinct = pd.factorize(ties[column], sort=True)
        if int(key.max() + 1) * (len(distinct) + 1) >= 2**63:
            key = np.unique(key, return_inverse=True)[1]
        key = key * (len(distinct) + 1) + ranks + 1
    return np.argsort(key)
