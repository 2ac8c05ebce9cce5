"""Comparisons that put what is wrong into words."""

from collections.abc import Iterator
from math import inf, isclose

from tasks.warehouse.rows import Route, Stop

Faults = Iterator[str]


def is_close(a: float, b: float) -> bool:
    return isclose(a, b, rel_tol=1e-9, abs_tol=1e-6)


def above(what: str, value: float, limit: float | None) -> Faults:
    limit = inf if limit is None else limit
    if not (value <= limit or is_close(value, limit)):
        yield f"{what} is {value:g}, above {limit:g}."


def differences(row: Route | Stop, **recomputed: float) -> Faults:
    for column, value in recomputed.items():
        if not is_close(stated := getattr(row, column) or 0, value):
            yield f"{column} is stated as {stated:g}, but comes to {value:g}."
