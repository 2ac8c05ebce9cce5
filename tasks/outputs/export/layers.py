"""A run's tables with geometry, for the geodata formats: WKB in WGS 84, null where a place is unknown."""

import numpy as np
import pyarrow as pa
import shapely

from tasks.outputs.run import Run

GEOMETRY_TYPES = {
    "routes": "LineString",
    "stops": "Point",
    "depots": "Point",
    "unplanned": "Point",
    "cells": "Polygon",
}
# These have no geometry, and are there only if they have rows.
_TABLES = ("trucks", "timeline", "violations")


def layers_of(run: Run) -> list[str]:
    return [*GEOMETRY_TYPES, *(name for name in _TABLES if len(run.table(name)))]


def read_layer(run: Run, name: str) -> pa.Table:
    table = run.table(name)
    if GEOMETRY_TYPES.get(name) != "Point":
        return table
    lon, lat = table["lon"].to_numpy(), table["lat"].to_numpy()
    points = np.where(np.isnan(lon + lat), np.array(None), shapely.points(lon, lat))
    return table.append_column("geometry", pa.array(shapely.to_wkb(points), pa.binary()))
