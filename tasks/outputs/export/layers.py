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


def read_layer(run: Run, name: str) -> pa.Table:
    table = run.table(name)
    if GEOMETRY_TYPES[name] != "Point":
        return table
    lon, lat = table["lon"].to_numpy(), table["lat"].to_numpy()
    points = np.where(np.isnan(lon + lat), np.array(None), shapely.points(lon, lat))
    return table.append_column("geometry", pa.array(shapely.to_wkb(points), pa.binary()))
