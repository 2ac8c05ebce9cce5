"""Look through a zipped file before it is unpacked.

A sheet is held as a full rectangle, so one stray cell far from the table would take gigabytes. The same pass
notes what python-calamine does not tell, such as the cells with an error, which it gives as empty.
"""

import html
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from tasks.common.wording import quoted
from tasks.ingest import limits

_CHUNK_BYTES = 1 << 22
_FILLED_XLSX_CELL = re.compile(rb'[<:]c [^>]*?\br="([A-Z]{1,3})(\d{1,10})"[^>]*(?<!/)>')
_UNSAVED_FORMULA = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")  # from a program that calculates nothing
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)([ /][^>]*|)>")
_ODS_NAME = re.compile(rb'table:name="([^"]*)"')
_ODS_REPEATS = re.compile(rb'-repeated="(\d{1,18})"')
_ODS_ROWS_SPANNED = re.compile(rb'rows-spanned="(\d{1,18})"')


@dataclass
class Marks:
    """Places on a sheet, counted from 0."""

    errors: list[tuple[range, range]] = field(default_factory=list)
    """The rows and columns of each block of cells that have an error."""
    merges: list[tuple[range, int]] = field(default_factory=list)
    """The rows and the first column of each merged cell."""

    def add_error(self, row: int, column: int) -> None:
        self.errors.append((range(row, row + 1), range(column, column + 1)))


def check_unpacked(archive: ZipFile, file_name: str) -> None:
    limits.check_bytes(f"{file_name}, unpacked,", sum(member.file_size for member in archive.infolist()))


def scan_xlsx(archive: ZipFile, file_name: str, sheet: str) -> Marks:
    height = width = 0
    marks = Marks()
    for chunk in _chunks(archive, _xlsx_member(archive, sheet)):
        if cells := _FILLED_XLSX_CELL.findall(chunk):
            columns, rows = zip(*cells, strict=True)
            height = max(height, *map(int, set(rows)))
            width = max(width, *map(_column_number, set(columns)))
            _check_extent(f"{file_name}, sheet {quoted(sheet)},", height, width)
        for cell in _failed_cells(chunk):
            marks.add_error(int(cell[2]) - 1, _column_number(cell[1]) - 1)
    return marks


def _failed_cells(chunk: bytes) -> Iterator[re.Match[bytes]]:
    """The cells with an error, or with a formula whose value was not saved."""
    if b't="e"' in chunk:
        yield from (cell for cell in _FILLED_XLSX_CELL.finditer(chunk) if b't="e"' in cell[0])
    for formula in _UNSAVED_FORMULA.finditer(chunk):
        cell = _FILLED_XLSX_CELL.match(chunk, chunk.rfind(b"<c ", 0, formula.start()))
        if cell and b't="str"' not in cell[0]:
            yield cell


def scan_ods(archive: ZipFile, file_name: str) -> dict[str, Marks]:
    """All the sheets at once, since they are opened together."""
    marks: dict[str, Marks] = defaultdict(Marks)
    sheet, rows, columns, width = "", range(0), range(0), 0
    for chunk in _chunks(archive, "content.xml"):
        for tag, attributes in _ODS_PART.findall(chunk):
            repeats = int(found[1]) if (found := _ODS_REPEATS.search(attributes)) else 1
            if tag == b"table":
                sheet = html.unescape(found[1].decode()) if (found := _ODS_NAME.search(attributes)) else ""
                rows, width = range(0), 0
            elif tag == b"table-row":
                rows, columns = range(rows.stop, rows.stop + repeats), range(0)
            else:
                columns = range(columns.stop, columns.stop + repeats)
                if b"value" in attributes:
                    width = max(width, columns.stop)
                    _check_extent(f"A sheet of {file_name}", rows.stop, width)
                    _mark_ods_cell(marks[sheet], attributes, rows, columns)
    return marks


def _mark_ods_cell(marks: Marks, attributes: bytes, rows: range, columns: range) -> None:
    if b'value-type="error"' in attributes:
        marks.errors.append((rows, columns))
    if spanned := _ODS_ROWS_SPANNED.search(attributes):
        marks.merges.append((range(rows.start, rows.start + int(spanned[1])), columns.start))


def _check_extent(subject: str, height: int, width: int) -> None:
    if height * width > limits.MAX_SHEET_CELLS:
        advice = (
            f"It reaches row {height:,} and column {width:,}. "
            "Delete any stray cell far from the table, or save the table as CSV."
        )
        limits.check_limit(subject, height * width, limits.MAX_SHEET_CELLS, "cells", advice)


def _xlsx_member(archive: ZipFile, sheet: str) -> str | None:
    """The part of the archive that holds a sheet."""
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
        return None
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for entry in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        for key, link in entry.items():
            if entry.get("name") == sheet and key.endswith("}id"):
                return "xl/" + targets[link].removeprefix("/").removeprefix("xl/")
    return None


def _chunks(archive: ZipFile, member: str | None) -> Iterator[bytes]:
    """The member's XML in pieces that cut no tag, nor any row of a sane length. Nothing, if it is absent."""
    if member in archive.namelist():
        with archive.open(str(member)) as stream:
            rest = b""
            while chunk := stream.read(_CHUNK_BYTES):
                cut = b"row>" if b"row>" in chunk else b">"
                whole, end, rest = (rest[-_CHUNK_BYTES:] + chunk).rpartition(cut)
                yield whole + end
            yield rest


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
