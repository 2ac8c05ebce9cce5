"""Latitude and longitude, from degrees in any usual notation or from projected coordinates."""

import re
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tasks.common.errors import InputError
from tasks.common.wording import quoted
from tasks.ingest.formats.shapes import from_text, points_of, spread_note
from tasks.ingest.table import Table
from tasks.ingest.values.distinct import per_distinct
from tasks.ingest.values.numbers import flag_unreadable, is_filled, parse_both_ways, read_numbers

if TYPE_CHECKING:
    from pyproj import CRS

_DECIMALS = 8  # a millimetre, which hides the noise of reprojecting
_NUMBER = r"\d{1,3}(?:\.\d+)?"
_SEXAGESIMAL = re.compile(
    rf"(?P<before>[-NSEW])? ?(?P<degrees>{_NUMBER}) ?[°º]?"
    rf"(?:(?<=[°º ]) ?(?P<minutes>{_NUMBER}) ?['′’](?: ?(?P<seconds>{_NUMBER}) ?(?:[\"″”]|'')?)?)?"
    r" ?(?P<after>[NSEW])?"
)
_PAIR = r"^\(?(?P<lat>-?\d+\.\d+) ?[,; ] ?(?P<lon>-?\d+\.\d+)\)?$"


def read_places(table: Table, outcome: str) -> pd.DataFrame:
    """`lat` and `lon` in WGS 84. An unusable location is NaN and listed, with the `outcome` for the plan."""
    places = pd.DataFrame({column: _coordinates(table, column) for column in ("lat", "lon")})
    if (in_one_column := _has_one_column(table)).any():
        places.loc[in_one_column] = _split_locations(table, table.text("lat")[in_one_column])
    for column in places:
        flag_unreadable(table, column, places[column], f"This is not a coordinate, so {outcome}.")
    no_lat, no_lon = ~is_filled(table, "lat"), ~is_filled(table, "lon")
    table.flag(no_lat, "lat", f"The location is missing, so {outcome}.")
    table.flag(no_lon & ~no_lat, "lon", f"The location is missing, so {outcome}.")
    is_zero = (places == 0).all(axis="columns")
    table.flag(is_zero, "lat", f"The location is (0, 0), which stands for an unknown one, so {outcome}.")
    places = _in_degrees(table, places[~is_zero].dropna(), outcome)
    return _on_the_globe(table, places, outcome).reindex(table.rows.index)


def _on_the_globe(table: Table, places: pd.DataFrame, outcome: str) -> pd.DataFrame:
    """The places that are. The others are listed."""
    lat, lon = places["lat"].abs(), places["lon"].abs()
    is_swapped = (lat > 90) & (lat <= 180) & (lon <= 90)
    message = f"No latitude is beyond 90, so {outcome}. Swapping lat and lon would mend it."
    table.flag(is_swapped, "lat", message)
    advice = f"If these are projected coordinates, set {table.setting('crs')}."
    message = f"This is not on the globe, so {outcome}. {advice}"
    table.flag((lat > 90) & ~is_swapped, "lat", message)
    table.flag((lat <= 90) & (lon > 180), "lon", message)
    return places[(lat <= 90) & (lon <= 180)]


def _has_one_column(table: Table) -> np.ndarray:
    """For each row, whether its file has one column for both `lat` and `lon`."""
    headers = [source.headers for source in table.sources]
    by_file = np.array(["lat" in each and each["lat"] == each.get("lon") for each in headers])
    return by_file[table.rows["source"]]


def _split_locations(table: Table, cells: pd.Series) -> pd.DataFrame:
    shapes = from_text(cells)
    table.guess(spread_note(shapes))
    x, y = points_of(shapes)
    return cells.str.extract(_PAIR).astype(float).fillna(pd.DataFrame({"lat": y, "lon": x}, cells.index))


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
    if max(minutes, seconds) > 60:
        return np.nan
    sign = -1 if {found["before"], found["after"]} & {"-", "S", "W"} else 1
    return sign * round(degrees + minutes / 60 + seconds / 3600, _DECIMALS)


def _in_degrees(table: Table, places: pd.DataFrame, outcome: str) -> pd.DataFrame:
    """Each file's places, converted from its own coordinate system."""
    files = table.rows["source"].loc[places.index]
    parts = [places.head(0)]
    for number, source in enumerate(table.sources):
        own = places[files == number]
        if name := getattr(table.settings, "crs", None) or source.crs:
            crs = _crs(table, name)
            own = _reprojected(table, _without_degrees(table, own, crs, outcome), crs)
        if len(own) and (own.abs().max(axis="columns") > 360).all():
            raise table.refusal(
                pd.Series(True, own.index),
                "lon",
                "is not in degrees, nor is any other location in the file. If they are projected, "
                f'name their system with {table.setting("crs")}, such as "EPSG:32635".',
            )
        parts.append(own)
    return pd.concat(parts)


def _without_degrees(table: Table, places: pd.DataFrame, crs: "CRS", outcome: str) -> pd.DataFrame:
    """Degrees taken for metres would all land within a few steps of the projection's origin."""
    if crs.is_geographic or places.empty:
        return places
    is_degrees = (places["lat"].abs() <= 90) & (places["lon"].abs() <= 180)
    complaint = f"looks like degrees, though the coordinates are said to be in {crs.name}"
    if is_degrees.all():
        advice = f'If all are degrees, set {table.setting("crs")} = "EPSG:4326".'
        raise table.refusal(is_degrees, "lon", f"{complaint}. {advice}")
    table.flag(is_degrees, "lon", f"This {complaint}, so {outcome}.")
    return places[~is_degrees]


def _reprojected(table: Table, places: pd.DataFrame, crs: "CRS") -> pd.DataFrame:
    from pyproj import Transformer

    if crs.equals("EPSG:4326", ignore_axis_order=True):
        return places
    table.guess(f"Converted the coordinates from {crs.name}.")
    transformer = Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    lon, lat = transformer.transform(places["lon"].tolist(), places["lat"].tolist())
    return pd.DataFrame({"lat": lat, "lon": lon}, places.index, dtype=float).round(_DECIMALS)


def _crs(table: Table, name: str) -> "CRS":
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    with suppress(ProjError):
        crs = CRS.from_user_input(name)
        Transformer.from_crs(crs, "EPSG:4326")
        if crs.is_geographic or crs.is_projected:  # and not one of heights, or around the Earth's centre
            return crs
    raise InputError(
        f"{table.title}: {quoted(name)} is no known coordinate system for a map. "
        f'Set {table.setting("crs")} to a code such as "EPSG:32635".'
    )
