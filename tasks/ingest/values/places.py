"""Latitude and longitude, from degrees in any usual notation or from projected coordinates."""

import re
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tasks.errors import InputError
from tasks.ingest.table import Table
from tasks.ingest.values.distinct import per_distinct
from tasks.ingest.values.numbers import flag_unreadable, is_filled, parse_both_ways, read_numbers
from tasks.wording import quoted

if TYPE_CHECKING:
    from pyproj import CRS

_DECIMALS = 8  # a millimetre, which hides the noise of reprojecting
_NUMBER = r"\d{1,3}(?:\.\d+)?"
_SEXAGESIMAL = re.compile(
    rf"(?P<before>[-NSEW])? ?(?P<degrees>{_NUMBER}) ?[°º]?"
    rf"(?:(?<=[°º ]) ?(?P<minutes>{_NUMBER}) ?['′’](?: ?(?P<seconds>{_NUMBER}) ?(?:[\"″”]|'')?)?)?"
    r" ?(?P<after>[NSEW])?"
)
_WKT_POINT = r"(?i)^(?:SRID=\d+;)?POINT ?Z? ?\( ?(?P<lon>\S+) +(?P<lat>[^\s)]+)[^)]*\)$"
_PAIR = r"^\(?(?P<lat>-?\d+\.\d+) ?[,; ] ?(?P<lon>-?\d+\.\d+)\)?$"


def read_places(table: Table, outcome: str) -> pd.DataFrame:
    """`lat` and `lon` in WGS 84. An unusable location is NaN and listed, with the `outcome` for the plan."""
    _split_points(table)
    places = pd.DataFrame({column: _coordinates(table, column) for column in ("lat", "lon")})
    for column in places:
        flag_unreadable(table, column, places[column], f"This is not a coordinate, so {outcome}.")
    no_lat, no_lon = ~is_filled(table, "lat"), ~is_filled(table, "lon")
    table.flag(no_lat, "lat", f"The location is missing, so {outcome}.")
    table.flag(no_lon & ~no_lat, "lon", f"The location is missing, so {outcome}.")
    is_zero = (places == 0).all(axis="columns")
    table.flag(is_zero, "lat", f"The location is (0, 0), which stands for an unknown one, so {outcome}.")
    places = _in_degrees(table, places[~is_zero].dropna())
    is_off = (places["lat"].abs() > 90) | (places["lon"].abs() > 180)
    is_swapped = is_off & (places["lon"].abs() <= 90) & (places["lat"].abs() <= 180)
    table.flag(
        is_swapped, "lat", f"No latitude is beyond 90, so {outcome}. Swapping lat and lon would mend it."
    )
    advice = f"If these are projected coordinates, set {table.setting('crs')}."
    is_lat = places["lat"].abs() > 90
    for column, where in (("lat", is_lat), ("lon", ~is_lat)):
        table.flag(is_off & ~is_swapped & where, column, f"This is not on the globe, so {outcome}. {advice}")
    return places[~is_off].reindex(table.rows.index)


def _split_points(table: Table) -> None:
    """Fill `lat` and `lon` from a column that has both."""
    if table.has("point"):
        text = table.text("point")
        pairs = text.str.extract(_WKT_POINT).fillna(text.str.extract(_PAIR))
        for column in ("lat", "lon"):
            table.rows[column] = table.text(column).where(text == "", pairs[column].fillna(text))


def _coordinates(table: Table, column: str) -> pd.Series:
    name = getattr(table.settings, "crs", None)
    if name and not _crs(table, name).is_geographic:
        return read_numbers(table, column)
    return table.stored(column).fillna(per_distinct(table.text(column), _parse_degrees))


def _parse_degrees(cells: pd.Series) -> pd.Series:
    """Degrees have no thousands, so a single point or comma is the decimal mark: the smaller reading."""
    point, comma = parse_both_ways(cells).to_numpy().T
    degrees = pd.Series(np.copysign(np.fmin(abs(point), abs(comma)), np.fmin(point, comma)))
    return degrees.fillna(cells[degrees.isna()].map(_sexagesimal).astype(float))


def _sexagesimal(cell: str) -> float:
    found = _SEXAGESIMAL.fullmatch(cell.upper().replace(",", "."))
    if not found:
        return np.nan
    degrees, minutes, seconds = (float(found[part] or 0) for part in ("degrees", "minutes", "seconds"))
    sign = -1 if {found["before"], found["after"]} & {"-", "S", "W"} else 1
    return (
        sign * round(degrees + minutes / 60 + seconds / 3600, _DECIMALS)
        if max(minutes, seconds) <= 60
        else np.nan
    )


def _in_degrees(table: Table, places: pd.DataFrame) -> pd.DataFrame:
    sources = table.rows["source"].loc[places.index]
    for number, source in enumerate(table.sources):
        own = places[sources == number]
        if name := getattr(table.settings, "crs", None) or source.crs:
            own = _reprojected(table, own, name)
            places.loc[own.index] = own
        if len(own) and (own.abs().max(axis="columns") > 360).all():
            raise table.refusal(
                pd.Series(True, own.index),
                "lon",
                "is not in degrees, nor is any other location in the file. If they are projected, "
                f'name their system with {table.setting("crs")}, such as "EPSG:32635".',
            )
    return places


def _reprojected(table: Table, places: pd.DataFrame, name: str) -> pd.DataFrame:
    from pyproj import Transformer

    crs = _crs(table, name)
    if crs.equals("EPSG:4326", ignore_axis_order=True):
        return places
    table.guess(f"Converted the coordinates from {crs.name}.")
    transformer = Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    lon, lat = transformer.transform(places["lon"].tolist(), places["lat"].tolist())
    return pd.DataFrame({"lat": lat, "lon": lon}, places.index, dtype=float).round(_DECIMALS)


def _crs(table: Table, name: str) -> "CRS":
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    try:
        crs = CRS.from_user_input(name)
        Transformer.from_crs(crs, "EPSG:4326")
    except ProjError:
        raise InputError(
            f"{table.title}: {quoted(name)} is no known coordinate system. "
            f'Set {table.setting("crs")} to a code such as "EPSG:32635".'
        ) from None
    return crs
