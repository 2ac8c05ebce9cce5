"""A fleet list with a row for each truck, in which the names of types repeat."""

from collections.abc import Iterator
from itertools import count

import pandas as pd

from tasks.common.wording import counted, listed
from tasks.ingest.header_words import header_key
from tasks.ingest.ids import match_ids
from tasks.ingest.table import Table
from tasks.ingest.tables.repeats import merge_repeats
from tasks.ingest.usual_headers import PLATE

_TYPE = ["vehicle_type", "depot_id"]
_ONE_EACH = "If each row is one truck, set vehicles.defaults = { count = 1 }."
_MOST_NAMED = 1000  # trucks of one row that get an id each


def sort_out_fleet(table: Table, vehicles: pd.DataFrame) -> pd.DataFrame:
    """One row for each type or named truck at a depot. `family` keeps the type's name in the file."""
    vehicles = vehicles.assign(family=vehicles["vehicle_type"])
    is_named = vehicles["truck_id"].notna()
    if header_key(table.header("vehicle_type")) in PLATE.split():
        message = f"This names one truck, but with no count there is no limit to such trucks. {_ONE_EACH}"
        table.flag(~is_named & vehicles["count"].isna(), "vehicle_type", message)
    trucks = merge_repeats(table, vehicles[is_named], ["truck_id", "depot_id"])
    others = vehicles[~is_named]
    is_sibling = others["vehicle_type"].isin(trucks["vehicle_type"]) & ~(others["count"] > _MOST_NAMED)
    parts = [
        trucks,
        _numbered(others[is_sibling], set(trucks["truck_id"])),
        _types(table, others[~is_sibling]),
    ]
    return pd.concat(parts, ignore_index=True)


def _numbered(rows: pd.DataFrame, taken: set[str]) -> pd.DataFrame:
    """The trucks without an id, of types whose other trucks have one."""
    rows = rows.sort_values(list(rows.columns))
    trucks = rows.loc[rows.index.repeat(rows["count"].fillna(1).astype(int))]
    free = {name: _free_names(f"{name}-", taken) for name in trucks["vehicle_type"]}
    return trucks.assign(truck_id=[next(free[name]) for name in trucks["vehicle_type"]], count=1)


def _free_names(stem: str, taken: set[str]) -> Iterator[str]:
    return (name for number in count(1) if (name := f"{stem}{number}") not in taken)


def _types(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Rows that are equal add up, and those that differ become types of their own."""
    is_repeat = rows.duplicated(_TYPE)
    if not is_repeat.any():
        return rows
    message = (
        f"This name is on several rows and has no count, so there is no limit to its trucks. {_ONE_EACH}"
    )
    table.flag(is_repeat & rows["count"].isna(), "vehicle_type", message)
    numbers = [column for column in rows if column != "count"]
    types = rows.groupby(numbers, dropna=False, as_index=False)["count"].sum(skipna=False)
    if added := len(rows) - len(types):
        table.guess(f"Added the counts of {counted(added, 'row')} to those of equal rows.")
    groups = [group for _, group in types.groupby(_TYPE, dropna=False) if len(group) > 1]
    for group in groups:
        types.loc[group.index, "vehicle_type"] = names = _derived_names(group, set(rows["vehicle_type"]))
        table.guess(f"Rows of one name differ, so they are the types {listed(names)}.")
    return types


def _derived_names(group: pd.DataFrame, taken: set[str]) -> list[str]:
    """By what tells the rows apart, as in `van (12)` and `van (08:00)`, or else by number."""
    name = group["vehicle_type"].iloc[0]
    capacities = [f"{name} ({capacity:.12g})" for capacity in group["capacity"]]
    shifts = [f"{name} ({opens // 60:02.0f}:{opens % 60:02.0f})" for opens in group["opens"].fillna(0)]
    for names in (capacities, shifts):
        if len(set(names) - taken) == len(group):
            return names
    numbered = _free_names(f"{name} #", taken)
    return [next(numbered) for _ in group.index]


def at_each_depot(vehicles: pd.DataFrame, depot_ids: pd.Series) -> pd.DataFrame:
    """A depot's own rows replace the shared ones of that name, even where the types have been renamed."""
    is_shared = vehicles["depot_id"].isna()
    renamed = vehicles["family"][vehicles["family"] != vehicles["vehicle_type"]]
    is_replaced = is_shared & vehicles["family"].isin(set(renamed) & set(vehicles["family"][~is_shared]))
    if not is_replaced.any():
        return vehicles
    copies = vehicles[is_replaced].drop(columns="depot_id").merge(depot_ids.to_frame(), how="cross")
    own = pd.MultiIndex.from_frame(vehicles[["family", "depot_id"]])
    is_needed = ~pd.MultiIndex.from_frame(copies[["family", "depot_id"]]).isin(own)
    return pd.concat([vehicles[~is_replaced], copies[is_needed]], ignore_index=True)


def single_out(vehicles: pd.DataFrame, banned: pd.Series) -> pd.DataFrame:
    """A ban is of a type, so a truck that one names becomes a type of its own."""
    names = set(banned) - set(match_ids(banned, vehicles["family"]))
    is_banned = vehicles["truck_id"].isin(match_ids(names, vehicles["truck_id"].dropna()).values())
    own_type = vehicles["vehicle_type"] + " (" + vehicles["truck_id"].astype("str") + ")"
    return vehicles.assign(vehicle_type=vehicles["vehicle_type"].mask(is_banned, own_type))


def type_names(vehicles: pd.DataFrame) -> pd.DataFrame:
    """Each `name` that means a `vehicle_type`: its own, the one in the file, or that of its one truck."""
    is_alone = vehicles.groupby("vehicle_type")["truck_id"].transform("nunique") == 1
    truck_ids = vehicles["truck_id"].where(is_alone & ~vehicles["truck_id"].isin(vehicles["family"]))
    names = [vehicles["vehicle_type"], vehicles["family"], truck_ids]
    return (
        pd.concat([vehicles[["vehicle_type"]].assign(name=name) for name in names]).dropna().drop_duplicates()
    )
