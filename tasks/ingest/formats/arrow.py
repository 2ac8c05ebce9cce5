"""An Arrow table as a grid."""

import numpy as np
import pandas as pd
import pyarrow as pa

from tasks.ingest.formats.grid import Grid, cell_text


def grid_of_arrow(table: pa.Table) -> Grid:
    index = pd.RangeIndex(table.num_rows + 1)
    text, stored = {}, {}
    for position, (name, column) in enumerate(zip(table.column_names, table.columns, strict=True)):
        cells = pa.chunked_array([[name], *_as_text(column).chunks], pa.large_string()).fill_null("")
        text[position] = pd.Series(cells, index, dtype="str")
        if _is_numeric(column.type):
            text[position] = text[position].replace("nan", "")
            # By way of the text, so that a 32-bit 0.1 is 0.1.
            numbers = _as_text(column).cast(pa.float64()).to_numpy()
            stored[position] = pd.Series(np.append(np.nan, numbers), index)
    return Grid(pd.DataFrame(text, index), stored)


def _is_numeric(kind: pa.DataType) -> bool:
    return pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind)


def _as_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    if pa.types.is_floating(column.type):
        numbers = column.to_numpy()
        if np.all(np.isnan(numbers) | ((np.abs(numbers) < 2**53) & (numbers == np.round(numbers)))):
            column = pa.chunked_array([pa.array(numbers, from_pandas=True).cast(pa.int64())])
    if not pa.types.is_duration(column.type):
        try:
            return column.cast(pa.large_string())
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            pass  # lists, structs and bytes
    return pa.chunked_array([[cell_text(cell) for cell in column.to_pylist()]], pa.large_string())
