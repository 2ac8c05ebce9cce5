"""Shapes in Web Mercator metres, and land to draw them on when there are no street tiles."""

import gzip
from pathlib import Path

import numpy as np
import shapely

from tasks.outputs.text import Row

LAND_FILE = Path(__file__).with_name("land.geojson.gz")
"""Polygons without holes. `make_land.py` says where they come from, and makes the file."""
_RADIUS_M = 6_378_137
_MAX_LAT = 85.05


class Projection:
    """Web Mercator, continued past 180 degrees, so that a plan on both sides of that line stays whole."""

    def __init__(self, sites: list[Row]) -> None:
        self._sites = _lon_lat(sites)
        self._centre = np.angle(np.exp(1j * np.radians(self._sites[:, 0])).sum(), deg=True)

    def point(self, site: Row) -> Row:
        x, y = self._project(_lon_lat([site]))[0].tolist()
        return {"x": x, "y": y}

    def outline(self, shape: shapely.Geometry) -> Row:
        x, y = self._project(shapely.get_coordinates(shape)).T.tolist()
        return {"x": x, "y": y}

    def land(self) -> list[Row]:
        """The world's land: in full near the sites, and roughly elsewhere, to keep the page small."""
        pieces = shapely.get_parts(shapely.from_geojson(gzip.decompress(LAND_FILE.read_bytes())))
        area = shapely.envelope(shapely.multipoints(self._sites))
        rough = shapely.simplify(pieces, 0.3, preserve_topology=False)
        pieces = np.where(shapely.dwithin(pieces, area, 10), pieces, rough)
        outlines = [self.outline(piece) for piece in pieces if not piece.is_empty]
        # A piece opposite the plan is torn in two by the projection, and would be drawn across the world.
        return [outline for outline in outlines if np.ptp(outline["x"]) < np.pi * _RADIUS_M]

    def _project(self, lon_lat: np.ndarray) -> np.ndarray:
        lon, lat = lon_lat.T
        east = np.radians(lon + 360 * np.round((self._centre - lon) / 360))
        north = np.arcsinh(np.tan(np.radians(np.clip(lat, -_MAX_LAT, _MAX_LAT))))
        return np.round(_RADIUS_M * np.column_stack([east, north])).astype(int)


def _lon_lat(sites: list[Row]) -> np.ndarray:
    return np.array([(site["lon"], site["lat"]) for site in sites]).reshape(-1, 2)
