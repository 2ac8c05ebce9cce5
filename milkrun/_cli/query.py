"""Print a query's answer."""

import csv
import json
import sys
from datetime import date, time
from decimal import Decimal
from itertools import count
from math import isfinite
from typing import Any

import pyarrow as pa

from milkrun._cli.text import print_table
from tasks.common.errors import InputError


def print_answer(answer: pa.Table, form: str) -> None:
    names = answer.column_names
    rows = zip(*(_values(column) for column in answer.columns), strict=True)
    if form == "json":
        keys = _distinct(names)
        objects = [dict(zip(keys, map(_plain, row), strict=True)) for row in rows]
        print(json.dumps(objects, ensure_ascii=False, indent=2))
    elif form == "csv":
        csv.writer(sys.stdout, lineterminator="\n").writerows([names, *(map(_plain, row) for row in rows)])
    elif names:
        print_table(names, rows)


def _values(column: pa.ChunkedArray) -> list[Any]:
    try:
        return column.to_pylist()
    except (OverflowError, ValueError) as error:
        raise InputError(
            f"The answer has a value that cannot be printed ({error}). Cast it to text."
        ) from None


def _distinct(names: list[str]) -> list[str]:
    """A join may repeat a name, and an object would lose one of the two."""
    keys: list[str] = []
    for name in names:
        spare = (key for number in count(1) if (key := f"{name}_{number}") not in {*names, *keys})
        keys.append(next(spare) if name in keys else name)
    return keys


def _plain(value: Any) -> Any:
    """As one of JSON's own types."""
    match value:
        case float():
            return value if isfinite(value) else None
        case None | int() | str():
            return value
        case Decimal():
            return int(value) if value == value.to_integral_value() else float(value)
        case date() | time():
            return value.isoformat()
        case bytes():
            return value.hex()
        case dict():
            return {key: _plain(each) for key, each in value.items()}
        case list() | tuple():
            return [_plain(each) for each in value]
    return str(value)
