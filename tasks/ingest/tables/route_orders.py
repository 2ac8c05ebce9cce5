"""Which order a row of given routes means, when the file has the ERP's ids and not ours, or none."""

import numpy as np
import pandas as pd

from tasks.ingest.ids import match_ids

_FACTS = ("dealer_id", "product_id", "date", "week", "quantity")


def with_orders(rows: pd.DataFrame, orders: pd.DataFrame) -> pd.DataFrame:
    """The rows with our `order_id`s, and with what only their orders say: the dealer, week and direction.

    A row that names an order of several lines becomes a row for each.
    """
    rows = rows.reset_index(drop=True)
    orders = orders.reindex(columns=["order_id", "given_id", "is_return", *_FACTS]).reset_index(drop=True)
    orders = orders.astype({name: rows[name].dtype for name in _FACTS} | {"given_id": "str"})
    orders["is_return"] = orders["is_return"].notna().astype("boolean")
    written = rows["order_id"].dropna().unique().tolist()
    known = [*orders["order_id"].tolist(), *orders["given_id"].dropna().tolist()] if written else []
    rows["order_id"] = rows["order_id"].map(match_ids(written, known)).astype("str").fillna(rows["order_id"])
    our_ids = orders["order_id"][orders["order_id"] != orders["given_id"]]
    pairs = [] if rows["order_id"].isin(our_ids).any() else [_copies(rows, orders)]
    for column in ("order_id", "given_id") if not pairs else ("given_id",):
        unpaired = rows.drop([label for found in pairs for label in found["row"].unique()])
        pairs.append(_named(unpaired, orders, column))
    return _completed(rows, orders, pd.concat(pairs))


def _copies(rows: pd.DataFrame, orders: pd.DataFrame) -> pd.DataFrame:
    """Pair off the rows that say just what an order says, as they do when the file is the orders' own."""
    rows = rows[rows["quantity"].notna()].rename(columns={"order_id": "given_id"})
    keys = [name for name in ("given_id", "is_return", *_FACTS) if rows[name].notna().any()]
    if "week" not in keys and orders["week"].nunique() > 1:
        keys = keys if "given_id" in keys else []
        orders = orders[orders.groupby("given_id")["week"].transform("nunique") == 1]
    if not keys:
        return pd.DataFrame({"row": [], "order": []}, dtype=int)
    sides = [
        side[keys].assign(turn=side.groupby(keys, dropna=False).cumcount()).reset_index(names=name)
        for name, side in (("row", rows), ("order", orders))
    ]
    return sides[0].merge(sides[1], on=[*keys, "turn"])[["row", "order"]]


def _named(rows: pd.DataFrame, orders: pd.DataFrame, column: str) -> pd.DataFrame:
    """Each row with the orders that have its id and fit it, if those are in one week."""
    rows = rows[rows["order_id"].notna()].reset_index(names="row")
    named = orders.reset_index(names="order")
    pairs = rows.merge(named, left_on="order_id", right_on=column, suffixes=("", "_ordered"))
    pairs = pairs[~_differs(pairs, "week") & ~_differs(pairs, "is_return")]
    for name in ("dealer_id", "product_id", "date"):  # these only choose among several
        differs = _differs(pairs, name)
        pairs = pairs[~differs | differs.groupby(pairs["row"]).transform("all")]
    return pairs.loc[pairs.groupby("row")["week_ordered"].transform("nunique") <= 1, ["row", "order"]]


def _differs(pairs: pd.DataFrame, name: str) -> pd.Series:
    ours, theirs = pairs[name], pairs[f"{name}_ordered"]
    return (ours.notna() & theirs.notna() & (ours != theirs)).astype(bool)


def _completed(rows: pd.DataFrame, orders: pd.DataFrame, pairs: pd.DataFrame) -> pd.DataFrame:
    pairs = pairs.assign(order_id=orders["order_id"].array.take(pairs["order"].to_numpy())).sort_values(
        ["row", "order_id"]
    )
    found, ordered = rows.loc[pairs["row"]], orders.loc[pairs["order"]].set_axis(pairs["row"].to_numpy())
    found = found.assign(
        order_id=ordered["order_id"].array, quantity=_shares(found["quantity"], ordered["quantity"])
    )
    for name in ("dealer_id", "week", "is_return"):
        found[name] = found[name].where(found[name].notna(), ordered[name].array)
    both = pd.concat([rows.drop(pairs["row"]), found[found["quantity"] != 0]])
    return both.sort_index(kind="stable")


def _shares(given: pd.Series, ordered: pd.Series) -> np.ndarray:
    """A row's quantity fills its order's lines in turn, and the last takes what is left."""
    before = (ordered.groupby(level=0).cumsum() - ordered).to_numpy()
    left = np.maximum(given.to_numpy() - before, 0)
    return np.where(given.index.duplicated(keep="last"), np.minimum(left, ordered.to_numpy()), left)
