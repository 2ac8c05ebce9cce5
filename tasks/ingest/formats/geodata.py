"""GeoPackages, shapefiles and geometry. Importing this module loads GeoPandas and GDAL."""

import io
import json
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any
from zipfile import ZipFile

import geopandas as gpd
import numpy as np
import pandas as pd
import pyarrow as pa
import pyogrio
import shapely

from tasks.errors import InputError
from tasks.ingest.formats.columnar import grid_of_arrow
from tasks.ingest.formats.extents import check_unpacked
from tasks.ingest.formats.grid import Grid, Sheets, grid_of_columns
from tasks.ingest.limits import check_rows
from tasks.ingest.names import GEOMETRY_X, GEOMETRY_Y
from tasks.wording import counted, listed

# GDAL goes by a file's content, and some of its formats point at other files and at servers.
_SIGNATURES = {".gpkg": b"SQLite format 3", ".shp": b"\x00\x00\x27\x0a"}
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")


def open_geodata(path: Path, file_name: str, encoding: str | None) -> Sheets:
    if path.suffix.lower() == ".zip":
        return _open_zip(path, file_name, encoding)
    if path.suffix.lower() == ".shp":
        parts = {
            file.suffix: file.read_bytes() for file in path.parent.iterdir() if _is_part(file.name, path.stem)
        }
        return {"": partial(_read_shapefile, parts, file_name, encoding)}
    with path.open("rb") as stream:
        _check_signature(stream.read(20), ".gpkg", file_name)
    source = path.read_bytes() if "!" in str(path) else path  # pyogrio takes a ! for the end of an archive
    with warnings.catch_warnings(action="ignore"):
        layers = [name for name, _ in pyogrio.list_layers(source)]
    return {name: partial(_read_layer, source, file_name, name, None) for name in layers}


def _check_signature(start: bytes, suffix: str, file_name: str) -> None:
    if not start.startswith(_SIGNATURES[suffix]):
        raise InputError(f"{file_name} is not a {suffix} file inside. Export it again.")


def _is_part(name: str, stem: str) -> bool:
    return name[:-4] == stem and name[-4:].lower() in _SHAPEFILE_PARTS


def _read_shapefile(parts: dict[str, bytes], file_name: str, encoding: str | None) -> Grid:
    """`parts` holds the content of each of its files, by suffix."""
    parts = {suffix.lower(): content for suffix, content in parts.items()}
    _check_signature(parts[".shp"], ".shp", file_name)
    for suffix in (".shx", ".dbf"):
        if suffix not in parts:
            raise InputError(f"{file_name} lacks its {suffix} file, which belongs beside the .shp file.")
    packed = io.BytesIO()
    with ZipFile(packed, "w") as archive:
        for suffix, content in parts.items():
            archive.writestr(f"layer{suffix}", content)
    return _read_layer(packed.getvalue(), file_name, None, encoding)


def _open_zip(path: Path, file_name: str, encoding: str | None) -> Sheets:
    with ZipFile(path) as archive:
        check_unpacked(archive, file_name)
        members = [name for name in archive.namelist() if not PurePosixPath(name).name.startswith(".")]
    stems = [name[:-4] for name in members if name.lower().endswith(".shp")]
    if not stems:
        raise InputError(f"{file_name} holds no shapefile, but {listed(members)}. Unpack it first.")

    def read(stem: str) -> Grid:
        with ZipFile(path) as archive:
            parts = {name[-4:]: archive.read(name) for name in members if _is_part(name, stem)}
        return _read_shapefile(parts, file_name, encoding)

    short = {PurePosixPath(stem).name: stem for stem in stems}
    names = short if len(short) == len(stems) else {stem: stem for stem in stems}
    return {name: partial(read, stem) for name, stem in names.items()}


def _read_layer(source: Path | bytes, file_name: str, layer: str | None, encoding: str | None) -> Grid:
    with warnings.catch_warnings(action="ignore"):  # about heights, measures and the like, which are not used
        about = pyogrio.read_info(source, layer=layer)
        check_rows(file_name, about["features"])
        frame = gpd.read_file(source, layer=layer, encoding=encoding, fid_as_index=True, on_invalid="ignore")
    fields = pd.DataFrame(frame).drop(columns="geometry", errors="ignore")
    if about["fid_column"] and about["fid_column"] not in fields:
        fields[about["fid_column"]] = fields.index  # where a GeoPackage keeps a column of whole ids
    fields[" "] = ""  # so that a layer without fields still has its rows
    grid = grid_of_arrow(pa.Table.from_pandas(fields, preserve_index=False))
    if not isinstance(frame, gpd.GeoDataFrame):
        return grid
    is_known = frame.crs and (frame.crs.is_geographic or frame.crs.is_projected)
    return with_points(grid, frame.geometry.to_numpy(), frame.crs.to_wkt() if is_known else None)


def from_geojson(geometries: list[Any]) -> np.ndarray:
    return shapely.from_geojson([json.dumps(geometry) for geometry in geometries], on_invalid="ignore")


def from_parquet(path: Path) -> np.ndarray:
    with path.open("rb") as stream:
        return gpd.read_parquet(stream).geometry.to_numpy()


def with_points(grid: Grid, shapes: np.ndarray, crs: str | None) -> Grid:
    """The grid with two more columns, for the x and y of each record's shape."""
    is_missing = shapely.is_missing(shapes) | shapely.is_empty(shapes)
    if is_missing.all():
        return grid
    is_spread = ~is_missing & (shapely.get_num_coordinates(shapes) > 1)
    points = shapes.copy()
    points[is_missing] = None
    is_other = ~is_missing & (shapely.get_type_id(shapes) != shapely.GeometryType.POINT)
    points[is_other] = shapely.point_on_surface(shapes[is_other])
    x, y = shapely.get_x(points).tolist(), shapely.get_y(points).tolist()
    extra = grid_of_columns([[GEOMETRY_X, *x], [GEOMETRY_Y, *y]], first_row=0)
    width = grid.text.shape[1]
    guess = f"For {counted(is_spread.sum(), 'shape')} that are not points, a point on the shape was taken."
    return replace(
        grid,
        text=pd.concat([grid.text, extra.text], axis="columns", ignore_index=True),
        stored=grid.stored | {width + position: numbers for position, numbers in extra.stored.items()},
        crs=crs,
        guesses=grid.guesses + ((guess,) if is_spread.any() else ()),
    )
