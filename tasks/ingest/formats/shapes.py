"""From geometry of any kind to a point for each record. Unlike `geodata`, this does not load GDAL."""

import json
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from tasks.common.wording import counted
from tasks.ingest.formats.grid import Grid, grid_of_columns
from tasks.ingest.names import GEOMETRY_X, GEOMETRY_Y

_PREFIX = re.compile(r"^(SRID=\d+;|\\x|0x)", re.IGNORECASE)


def from_geojson(geometries: list[Any]) -> np.ndarray:
    """`None` for what is no geometry."""
    texts = [json.dumps(_with_plain_point(geometry)) for geometry in geometries]
    return shapely.from_geojson(texts, on_invalid="ignore")


def _with_plain_point(geometry: Any) -> Any:
    """GEOS refuses a position whose numbers are in quotes, or that has a fourth."""
    match geometry:
        case {"type": "Point", "coordinates": [x, y, *_]}:
            with suppress(TypeError, ValueError, OverflowError):
                return {"type": "Point", "coordinates": [float(x), float(y)]}
    return geometry


def from_text(cells: Iterable[str]) -> np.ndarray:
    """Shapes from WKT or hexadecimal WKB, also as PostGIS writes them. `None` for any other text."""
    return np.array([_parse(_PREFIX.sub("", cell)) for cell in cells], dtype=object)


def _parse(text: str) -> shapely.Geometry | None:
    read = shapely.from_wkb if text.startswith("0") else shapely.from_wkt
    with suppress(NotImplementedError), np.errstate(all="ignore"):  # arcs, and numbers out of range
        return read(text, on_invalid="ignore")
    return None


def points_of(shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The x and y of a point on each shape. NaN where there is none."""
    points = shapes.copy()
    points[~np.isfinite(shapely.bounds(shapes)).all(axis=1)] = None
    is_other = shapely.get_type_id(points) > shapely.GeometryType.POINT
    with np.errstate(all="ignore"):
        points[is_other] = shapely.point_on_surface(points[is_other])
    points[shapely.is_empty(points)] = None
    return shapely.get_x(points), shapely.get_y(points)


def spread_note(shapes: np.ndarray) -> str | None:
    """A sentence on the shapes that are more than a point, if there are any."""
    count = int((shapely.get_num_coordinates(shapes) > 1).sum())
    return (
        f"For {counted(count, 'shape')} of several points, one point on the shape was taken."
        if count
        else None
    )


def with_points(grid: Grid, shapes: np.ndarray, crs: str | None) -> Grid:
    """The grid with two more columns, for the x and y of each record's shape."""
    x, y = points_of(shapes)
    if np.isnan(x).all():
        return grid
    extra = grid_of_columns([[GEOMETRY_X, *x.tolist()], [GEOMETRY_Y, *y.tolist()]], first_row=0)
    width, note = grid.text.shape[1], spread_note(shapes)
    return replace(
        grid,
        text=pd.concat([grid.text, extra.text], axis="columns", ignore_index=True),
        stored=grid.stored | {width + position: numbers for position, numbers in extra.stored.items()},
        crs=crs,
        guesses=(*grid.guesses, note) if note else grid.guesses,
    )
