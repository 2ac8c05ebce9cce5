"""Headers that mean one of our columns only if the cells below them agree."""

from dataclasses import replace

import pandas as pd

from tasks.ingest.formats.grid import Grid, trimmed
from tasks.ingest.layout.headers import Header
from tasks.ingest.names import EXPORTED
from tasks.ingest.values.calendar import looks_like_date
from tasks.ingest.values.numbers import NO_ID
from tasks.ingest.values.spans import parse_spans
from tasks.settings.tables import TableSettings

_SAMPLE_ROWS, _SAMPLE_CELLS = 2000, 50


def column_below(grid: Grid, header: Header, position: int) -> pd.Series:
    """By row number."""
    return trimmed(grid.text[position].loc[header.row_number + 1 :])


def sample_below(grid: Grid, header: Header, position: int) -> list[str]:
    """Some distinct cells that say something, from all over the column."""
    cells = grid.text[position].loc[header.row_number + 1 :]
    cells = trimmed(cells.iloc[:: len(cells) // _SAMPLE_ROWS + 1])
    return cells[~cells.isin(NO_ID)].unique()[:_SAMPLE_CELLS].tolist()


def borne_out(header: Header, grid: Grid, table: str, settings: TableSettings) -> Header:
    """The header with only those of our columns that hold what their names promise."""
    positions = dict(header.positions)
    guessed = positions.keys() - settings.columns.keys()

    def holds_spans(column: str) -> bool:
        return column in positions and any(map(parse_spans, sample_below(grid, header, positions[column])))

    if "hours" in guessed and ({"opens", "closes"} <= positions.keys() or not holds_spans("hours")):
        del positions["hours"]
    if (
        "opens" in positions
        and positions.get("closes", positions["opens"]) == positions["opens"]
        and holds_spans("opens")
    ):
        positions.pop("closes", None)
        positions["hours"] = positions.pop("opens")
    for bound, day in (("opens", "earliest"), ("closes", "due")):
        if table == "orders" and day in guessed and bound not in positions:
            cells = sample_below(grid, header, positions[day])
            if cells and all(":" in cell and not looks_like_date(cell) for cell in cells):
                positions[bound] = positions.pop(day)
    if table == "bans" and "product_id" in guessed and "dealer_id" in positions:
        # Beside a dealer on every row, the product may be only a remark.
        dealers, products = (
            column_below(grid, header, positions[name]) for name in ("dealer_id", "product_id")
        )
        if not (dealers.isin(NO_ID) & ~products.isin(NO_ID)).any():
            del positions["product_id"]
    if "exported_on" not in positions:
        positions = {name: at for name, at in positions.items() if name not in guessed.intersection(EXPORTED)}
    return replace(header, positions=positions)
