"""What a planner meant by moving the rows of an exported plan. `exported_on` is each row's former route."""

import pandas as pd

_OF_A_ROUTE = ["vehicle_type", "truck_id", "date", "trip"]
_FEWEST_SORTED = 3  # routes, all in a new order, that show a sheet was sorted and not edited


def as_edited(rows: pd.DataFrame, exported_on: pd.Series, arrivals: pd.Series) -> pd.DataFrame:
    is_moved = rows["route_id"] != exported_on
    stayed = rows[~is_moved]
    of_route = stayed.groupby("route_id")[_OF_A_ROUTE].first()
    rows = rows.assign(sequence=_sequences(stayed, arrivals).combine_first(rows["sequence"]))
    before, after = (of_route.reindex(ids).set_axis(rows.index) for ids in (exported_on, rows["route_id"]))
    for column in _OF_A_ROUTE:
        # A moved row still shows its former route's value, unless another was typed over it.
        is_typed = rows[column].notna() & (rows[column] != before[column])
        is_typed &= before[column].notna() | exported_on.isna() | exported_on.isin(of_route.index)
        rows[column] = rows[column].mask(is_moved, after[column].fillna(rows[column].where(is_typed)))
    return rows


def _sequences(rows: pd.DataFrame, arrivals: pd.Series) -> pd.Series:
    """New numbers for the routes whose rows were moved about, and so still have their times in step."""
    routes = rows["route_id"]
    is_shuffled = (rows["sequence"].groupby(routes).diff() < 0).groupby(routes).any()
    is_long = rows["sequence"].groupby(routes).nunique() > 1
    is_scattered = (routes != routes.shift()).sum() > routes.nunique()
    if is_scattered or is_shuffled.sum() >= max(_FEWEST_SORTED, 0.75 * is_long.sum()):
        return rows["sequence"]
    timed = rows.assign(arrival=arrivals).dropna(subset="arrival").sort_values(["sequence", "arrival"])
    steps = timed.groupby("route_id")[["sequence", "arrival"]].diff()
    is_retyped = ((steps["arrival"] < 0) | (steps["sequence"] < 1)).groupby(timed["route_id"]).any()
    is_dragged = routes.isin(set(is_shuffled.index[is_shuffled]) & set(is_retyped.index[~is_retyped]))
    places = (rows["sequence"].groupby(routes).diff() != 0).groupby(routes).cumsum()
    return rows["sequence"].mask(is_dragged, places)
