"""Excel and OpenDocument workbooks."""

import io
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum

from tasks.ingest.formats import extents
from tasks.ingest.formats.extents import Marks
from tasks.ingest.formats.grid import Grid, Sheets, grid_of_columns

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # how .xlsx and .ods begin, and how .xls does


def open_workbook(raw: bytes, file_name: str) -> Sheets:
    find_marks = _scanner(raw, file_name)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(raw))

    def read(name: str) -> Grid:
        marks = find_marks(name)  # first, as it refuses a sheet that is too large to build
        return _grid(workbook.get_sheet_by_name(name), marks)

    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return {sheet.name: partial(read, sheet.name) for sheet in sheets}


def _scanner(raw: bytes, file_name: str) -> Callable[[str], Marks]:
    """What finds the marks of a sheet by its name."""
    if not raw.startswith(b"PK"):
        return partial(_scan_xls, raw)
    archive = ZipFile(io.BytesIO(raw))
    extents.check_unpacked(archive, file_name)
    if "content.xml" in archive.namelist():
        return extents.scan_ods(archive, file_name).__getitem__
    return partial(extents.scan_xlsx, archive, file_name)


def _scan_xls(raw: bytes, name: str) -> Marks:
    import xlrd

    marks = Marks()
    # xlrd gives up on some exports that python-calamine reads, and that is no reason to refuse them.
    with suppress(Exception):
        book = xlrd.open_workbook(file_contents=raw, logfile=io.StringIO(), on_demand=True, ragged_rows=True)
        sheet = book.sheet_by_name(name)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    marks.add_error(row, column)
    return marks


def _grid(sheet: CalamineSheet, marks: Marks) -> Grid:
    top, left = sheet.start or (0, 0)
    columns = dict(enumerate(map(list, zip(*sheet.to_python(), strict=True)), left))
    for block in marks.errors:
        for row, column in product(*block):
            if column in columns and 0 <= row - top < len(columns[column]):
                columns[column][row - top] = "#ERROR"
    columns = {column: cells for column, cells in columns.items() if cells.count("") < len(cells)}
    merges = marks.merges + [
        (range(first, last + 1), column) for (first, column), (last, _) in sheet.merged_cell_ranges or ()
    ]
    positions = {column: position for position, column in enumerate(columns)}
    copies: dict[int, list[int]] = defaultdict(list)
    for rows, column in merges:
        if column in columns and rows.start >= top:
            filled = _fill_down(columns[column], rows.start - top, rows.stop - top)
            copies[positions[column]] += [top + 1 + index for index in filled]
    grid = grid_of_columns(list(columns.values()), first_row=top + 1)
    return replace(grid, copies={position: rows for position, rows in copies.items() if rows})


def _fill_down(cells: list[Any], start: int, stop: int) -> range:
    """A merged cell holds for each of its rows. Returns the cells that got a copy of a number."""
    below = range(start + 1, min(stop, len(cells)))
    for index in below:
        cells[index] = cells[start]
    return below if below and type(cells[start]) in (int, float) else range(0)
