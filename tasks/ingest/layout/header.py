"""A grid's header, and where our columns are in it."""

from dataclasses import dataclass

from tasks.ingest.formats.grid import Grid
from tasks.ingest.header_words import header_key

_SEARCHED_ROWS, _SEARCHED_CELLS = 100, 10_000


@dataclass(frozen=True)
class Header:
    row_number: int
    cells: list[str]
    positions: dict[str, int]
    """Our column names to the grid's columns."""
    missing: list[str]
    """Our columns that are needed, or named in the settings, and not there."""
    guesses: list[str]
    tiers: tuple[list[str], ...] = ()
    """The rows that `cells` were joined from, if there are two."""

    @property
    def unused(self) -> dict[int, str]:
        """By position, the headers that are none of ours."""
        taken = set(self.positions.values())
        return {at: cell for at, cell in enumerate(self.cells) if cell and at not in taken}


def top_rows(grid: Grid) -> dict[int, list[str]]:
    """By number, the rows that might be the header."""
    count = min(max(_SEARCHED_CELLS // max(grid.text.shape[1], 1), 10), _SEARCHED_ROWS)
    top = grid.text.head(1 if 0 in grid.text.index[:1] else count)
    return {
        number: [cell.strip() for cell in cells]
        for number, cells in zip(top.index, top.to_numpy(), strict=True)
    }


def find_column(cells: list[str], header: str) -> int | None:
    """The position of a header that the settings name, spelled exactly or nearly so."""
    if header in cells:
        return cells.index(header)
    keys = [header_key(cell) for cell in cells]
    return keys.index(header_key(header)) if header_key(header) in keys else None
