"""GeoPackage: every layer, each as a table of its own."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import pyarrow as pa
import pyarrow.compute as pc
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError

from tasks.outputs.export.layers import GEOMETRY_TYPES, layers_of, read_layer
from tasks.outputs.run import Run
from tasks.outputs.text import printable


def write(run: Run, path: Path) -> None:
    # pyogrio reads a path as a URI, in which `!` ends an archive's name, so it never sees the user's.
    with TemporaryDirectory() as folder:
        package = Path(folder, "plan.gpkg")
        for layer in layers_of(run):
            _add_layer(package, layer, read_layer(run, layer))
        shutil.copyfile(package, path)


def _add_layer(package: Path, layer: str, table: pa.Table) -> None:
    geometry = {"geometry_name": "geometry", "crs": "EPSG:4326"}
    try:
        pyogrio.write_arrow(
            pa.table([_without_nul(column) for column in table.columns], names=table.column_names),
            package,
            layer=layer,
            driver="GPKG",
            **(geometry | {"geometry_type": GEOMETRY_TYPES[layer]} if layer in GEOMETRY_TYPES else {}),
            dataset_options={"VERSION": "1.3"},  # older releases of GDAL warn about 1.4
        )
    except (DataLayerError, DataSourceError) as error:
        raise OSError(str(error)) from error


def _without_nul(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """GDAL would end a text at its first NUL."""
    return pc.replace_substring(column, "\0", printable("\0")) if column.type == pa.string() else column
