"""The orders' dates under a header that is not a usual one. Left unread, they put all weeks into one."""

import re
from dataclasses import replace

from tasks.common.wording import quoted
from tasks.ingest.formats.grid import Grid
from tasks.ingest.header_words import words_of
from tasks.ingest.layout.body import cells_of
from tasks.ingest.layout.contents import is_plainly_a_date
from tasks.ingest.layout.header import Header
from tasks.ingest.layout.rivals import which_date, with_delivery_date, with_delivery_week
from tasks.ingest.table import Table
from tasks.settings.tables import TableSettings

_DATE_WORD = re.compile(r"\b(date|tarihi?|fecha)\b|datum\b")
_SAMPLE_CELLS = 50


def with_date(header: Header, grid: Grid, place: str, setting: str, settings: TableSettings) -> Header:
    """Take the day of delivery, or else the one header that has the word in it, as `Invoice date` has."""
    if not {"date", "week"} & {*settings.columns, *settings.defaults} and not _is_by_date(settings):
        if "date" in header.positions or "week" not in header.positions:
            header = with_delivery_date(header, grid, place, setting)
        if "week" in header.positions:
            header = with_delivery_week(header, grid)
    if _is_settled(header, settings):
        return header
    dated = {at: cell for at, cell in header.unused.items() if _DATE_WORD.search(words_of(cell))}
    if len(dated) > 1:
        raise which_date(place, list(dated.values()), setting)
    if not dated:
        return header
    position, cell = dated.popitem()
    guesses = [*header.guesses, f"Took {quoted(cell)} as date."]
    return replace(header, positions=header.positions | {"date": position}, guesses=guesses)


def flag_unread_dates(table: Table, grid: Grid, header: Header, settings: TableSettings) -> None:
    """List a column of dates in undated orders. It is not taken: it may say when a row was last edited."""
    if _is_settled(header, settings):
        return
    if days := list(filter(is_plainly_a_date, header.unused.values())):
        message = (
            "This column is headed by a date but is not read, so every order is in whichever week is "
            f'planned. For a column per date, set {table.setting("layout")} = "wide". If not, set '
            f'{table.setting("columns")}.date = "".'
        )
        table.flag_column(0, header.row_number, days[0], "", message)
    for position, cell in header.unused.items():
        cells = cells_of(table, grid, position)
        sample = cells[cells != ""].head(_SAMPLE_CELLS)
        dates = [label for label, text in sample.items() if is_plainly_a_date(text)]
        if cell not in settings.keep and 2 * len(dates) > len(sample):
            message = (
                "This column looks like dates but is not read, so every order is in whichever week is "
                f"planned. If it is their date, name it with {table.setting('columns')}.date. If not, "
                'set that to "".'
            )
            table.flag_unread(cells.loc[dates[:1]], cell, message)


def _is_by_date(settings: TableSettings) -> bool:
    return getattr(settings, "layout", None) == "wide"


def _is_settled(header: Header, settings: TableSettings) -> bool:
    named = {*header.positions, *settings.columns, *settings.defaults}
    return bool(named & {"date", "week", "due", "earliest"}) or _is_by_date(settings)
