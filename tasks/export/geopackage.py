"""GeoPackage: a layer each for routes, stops, depots, unplanned orders and Voronoi cells."""

from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError

from tasks.export.layers import GEOMETRY_TYPES, read_layer
from tasks.export.run import Run
from tasks.export.text import printable


def write(run: Run, path: Path) -> None:
    for layer, geometry_type in GEOMETRY_TYPES.items():
        table = read_layer(run, layer)
        try:
            pyogrio.write_arrow(
                pa.table([_without_nul(column) for column in table.columns], names=table.column_names),
                path,
                layer=layer,
                driver="GPKG",
                geometry_name="geometry",
                geometry_type=geometry_type,
                crs="EPSG:4326",
                dataset_options={"VERSION": "1.3"},  # older releases of GDAL warn about 1.4
            )
        except (DataLayerError, DataSourceError) as error:
            raise OSError(str(error)) from error


def _without_nul(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """GDAL would end a text at its first NUL."""
    return pc.replace_substring(column, "\0", printable("\0")) if column.type == pa.string() else column
