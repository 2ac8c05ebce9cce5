"""GeoPackages, shapefiles and GeoParquet. Importing this module loads GeoPandas and GDAL."""

import io
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from zipfile import ZipFile

import geopandas as gpd
import numpy as np
import pandas as pd
import pyarrow as pa
import pyogrio

from tasks.common.errors import InputError
from tasks.common.wording import listed
from tasks.ingest.formats.arrow import grid_of_arrow
from tasks.ingest.formats.encoding import describe_encoding, detect_encoding
from tasks.ingest.formats.extents import check_unpacked
from tasks.ingest.formats.grid import Grid, Sheets
from tasks.ingest.formats.shapes import with_points
from tasks.ingest.limits import check_rows

# GDAL goes by a file's content, and some of its formats point at other files and at servers.
_SIGNATURES = {".gpkg": b"SQLite format 3", ".shp": b"\x00\x00\x27\x0a"}
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_CODE_PAGE_BYTE = 29  # of a .dbf file
_NO_CODE_PAGE = (0, 87)  # 87 is "that of the writer's Windows", and GDAL's default whatever the text
_BYTE_FOR_BYTE = "ISO-8859-1"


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
    is_declared = parts.get(".cpg", b"").strip() or parts[".dbf"][_CODE_PAGE_BYTE] not in _NO_CODE_PAGE
    if is_declared and not encoding:
        return _read_layer(packed.getvalue(), file_name, None, None)
    return _decoded(_read_layer(packed.getvalue(), file_name, None, _BYTE_FOR_BYTE), encoding)


def _decoded(grid: Grid, encoding: str | None) -> Grid:
    """Text that was read byte for byte, in the encoding that is given or else guessed.

    GDAL would take Latin-1 without a word, and does not know all of Python's names for encodings.
    """
    cells = {cell: cell.encode(_BYTE_FOR_BYTE) for cell in grid.text.to_numpy().flat if not cell.isascii()}
    chosen = encoding or detect_encoding(b"\n".join(cells.values()))
    # A field's fixed width may cut its last letter in two.
    decoded = {cell: raw.decode(chosen, "replace") for cell, raw in cells.items()}
    guesses = () if encoding else describe_encoding(chosen, " ".join(decoded.values()))
    text = grid.text.map(lambda cell: decoded.get(cell, cell)).astype("str")
    return replace(grid, text=text, guesses=grid.guesses + guesses)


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
    for name, kind in zip(about["fields"], about["dtypes"], strict=True):
        if kind == "int64" and fields[name].hasnans:  # read as floats, which lose digits above 2**53
            _, exact = pyogrio.read_arrow(source, layer=layer, columns=[name], read_geometry=False)
            fields[name] = pd.arrays.ArrowExtensionArray(exact[name])
    if about["fid_column"] and about["fid_column"] not in fields:
        fields[about["fid_column"]] = fields.index  # where a GeoPackage keeps a column of whole ids
    fields[" "] = ""  # so that a layer without fields still has its rows
    grid = grid_of_arrow(pa.Table.from_pandas(fields, preserve_index=False))
    if not isinstance(frame, gpd.GeoDataFrame):
        return grid
    is_known = frame.crs and (frame.crs.is_geographic or frame.crs.is_projected)
    return with_points(grid, frame.geometry.to_numpy(), frame.crs.to_wkt() if is_known else None)


def from_parquet(path: Path) -> np.ndarray:
    with path.open("rb") as stream:
        return gpd.read_parquet(stream).geometry.to_numpy()
