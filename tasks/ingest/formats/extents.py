"""Measure a zipped file before it is unpacked.

A sheet is held as a full rectangle, so one stray cell far from the table would take gigabytes.
"""

import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from tasks.ingest import limits
from tasks.wording import quoted

_CHUNK_BYTES = 1 << 22
_FILLED_XLSX_CELL = re.compile(rb'[<:]c [^>]*?\br="([A-Z]{1,3})(\d{1,10})"[^>]*(?<!/)>')
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)([ /][^>]*|)>")
_ODS_REPEATS = re.compile(rb'-repeated="(\d{1,18})"')


def check_unpacked(archive: ZipFile, file_name: str) -> None:
    limits.check_bytes(f"{file_name}, unpacked,", sum(member.file_size for member in archive.infolist()))


def scan_xlsx(archive: ZipFile, file_name: str, sheet: str) -> list[tuple[int, int]]:
    """Check a sheet's extent. Returns the row and column of each cell with an error, which reads as empty."""
    height = width = 0
    errors = []
    for chunk in _chunks(archive, _xlsx_member(archive, sheet)):
        if cells := _FILLED_XLSX_CELL.findall(chunk):
            columns, rows = zip(*cells, strict=True)
            height = max(height, *map(int, set(rows)))
            width = max(width, *map(_column_number, set(columns)))
            _check_extent(f"{file_name}, sheet {quoted(sheet)},", height, width)
        if b't="e"' in chunk:
            failed = (cell for cell in _FILLED_XLSX_CELL.finditer(chunk) if b't="e"' in cell[0])
            errors += [(int(cell[2]), _column_number(cell[1])) for cell in failed]
    return errors


def check_ods(archive: ZipFile, file_name: str) -> None:
    """All the sheets at once, since they are opened together."""
    row = column = width = 0
    for chunk in _chunks(archive, "content.xml"):
        for tag, attributes in _ODS_PART.findall(chunk):
            repeats = int(found[1]) if (found := _ODS_REPEATS.search(attributes)) else 1
            if tag == b"table":
                row = width = 0
            elif tag == b"table-row":
                row, column = row + repeats, 0
            else:
                column += repeats
                if b"value" in attributes:
                    width = max(width, column)
                    _check_extent(f"A sheet of {file_name}", row, width)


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
    """The member's XML in pieces that cut no tag. Nothing, if there is no such member."""
    if member in archive.namelist():
        with archive.open(str(member)) as stream:
            rest = b""
            while chunk := stream.read(_CHUNK_BYTES):
                whole, end, rest = (rest[-_CHUNK_BYTES:] + chunk).rpartition(b">")
                yield whole + end


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
