"""The rows below a grid's header, less those that are empty or have too many cells."""

import pandas as pd

from tasks.common.errors import InputError
from tasks.common.wording import counted, quoted
from tasks.ingest.formats.grid import Grid, trimmed
from tasks.ingest.layout.header import Header
from tasks.ingest.names import GEOMETRY_X
from tasks.ingest.table import Source, Table
from tasks.settings.tables import FileSettings


def below_header(
    name: str, settings: FileSettings, file_name: str, sheet: str, grid: Grid, header: Header
) -> Table:
    """The rows below the header, in the columns that it names."""
    start = grid.text.index.get_loc(header.row_number) + 1
    body = grid.text.iloc[start:]
    rows = {"source": 0, "row_number": body.index, "label": body[0].array}
    for column, position in header.positions.items():
        _refuse_twin(body, header, position, file_name)
        rows[column] = trimmed(body[position]).array
        if position in grid.stored:
            rows[f"{column}.stored"] = grid.stored[position].array[start:]
    headers = {column: header.cells[position] for column, position in header.positions.items()}
    crs = grid.crs if headers.get("lon") == GEOMETRY_X else None
    source = Source(file_name, sheet, headers, header.cells, grid.delimiter, crs)
    table = Table(name, settings, [source], pd.DataFrame(rows), [*grid.guesses, *header.guesses])
    if header.row_number > 1 and not header.tiers:
        table.guess(f"The header is row {header.row_number}; the rows above it were left out.")
    return table


def _refuse_twin(body: pd.DataFrame, header: Header, position: int, file_name: str) -> None:
    cell = header.cells[position]
    for other, twin in enumerate(header.cells):
        if other != position and twin == cell and not body[other].equals(body[position]):
            raise InputError(
                f"{file_name} has two columns headed {quoted(cell)}, and they differ. Rename one of them."
            )


def skip_empty_rows(table: Table, header: Header) -> None:
    """Drop the rows with nothing in our columns, and those that say the header again."""
    is_blank = is_header = pd.Series(bool(header.positions), table.rows.index)
    for column, position in header.positions.items():
        if is_blank.any():
            is_blank = is_blank & (table.text(column) == "")
        if is_header.any():
            is_header = is_header & (table.text(column) == header.cells[position])
    table.account_for(is_blank, "with nothing in the columns that are read")
    table.account_for(is_header, "that repeat the header")
    table.drop(is_blank | is_header)


def cells_of(table: Table, grid: Grid, position: int) -> pd.Series:
    """A column of the grid, for the rows that the table still has."""
    return trimmed(grid.text[position].loc[table.rows["row_number"]]).set_axis(table.rows.index)


def note_short_rows(table: Table, grid: Grid, header: Header) -> None:
    """Many programs leave out a row's last empty cells. One left out further up would shift the others."""
    if grid.lengths is None:
        return
    lengths = grid.lengths.loc[table.rows["row_number"]].set_axis(table.rows.index)
    is_short = lengths <= max([*header.positions.values(), *header.unused], default=0)
    if is_short.any():
        table.guess(
            f"Took the last cells as empty in {counted(is_short.sum(), 'row')} with fewer cells than the "
            f"header (see {table.place(is_short)})."
        )


def set_aside_long_rows(table: Table, grid: Grid, header: Header) -> None:
    """A row with more cells than the header has a note at its end, or a bare delimiter inside a cell."""
    if grid.lengths is None:
        return
    width = max(grid.lengths[header.row_number], max(header.unused, default=0) + 1)
    if width == grid.text.shape[1]:
        return
    column = f"column {width + 1}"
    surplus = cells_of(table, grid, width)
    is_number = surplus.str.fullmatch(r"[-+]?\d[\d.,:/-]*")
    cause = f"The row has more cells than the header, perhaps from a {grid.delimiter!r} inside a cell"
    table.flag_unread(surplus[is_number], column, f"{cause}, so it is left out. Put that cell in quotes.")
    is_note = ~is_number & (surplus != "")
    if is_note.mean() > 0.5:
        table.guess(f"Did not read {column}, which has no header.")
    else:
        table.flag_unread(surplus[is_note], column, f"{cause}. It is read without the extra ones.")
    table.drop(is_number)
