"""Remake `land.geojson.gz` from Natural Earth 4.1.0's land at 1:50 million, which is in the public domain.

The npm package world-atlas has it as TopoJSON:

    npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
    python -m tasks.outputs.report.make_land package/land-50m.json
"""

import argparse
import gzip
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import geopandas
import numpy as np
import shapely

from tasks.outputs.report.geography import LAND_FILE

DECIMALS = 2
SQUARE_DEGREES = 20
"""The land is cut into squares, so that a page can hold those near its plan in full and the rest roughly.
The cuts also open the one hole in it, the Caspian Sea."""
SOUTHERN_LIMIT = -60
"""Leaves out Antarctica."""


def read_land(file: Path) -> shapely.Geometry:
    masses = shapely.get_parts(geopandas.read_file(file).geometry)
    masses = [shapely.transform(mass, _unwrapped) for mass in masses if mass.bounds[3] > SOUTHERN_LIMIT]
    return shapely.union_all(shapely.make_valid(masses, method="structure", keep_collapsed=False))


def _unwrapped(lon_lat: np.ndarray) -> np.ndarray:
    """The source is drawn on a sphere, so a coast may jump from 180 to -180 degrees."""
    lon = np.unwrap(lon_lat[:, 0], period=360)
    return np.column_stack([lon - 360 * round(lon.mean() / 360), lon_lat[:, 1]])


def pieces(land: shapely.Geometry) -> Iterator[shapely.Geometry]:
    for west, south in product(range(-200, 200, SQUARE_DEGREES), range(SOUTHERN_LIMIT, 90, SQUARE_DEGREES)):
        square = shapely.box(west, south, west + SQUARE_DEGREES, south + SQUARE_DEGREES)
        for piece in shapely.get_parts(shapely.intersection(land, square, grid_size=10**-DECIMALS)):
            if piece.area:
                yield shapely.transform(piece, lambda lon_lat: lon_lat.round(DECIMALS))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("source", type=Path)
    land = shapely.MultiPolygon(list(pieces(read_land(parser.parse_args().source))))
    LAND_FILE.write_bytes(gzip.compress(shapely.to_geojson(land).encode(), mtime=0))
