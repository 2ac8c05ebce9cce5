"""A worksheet that is filled from the top down, prints one page wide, and keeps text as text."""

import math
import re
from collections.abc import Sequence
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format

from tasks.common.errors import InputError
from tasks.outputs.columns import Column
from tasks.outputs.text import Row, printable

Style = dict[str, Any]

TITLE: Style = {"bold": True, "font_size": 15}
NOTE: Style = {"font_color": "#5B6675"}
BAND: Style = {"bold": True, "font_size": 12, "bg_color": "#E4ECF7"}
RULED: Style = {"top": 1, "top_color": "#C9D0DA"}
PAUSE: Style = {**RULED, "italic": True, "bg_color": "#FDF3E1"}
TOTAL: Style = {"bold": True, "top": 1}
_HEADER: Style = {"bold": True, "font_color": "white", "bg_color": "#1F3A5F"}

# Excel's limits: UTF-16 units in a sheet's name, rows on a sheet, and points in a row's height.
_MAX_NAME, _MAX_ROWS, _MAX_HEIGHT = 31, 1_048_576, 409
_MAX_WIDTH = 48  # characters; longer text wraps
_ROW_HEIGHT, _LINE_HEIGHT = 19, 15  # points: a row, and each further line of text in it


class Book:
    def __init__(self, workbook: Workbook, footer: str) -> None:
        self.workbook = workbook
        self.footer = footer
        self._formats: dict[frozenset[tuple[str, Any]], Format] = {}
        self._names = {"history"}  # which Excel keeps for itself

    def format(self, style: Style) -> Format:
        key = frozenset(style.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format({"valign": "vcenter", **style})
        return self._formats[key]

    def claim_name(self, wanted: str) -> str:
        """The nearest name that Excel allows and that no other sheet has."""
        allowed = re.sub(r"[][:*?/\\\t\n]", "_", printable(wanted))
        name, copy = _shortened(allowed, _MAX_NAME), 1
        while name.casefold() in self._names:
            copy += 1
            name = f"{_shortened(allowed, _MAX_NAME - len(f' ({copy})'))} ({copy})"
        self._names.add(name.casefold())
        return name


class Sheet:
    def __init__(self, book: Book, name: str, columns: Sequence[Column], rows: Sequence[Row]) -> None:
        """`rows` only decide the columns' widths."""
        self._book = book
        self._columns = columns
        self._widths = [_width(column, rows) for column in columns]
        self._breaks: list[int] = []
        self._row = 0
        self._sheet = sheet = book.workbook.add_worksheet(book.claim_name(name))
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.5, right=0.5, top=0.5)
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        # &A is the sheet's name, so no text of the user's is read as a footer code.
        sheet.set_footer(f"&L{book.footer}&C&A&RPage &P of &N")
        for index, width in enumerate(self._widths):
            sheet.set_column(index, index, width, options={"hidden": columns[index].is_hidden})

    def add_line(self, text: str, style: Style) -> None:
        """A row with one text, which runs across the columns."""
        self._sheet.set_row(self._row, _ROW_HEIGHT + 4)
        self._write_text(0, text, self._book.format(style))
        if "bg_color" in style:
            for index in range(1, len(self._columns)):
                self._sheet.write_blank(self._row, index, None, self._book.format(style))
        self._row += 1

    def add_header(self) -> None:
        """The columns' titles, which stay in view and are printed on every page."""
        for index, column in enumerate(self._columns):
            self._write_text(index, column.title, self._book.format(_HEADER | _alignment(column)))
        self._sheet.repeat_rows(self._row)
        self._row += 1
        self._sheet.freeze_panes(self._row, 0)

    def add_row(self, row: Row, style: Style = RULED) -> None:
        if self._row >= _MAX_ROWS:  # XlsxWriter would drop the row without a word
            raise InputError(
                f"The sheet {self._sheet.name} needs more than Excel's {_MAX_ROWS:,} rows. "
                "Export a .csv, or use `milkrun sql`."
            )
        line_count = max(self._write_cell(index, row, style) for index in range(len(self._columns)))
        self._sheet.set_row(self._row, min(_ROW_HEIGHT + _LINE_HEIGHT * (line_count - 1), _MAX_HEIGHT))
        self._row += 1

    def break_page(self) -> None:
        self._breaks.append(self._row)
        self._sheet.set_h_pagebreaks(self._breaks)

    def _write_cell(self, index: int, row: Row, style: Style) -> int:
        """Returns how many lines it takes."""
        column = self._columns[index]
        kind, value, style = column.kind, row.get(column.key), style | _alignment(column)
        if kind.excel_format and value is not None:
            cell_format = self._book.format(style | {"num_format": kind.excel_format})
            self._sheet.write(self._row, index, kind.to_excel(value), cell_format)
            return 1
        text = column.show(row)
        self._write_text(index, text, self._book.format(style | {"text_wrap": True}))
        return _line_count(text, self._widths[index])

    def _write_text(self, index: int, text: str, cell_format: Format) -> None:
        if text:
            self._sheet.write_string(self._row, index, text, cell_format)
        else:
            self._sheet.write_blank(self._row, index, None, cell_format)


def _shortened(name: str, length: int) -> str:
    cut = name.encode("utf-16-le")[: 2 * length].decode("utf-16-le", errors="ignore")
    return re.sub(r"^'|'$", "’", cut) or "_"


def _alignment(column: Column) -> Style:
    return {"align": "right"} if column.kind.is_number else {"align": "left", "indent": 1}


def _width(column: Column, rows: Sequence[Row]) -> int:
    longest = max(map(len, [column.title, *(column.show(row) for row in rows)]))
    return min(round(1.1 * longest) + 3, _MAX_WIDTH)


def _line_count(text: str, width: int) -> int:
    return sum(max(1, math.ceil(len(line) / (width - 3))) for line in text.split("\n"))
