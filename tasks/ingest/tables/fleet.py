"""Vehicle types and trucks."""

import pandas as pd

from tasks.common.errors import InputError
from tasks.common.wording import quoted
from tasks.ingest.layout.totals import skip_totals
from tasks.ingest.table import Table
from tasks.ingest.tables.trucks import at_each_depot, sort_out_fleet
from tasks.ingest.values.numbers import is_filled, read_amounts
from tasks.ingest.values.references import no_such_depot, read_references, read_text
from tasks.ingest.values.spans import past_midnight, read_one_span
from tasks.ingest.values.times import read_minutes
from tasks.settings.rules import FleetSettings

_LIMITS = ("capacity", "volume", "max_duration_min")
_FROM_FLEET = (*_LIMITS, "count", "fixed_cost", "cost_per_km", "cost_per_hour")
_TIMETABLE_COSTS = ("cost_per_night", "cost_per_day", "cost_per_week")
_UNUSED = "this vehicle is not used"


def default_vehicles(fleet: FleetSettings, has_timetable: bool) -> pd.DataFrame:
    """The one type of a project that has no [vehicles]."""
    numbers = pd.DataFrame(
        [{column: getattr(fleet, column) for column in _numbers(has_timetable)}], dtype=float
    )
    return _without_free(numbers).assign(vehicle_type="truck", family="truck", truck_id=None)


def _numbers(has_timetable: bool) -> tuple[str, ...]:
    return _FROM_FLEET + _TIMETABLE_COSTS if has_timetable else _FROM_FLEET


def _without_free(vehicles: pd.DataFrame) -> pd.DataFrame:
    """A timetable's cost of 0 is null, as it is with no timetable."""
    return vehicles.replace({column: {0: float("nan")} for column in _TIMETABLE_COSTS})


def read_vehicles(
    table: Table, fleet: FleetSettings, depot_ids: pd.Series, has_timetable: bool
) -> pd.DataFrame:
    if not (table.has("capacity") or fleet.capacity):
        raise InputError(
            f"{table.title} has no column for capacity. "
            'Say which it is with vehicles.columns = { capacity = "HEADER" }, or set fleet.capacity.'
        )
    skip_totals(table, "vehicle_type", is_real=pd.Series(False, table.rows.index))
    if not (table.has("count") or table.has("truck_id")) and fleet.count is None:
        table.guess(
            "There is no count, so each row is a type with any number of trucks. "
            "If a row is one truck, set vehicles.defaults = { count = 1 }."
        )
    earlier = len(table.problems)
    depots = read_references(table, "depot_id", depot_ids)
    hours = read_one_span(table, _UNUSED)
    vehicles = (past_midnight(hours) if has_timetable else hours).assign(
        vehicle_type=read_text(table, "vehicle_type"), depot_id=depots["id"]
    )
    for column in _numbers(has_timetable):
        read = read_minutes if column == "max_duration_min" else read_amounts
        vehicles[column] = read(table, column, _UNUSED)
        if getattr(fleet, column) is not None:
            vehicles[column] = vehicles[column].where(is_filled(table, column), float(getattr(fleet, column)))
    _flag_contradictions(table, vehicles, depots["is_known"], depot_ids)
    vehicles = _without_free(vehicles).drop(table.flagged_since(earlier), errors="ignore")
    if vehicles.empty:
        raise _no_vehicle(table)
    return at_each_depot(sort_out_fleet(table, _with_truck_ids(table, vehicles)), depot_ids)


def _with_truck_ids(table: Table, vehicles: pd.DataFrame) -> pd.DataFrame:
    """A row with an id is one truck, or none if its own count is 0."""
    ids = read_text(table, "truck_id").where(is_filled(table, "truck_id")).loc[vehicles.index]
    counts = vehicles["count"].where(is_filled(table, "count"), 1)
    if table.header("truck_id") != table.header("vehicle_type"):
        message = "A row with a truck's id is one truck, but this counts more. They go by their type instead."
        table.flag(ids.notna() & (counts > 1), "count", message)
    ids = ids.mask(counts > 1)
    return vehicles.assign(truck_id=ids, count=vehicles["count"].mask(ids.notna(), counts))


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
