"""Vehicle types, and the dealers that they may not visit."""

import pandas as pd

from tasks.common.errors import InputError
from tasks.common.wording import listed, quoted
from tasks.ingest.layout.totals import skip_totals
from tasks.ingest.table import Table
from tasks.ingest.tables.repeats import merge_repeats
from tasks.ingest.values.numbers import is_filled, read_amounts
from tasks.ingest.values.references import no_such_depot, read_references, read_text
from tasks.ingest.values.times import read_hours, read_minutes
from tasks.settings.rules import FleetSettings

_LIMITS = ("capacity", "volume", "max_duration_min")
_FROM_FLEET = (*_LIMITS, "count", "fixed_cost", "cost_per_km", "cost_per_hour")
_UNUSED = "this vehicle is not used"


def default_vehicles(fleet: FleetSettings) -> pd.DataFrame:
    """The one type of a project that has no [vehicles]."""
    numbers = pd.DataFrame([{column: getattr(fleet, column) for column in _FROM_FLEET}], dtype=float)
    return numbers.assign(vehicle_type="truck", count=pd.array([fleet.count], dtype="Int64"))


def read_vehicles(table: Table, fleet: FleetSettings, depot_ids: pd.Series) -> pd.DataFrame:
    if not (table.has("capacity") or fleet.capacity):
        raise InputError(
            f"{table.title} has no column for capacity. "
            'Say which it is with vehicles.columns = { capacity = "HEADER" }, or set fleet.capacity.'
        )
    skip_totals(table, "vehicle_type", is_real=pd.Series(False, table.rows.index))
    if not table.has("count") and fleet.count is None:
        table.guess(
            "There is no count, so each row is a type with any number of trucks. "
            "If a row is one truck, set vehicles.defaults = { count = 1 }."
        )
    earlier = len(table.problems)
    depots = read_references(table, "depot_id", depot_ids)
    vehicles = read_hours(table, _UNUSED).assign(
        vehicle_type=read_text(table, "vehicle_type"), depot_id=depots["id"]
    )
    for column in _FROM_FLEET:
        read = read_minutes if column == "max_duration_min" else read_amounts
        vehicles[column] = read(table, column, _UNUSED)
        if getattr(fleet, column) is not None:
            vehicles[column] = vehicles[column].where(is_filled(table, column), float(getattr(fleet, column)))
    _flag_contradictions(table, vehicles, depots["is_known"], depot_ids)
    unusable = [label for problems in table.problems[earlier:] for label in problems.index]
    vehicles = vehicles.drop(unusable, errors="ignore")
    if vehicles.empty:
        raise _no_vehicle(table)
    keys = ["vehicle_type", "depot_id"]
    message = "This type is listed twice for the depot, and the counts are not added up. Give it one row."
    table.flag(vehicles.duplicated(keys) & vehicles["count"].notna(), "vehicle_type", message)
    return merge_repeats(table, vehicles, keys)


def _flag_contradictions(
    table: Table, vehicles: pd.DataFrame, has_depot: pd.Series, depot_ids: pd.Series
) -> None:
    faults = [
        ("vehicle_type", vehicles["vehicle_type"].isna(), "The row names no type"),
        ("capacity", vehicles["capacity"].isna() & ~is_filled(table, "capacity"), "It has no capacity"),
        *((column, vehicles[column] == 0, "A limit of 0 allows nothing") for column in _LIMITS),
        ("count", vehicles["count"] % 1 > 0, "This is not a whole number"),
        ("closes", vehicles["closes"] < vehicles["opens"], "It closes before it opens"),
        ("depot_id", vehicles["depot_id"].notna() & ~has_depot, no_such_depot(depot_ids)),
    ]
    for column, where, cause in faults:
        table.flag(where, column, f"{cause}, so {_UNUSED}.")


def _no_vehicle(table: Table) -> InputError:
    causes = [
        f" Row {problem.row_number}, column {quoted(problem.column_name)}, {quoted(problem.cell_value)}: "
        + str(problem.message)
        for problems in table.problems[:3]
        for problem in problems.head(1).itertuples()
    ]
    return InputError(f"{table.title} has no usable vehicle.{''.join(causes) or ' It has no rows.'}")


def read_bans(table: Table, dealer_ids: pd.Series, vehicle_types: pd.Series) -> pd.DataFrame:
    dealers = read_references(table, "dealer_id", dealer_ids)
    types = read_references(table, "vehicle_type", vehicle_types)
    known_types = listed(sorted(set(vehicle_types)), most=10)
    table.flag(~dealers["is_known"], "dealer_id", "There is no such dealer, so this ban has no effect.")
    message = f"There is no such vehicle type in use, only {known_types}, so this ban has no effect."
    table.flag(~types["is_known"], "vehicle_type", message)
    bans = pd.DataFrame({"dealer_id": dealers["id"], "vehicle_type": types["id"]})
    return bans[dealers["is_known"] & types["is_known"]].drop_duplicates()
