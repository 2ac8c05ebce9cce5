"""Depots, dealers and customers."""

import numpy as np
import pandas as pd

from tasks.common.errors import InputError
from tasks.common.weekdays import day_sets
from tasks.common.wording import listed
from tasks.ingest.layout.totals import skip_totals
from tasks.ingest.table import Table
from tasks.ingest.tables.hours import split_hours
from tasks.ingest.tables.repeats import merge_repeats
from tasks.ingest.tables.swaps import swapped_dealers, swapped_depots
from tasks.ingest.values.numbers import (
    flag_unreadable,
    is_filled,
    parse_both_ways,
    read_amounts,
    read_numbers,
)
from tasks.ingest.values.places import read_places
from tasks.ingest.values.references import read_references, read_text
from tasks.ingest.values.spans import past_midnight, read_one_span, read_spans
from tasks.ingest.values.times import read_minutes
from tasks.ingest.values.weekdays import read_days
from tasks.settings.timetable import TimetableSettings

_UNPLANNED = "its orders stay unplanned"
_ANY_HOUR = "the plan goes without this limit and may come at any hour"


def read_sites(
    depot_table: Table, dealer_tables: list[Table], timetable: TimetableSettings | None
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The depots, the dealers and customers together, and the rows of hours that some of those need."""
    depots = _read_common(depot_table, "depot_id").join(read_one_span(depot_table, _ANY_HOUR))
    depots = _finished(depot_table, past_midnight(depots) if timetable else depots, "depot_id")
    if depots.empty:
        raise InputError(f"{depot_table.title} has no depot: no row below the header has an id.")
    read = [_read_dealers(table, depots["depot_id"], timetable) for table in dealer_tables]
    groups, hours = zip(*read, strict=True)
    dealers = pd.concat(groups, ignore_index=True)
    _check_dealers(dealers, dealer_tables)
    _check_depots(depots, dealers, depot_table)
    is_swapped = swapped_depots(depots, dealers)
    if is_swapped.mean() > 0.5 and not any(map(_is_vouched_for, [depot_table, *dealer_tables])):
        raise _all_swapped(depot_table, dealer_tables[0])
    _forget_swapped(depot_table, depots, is_swapped)
    swapped_ids = dealers["dealer_id"][swapped_dealers(dealers, depots)]
    for table, group in zip(dealer_tables, groups, strict=True):
        _forget_swapped(table, group, group["dealer_id"].isin(swapped_ids))
    return depots, pd.concat(groups, ignore_index=True), pd.concat(hours, ignore_index=True)


def _read_common(table: Table, id_column: str) -> pd.DataFrame:
    skip_totals(table, id_column, is_real=(table.text(id_column) != "") & _has_place(table))
    is_nameless = table.text(id_column) == ""
    table.flag(is_nameless, id_column, "The row has no id, so it is left out.")
    table.drop(is_nameless)
    return pd.concat(
        [
            pd.DataFrame({id_column: table.text(id_column), "name": read_text(table, "name")}),
            read_places(table, f"{_UNPLANNED} unless another row locates it"),
        ],
        axis="columns",
    )


def _has_place(table: Table) -> pd.Series:
    """Whether the coordinates could be a place, and not a column's sum."""
    lat = parse_both_ways(table.text("lat").str.replace(",", "."))["."]
    is_sum = (lat.abs() > 90) | np.isclose(2 * lat, lat.sum())
    return is_filled(table, "lat") & ~is_sum


def _read_dealers(
    table: Table, depot_ids: pd.Series, timetable: TimetableSettings | None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    kind = table.name.removesuffix("s")
    dealers = _read_common(table, f"{kind}_id").rename(columns={f"{kind}_id": "dealer_id"})
    spans = read_spans(table, _ANY_HOUR)
    dealers = dealers.assign(
        kind=kind,
        depot_id=read_references(table, "depot_id", depot_ids)["id"],
        service_min=read_minutes(table, "service_min", "the plan uses fleet.service_min here"),
        days=read_days(table, "days", "the plan may come on any day"),
        visits=_read_visits(table),
        carrier_cost=read_amounts(table, "carrier_cost", "the prices of [carrier] hold here"),
    )
    dealers, hours = split_hours(table, dealers, past_midnight(spans) if timetable else spans)
    if timetable:
        _flag_idle_days(table, dealers["days"].dropna(), set(timetable.weekdays))
    return _finished(table, dealers, "dealer_id"), hours


def _flag_idle_days(table: Table, days: pd.Series, working: set[int]) -> None:
    """Trucks work on none of a dealer's days, or not on all of one of its sets."""
    sets = {text: day_sets(text) for text in days.unique()}
    never = [text for text, found in sets.items() if not any(working.intersection(each) for each in found)]
    partly = [
        text for text, found in sets.items() if any(len(each) > 1 and set(each) - working for each in found)
    ]
    table.flag(days.isin(never), "days", f"None of these is in timetable.days, so {_UNPLANNED}.")
    message = "A day of this pattern is not in timetable.days, so there is no visit on it."
    table.flag(days.isin(partly) & ~days.isin(never), "days", message)


def _read_visits(table: Table) -> pd.Series:
    visits = read_numbers(table, "visits")
    visits = visits.where(visits.isin(range(1, 8)))
    flag_unreadable(table, "visits", visits, "This is not a whole number from 1 to 7, so it is ignored.")
    return visits


def _finished(table: Table, sites: pd.DataFrame, id_column: str) -> pd.DataFrame:
    sites = merge_repeats(table, sites, [id_column])
    message = f"It closes before it opens, so {_UNPLANNED}. Past midnight, write 02:00 as 26:00."
    table.flag(sites["closes"] < sites["opens"], "closes", message)
    return sites


def _check_dealers(dealers: pd.DataFrame, tables: list[Table]) -> None:
    titles = " and ".join(table.title for table in tables)
    if dealers.empty:
        raise InputError(f"{titles}: there is no dealer or customer, as no row has an id.")
    shared = dealers["dealer_id"][dealers["dealer_id"].duplicated()]
    if len(shared):
        raise InputError(
            f"An id is a dealer's or a customer's, but {titles} both have {listed(sorted(shared), most=5)}. "
            "Rename one, or tell the rows apart with `keep`."
        )


def _check_depots(depots: pd.DataFrame, dealers: pd.DataFrame, table: Table) -> None:
    """A list of all the sites, read as depots, would give each dealer its own."""
    if len(depots) < len(dealers):
        return
    shared = depots.merge(dealers, left_on=["depot_id", "lat", "lon"], right_on=["dealer_id", "lat", "lon"])
    if len(shared) == len(dealers) > 2 and not getattr(table.settings, "keep", None):
        raise InputError(
            f"{table.title} makes a depot of each of the {len(dealers):,} dealers. Say which rows are depots "
            "with depots.keep, or which sheet or list holds them with depots.sheet."
        )


def _is_vouched_for(table: Table) -> bool:
    """Whoever sets `crs` has looked at the coordinates."""
    return bool(getattr(table.settings, "crs", None))


def _forget_swapped(table: Table, sites: pd.DataFrame, is_swapped: pd.Series) -> None:
    if not _is_vouched_for(table):
        message = (
            f"This is far from every other site, so {_UNPLANNED}. Swapping lat and lon would mend it. "
            f'If it is right as it is, set {table.setting("crs")} = "EPSG:4326".'
        )
        table.flag(is_swapped, "lat", message)
        sites.loc[is_swapped, ["lat", "lon"]] = np.nan


def _all_swapped(depots: Table, dealers: Table) -> InputError:
    return InputError(
        f"The depots in {depots.title} are far from all the sites in {dealers.title}, but among them with "
        "lat and lon swapped, so one of the two has them the wrong way round. Swap them there or in its "
        f'`columns`. If both are right, set {depots.setting("crs")} = "EPSG:4326".'
    )
