"""Headers that mean one of our columns only if the cells below them agree."""

import re
from dataclasses import replace

import pandas as pd

from tasks.ingest.formats.grid import Grid, trimmed
from tasks.ingest.header_words import header_key
from tasks.ingest.layout.header import Header
from tasks.ingest.layout.tiers import is_number
from tasks.ingest.names import EXPORTED
from tasks.ingest.values.calendar import looks_like_date
from tasks.ingest.values.numbers import NO_ID
from tasks.ingest.values.spans import parse_spans
from tasks.ingest.values.words import unit_named
from tasks.settings.tables import TableSettings

_SAMPLE_ROWS, _SAMPLE_CELLS = 2000, 50
_SHIP_TO = "ship|deliver|consignee|empfanger|destina|livr|teslim|entrega"
_PAYER = "cust|client|kunde|musteri"  # beside whom a store or a branch is the place


def column_below(grid: Grid, header: Header, position: int) -> pd.Series:
    """By row number."""
    return trimmed(grid.text[position].loc[header.row_number + 1 :])


def sample_below(grid: Grid, header: Header, position: int) -> list[str]:
    """Some distinct cells that say something, from all over the column."""
    cells = grid.text[position].loc[header.row_number + 1 :]
    cells = trimmed(cells.iloc[:: len(cells) // _SAMPLE_ROWS + 1])
    return cells[~cells.isin(NO_ID)].unique()[:_SAMPLE_CELLS].tolist()


def holds_numbers(grid: Grid, header: Header, position: int, or_nothing: bool = False) -> bool:
    cells = sample_below(grid, header, position)
    return 2 * sum(is_number(cell.strip("$€£₺¥ ")) for cell in cells) >= len(cells) if cells else or_nothing


def holds_dates(grid: Grid, header: Header, position: int) -> bool:
    cells = sample_below(grid, header, position)
    is_date = looks_like_date if "dat" in header.cells[position].lower() else is_plainly_a_date
    return 2 * sum(map(is_date, cells)) > len(cells)


def is_plainly_a_date(text: str) -> bool:
    """A spreadsheet's serial day cannot be told from a postcode or a price."""
    return looks_like_date(text) and not re.fullmatch(r"\d{5}([.,]\d+)?|\d{10,}", text)


def borne_out(header: Header, grid: Grid, table: str, settings: TableSettings) -> Header:
    """The header with only those of our columns that hold what their names promise."""
    guessed = header.positions.keys() - settings.columns.keys()
    positions = {
        name: at
        for name, at in header.positions.items()
        if name not in guessed or _is_meant(name, header, grid, table)
    }
    opens = positions.get("opens")
    if opens is not None and positions.get("closes", opens) == opens and _holds_spans(grid, header, opens):
        positions.pop("closes", None)
        positions["hours"] = positions.pop("opens")
    for bound, day in (("opens", "earliest"), ("closes", "due")):
        if day in guessed and bound not in positions:
            cells = sample_below(grid, header, positions[day])
            if cells and all(":" in cell and not looks_like_date(cell) for cell in cells):
                positions[bound] = positions.pop(day)
    return replace(header, positions=positions)


def _holds_spans(grid: Grid, header: Header, position: int) -> bool:
    return any(map(parse_spans, sample_below(grid, header, position)))


def _is_meant(name: str, header: Header, grid: Grid, table: str) -> bool:
    positions = header.positions
    key = header_key(header.cells[positions[name]])
    if name == "hours":
        return not {"opens", "closes"} <= positions.keys() and _holds_spans(grid, header, positions[name])
    if name == "unit":
        return key == "uom" or any(map(unit_named, sample_below(grid, header, positions[name])))
    if name == "ship_to" and "dealer_id" in positions:
        payer = header_key(header.cells[positions["dealer_id"]])
        return not re.search(_SHIP_TO, payer) and bool(re.search(_SHIP_TO, key) or re.search(_PAYER, payer))
    if name == "product_id" and table == "bans" and "dealer_id" in positions:
        # Beside a dealer on every row, the product may be only a remark.
        dealers, products = (column_below(grid, header, positions[each]) for each in ("dealer_id", name))
        return bool((dealers.isin(NO_ID) & ~products.isin(NO_ID)).any())
    return name not in EXPORTED or "exported_on" in positions
