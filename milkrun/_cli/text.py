"""Plain text for a terminal or a pipe. Nothing in it is read as markup, and nothing is cut short."""

import re
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """With control characters spelled out, so that users' text cannot steer the terminal."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def say(*lines: str) -> None:
    for line in lines:
        print(printable(line))


def warn(*lines: str) -> None:
    sys.stdout.flush()  # so that a log of both streams keeps their order
    for line in lines:
        print("Warning:", printable(line), file=sys.stderr)


def amount(value: float) -> str:
    return f"{value:,.3f}".rstrip("0").rstrip(".")


class Figure(str):
    """A number that is already written out. Its column is aligned to the right."""


def figure(value: float | None, form: str = ",.0f") -> Figure:
    return Figure("" if value is None else format(value, form))


def print_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    from rich.cells import cell_len

    cells = [[_cell(value) for value in row] for row in (header, *rows)]
    columns = list(zip(*cells, strict=True))
    widths = [max(map(cell_len, column)) for column in columns]
    to_the_right = [any(isinstance(cell, Figure) for cell in column) for column in columns]
    for row in (cells[0], ["-" * width for width in widths], *cells[1:]):
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        padded = (
            gap + cell if right else cell + gap
            for cell, gap, right in zip(row, gaps, to_the_right, strict=True)
        )
        print("  ".join(padded).rstrip())


def _cell(value: Any) -> str:
    if isinstance(value, Figure):
        return value
    if isinstance(value, float):
        return Figure(f"{round(value, 4) if abs(value) >= 0.01 else value:.12g}")
    if isinstance(value, int | Decimal) and not isinstance(value, bool):
        return Figure(value)
    if isinstance(value, bytes):
        return f"({len(value)} bytes)"
    return "" if value is None else printable(str(value))
