"""Headers that take more than one row, such as `Customer` above `No` and `Name`, or none at all."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from tasks.common.errors import InputError
from tasks.common.wording import counted
from tasks.ingest.formats.grid import Grid
from tasks.ingest.header_words import UNIT_NOTE, header_key
from tasks.ingest.layout.header import Header
from tasks.ingest.values.calendar import looks_like_date

ReadHeader = Callable[[int, list[str]], Header]


def is_number(cell: str) -> bool:
    return re.fullmatch(r"[-+]?[\d.,' ]*\d", cell) is not None


def spread(cells: list[str]) -> list[str]:
    """A merged cell, saved as text, is in the first of its columns and holds until the next."""
    filled = list(cells)
    for position in range(1, len(filled)):
        filled[position] = filled[position] or filled[position - 1]
    return filled


def with_second_row(best: Header, rows: dict[int, list[str]], keys: set[str], read: ReadHeader) -> Header:
    """The header joined with the row below or above it, if that says more. `keys` are the known headers."""
    for upper in (best.row_number, best.row_number - 1):
        top, sub = rows.get(upper, []), rows.get(upper + 1, [])
        if not (any(top) and any(sub)) or any(is_number(cell) or looks_like_date(cell) for cell in sub):
            continue
        both = read(upper + 1, _joined(top, sub, keys))
        is_better = (-len(both.missing), len(both.positions)) > (-len(best.missing), len(best.positions))
        if is_better or _is_divided(best, top, sub):
            guesses = [*both.guesses, f"The header takes rows {upper} and {upper + 1}."]
            return replace(both, guesses=guesses, tiers=(spread(top), sub))
    return best


def _joined(top: list[str], sub: list[str], keys: set[str]) -> list[str]:
    """For each column the first that we know of `Order date`, `date` and `Order`, or else the first."""
    groups, cells = spread(top), []
    for own, group, label in zip(top, groups, sub, strict=True):
        if not label or not group or label == group:
            cells.append(label or own)
            continue
        names = [
            f"{group} {label}",
            *[label] * (sub.count(label) == 1),
            *[group] * (_width(group, groups, sub) == 1),
        ]
        cells.append(next((name for name in names if header_key(UNIT_NOTE.sub("", name)) in keys), names[0]))
    return cells


def _width(group: str, groups: list[str], sub: list[str]) -> int:
    return sum(bool(label) for other, label in zip(groups, sub, strict=True) if other == group)


def _is_divided(header: Header, top: list[str], sub: list[str]) -> bool:
    """Whether the quantities are in several columns, which only the other row tells apart."""
    groups = spread(top)
    positions = [header.positions["quantity"]] if "quantity" in header.positions else list(header.unused)
    positions = [position for position in positions if sub[position]]
    if header.cells == top:
        is_label = all(sub[at] in ("", top[at]) for at in header.positions.values() if at not in positions)
        is_header = is_label or "quantity" in header.positions
        return is_header and any(_width(top[position], groups, sub) > 1 for position in positions)
    pairs = set(zip(groups, sub, strict=True))
    return any(sum(label == sub[position] for _, label in pairs) > 1 for position in positions)


def under_header(grid: Grid, names: list[str], place: str) -> Grid:
    """A grid that has no header, with these names as its row 0."""
    width = grid.text.shape[1]
    if len(names) > width:
        raise InputError(f"{place} has {counted(width, 'column')}, but its `header` names {len(names)}.")
    row = pd.DataFrame([names + [""] * (width - len(names))], dtype="str")
    text = pd.concat([row, grid.text.drop(0, errors="ignore")])
    stored = {
        position: numbers.reindex(text.index, fill_value=np.nan) for position, numbers in grid.stored.items()
    }
    lengths = (
        None
        if grid.lengths is None
        else grid.lengths.reindex(text.index, fill_value=int(grid.lengths.median()))
    )
    return replace(grid, text=text, stored=stored, lengths=lengths)


def lacks_header(rows: dict[int, list[str]]) -> bool:
    """Whether the first full row has numbers just where the next has them."""
    full = [cells for cells in rows.values() if sum(map(bool, cells)) > 1]
    if 0 in rows or not full:
        return False
    first, second = full[0], full[:2][-1]
    pairs = [(one, other) for one, other in zip(first, second, strict=True) if one and other]
    kinds = [
        [(is_number(cell), looks_like_date(cell) and not cell.isdecimal()) for cell in pair] for pair in pairs
    ]
    return any(any(one) for one, _ in kinds) and all(one == other for one, other in kinds)
