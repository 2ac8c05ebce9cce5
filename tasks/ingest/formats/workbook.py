"""Excel and OpenDocument workbooks."""

import io
from collections.abc import Callable
from contextlib import suppress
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
    rows: list[list[Any]] = sheet.to_python()
    for block in marks.errors:
        for row, column in product(*block):
            if 0 <= row - top < len(rows) and 0 <= column - left < sheet.width:
                rows[row - top][column - left] = "#ERROR"
    merges = [
        (range(first, last + 1), column) for (first, column), (last, _) in sheet.merged_cell_ranges or ()
    ]
    for span, column in merges + marks.merges:
        if span and 0 <= span.start - top < len(rows) and 0 <= column - left < sheet.width:
            _fill_down(rows[span.start - top : span.stop - top], column - left)
    return grid_of_columns(
        [cells for cells in zip(*rows, strict=True) if cells.count("") < len(cells)], top + 1
    )


def _fill_down(rows: list[list[Any]], column: int) -> None:
    """A name or date in merged cells holds for each of their rows. A number would be counted twice."""
    if not isinstance(rows[0][column], int | float):
        for row in rows[1:]:
            row[column] = rows[0][column]
