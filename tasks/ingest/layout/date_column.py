"""The orders' dates under a header that is not a usual one. Left unread, they put all weeks into one."""

import re
from dataclasses import replace

from tasks.common.errors import InputError
from tasks.common.spelling import plain
from tasks.common.wording import listed, quoted
from tasks.ingest.files import is_wide
from tasks.ingest.formats.grid import Grid
from tasks.ingest.layout.body import cells_of
from tasks.ingest.layout.headers import Header
from tasks.ingest.table import Table
from tasks.ingest.values.calendar import looks_like_date
from tasks.settings.tables import TableSettings

_DATE_WORD = re.compile(r"\b(date|tarihi?|fecha)\b|datum\b")
_SAMPLE_CELLS = 50


def with_date(header: Header, place: str, settings: TableSettings) -> Header:
    """Take the one header that has the word in it, as `Invoice date` has."""
    if _is_settled(header, settings):
        return header
    dated = {at: cell for at, cell in header.unused.items() if _DATE_WORD.search(_words(cell))}
    if len(dated) > 1:
        raise InputError(
            f"{place} has the columns {listed(dated.values())}. Say which is the orders' date with "
            'orders.columns = { date = "HEADER" }, or that none is with "".'
        )
    if not dated:
        return header
    position, cell = dated.popitem()
    guesses = [*header.guesses, f"Took {quoted(cell)} as date."]
    return replace(header, positions=header.positions | {"date": position}, guesses=guesses)


def _words(cell: str) -> str:
    return plain(re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", cell))


def flag_unread_dates(table: Table, grid: Grid, header: Header, settings: TableSettings) -> None:
    """List a column of dates in undated orders. It is not taken: it may say when a row was last edited."""
    if _is_settled(header, settings):
        return
    for position, cell in header.unused.items():
        cells = cells_of(table, grid, position)
        sample = cells[cells != ""].head(_SAMPLE_CELLS)
        dates = [label for label, text in sample.items() if _is_plainly_a_date(text)]
        if cell not in settings.keep and 2 * len(dates) > len(sample):
            message = (
                "This column looks like dates but is not read, so every order is in whichever week is "
                'planned. If it is their date, name it with orders.columns.date. If not, set that to "".'
            )
            table.flag_unread(cells.loc[dates[:1]], cell, message)


def _is_plainly_a_date(text: str) -> bool:
    """A spreadsheet's serial day cannot be told from a postcode or a price."""
    return looks_like_date(text) and not re.fullmatch(r"\d{5}([.,]\d+)?|\d{10,}", text)


def _is_settled(header: Header, settings: TableSettings) -> bool:
    named = {*header.positions, *settings.columns, *settings.defaults}
    return bool(named & {"date", "week", "due", "earliest"}) or is_wide(settings)
