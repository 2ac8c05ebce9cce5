"""Excel and OpenDocument workbooks."""

import io
from functools import partial
from typing import Any
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum

from tasks.ingest.formats import extents
from tasks.ingest.formats.grid import Grid, Sheets, grid_of_columns

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # how .xlsx and .ods begin, and how .xls does


def open_workbook(raw: bytes, file_name: str) -> Sheets:
    archive = ZipFile(io.BytesIO(raw)) if raw.startswith(b"PK") else None
    if archive:
        extents.check_unpacked(archive, file_name)
        extents.check_ods(archive, file_name)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(raw))

    def read(name: str) -> Grid:
        errors = extents.scan_xlsx(archive, file_name, name) if archive else []
        return _grid(workbook.get_sheet_by_name(name), errors)

    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return {sheet.name: partial(read, sheet.name) for sheet in sheets}


def _grid(sheet: CalamineSheet, errors: list[tuple[int, int]]) -> Grid:
    top, left = sheet.start or (0, 0)
    rows: list[list[Any]] = sheet.to_python()
    for row, column in errors:
        if top < row <= top + len(rows) and left < column <= left + sheet.width:
            rows[row - top - 1][column - left - 1] = "#ERROR"
    for (first, column), (last, _) in sheet.merged_cell_ranges or ():
        if 0 <= first - top < len(rows) and 0 <= column - left < sheet.width:
            _fill_down(rows[first - top : last - top + 1], column - left)
    return grid_of_columns(
        [cells for cells in zip(*rows, strict=True) if cells.count("") < len(cells)], top + 1
    )


def _fill_down(rows: list[list[Any]], column: int) -> None:
    """A name or date in merged cells holds for each of their rows. A number would be counted twice."""
    if not isinstance(rows[0][column], int | float):
        for row in rows[1:]:
            row[column] = rows[0][column]
