"""What each view and column means, read from the comments in `sql/views/` and from the glossary.

A view's file opens with a comment that says what one row is, and its last `select` has one column to a
line. A column with no comment beside it means the same in several views, and is in `sql/glossary.toml`.
The KPI views share most of their columns, so they show their tables whole, and the glossary describes all.
"""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from itertools import takewhile
from typing import Any

from tasks.common.bundled_files import SQL_FOLDER
from tasks.warehouse.schemas import KPI_TABLES, STORED_RUN_TABLES
from tasks.warehouse.sqlfiles import read_sql

_COLUMN_LINE = re.compile(r"^    (?:.*[ .])??(\w+),(?:  -- (.+))?$", re.MULTILINE)


@dataclass(frozen=True)
class View:
    name: str
    query: str
    grain: str
    columns: dict[str, str]
    """Each column's meaning and unit."""


@cache
def read_view(name: str) -> View:
    query = read_sql(f"views/{name}")
    header = takewhile(lambda line: line.startswith("-- "), query.splitlines())
    grain = " ".join(line.removeprefix("-- ") for line in header)
    return View(name, query, grain, _kpi_columns(name) if name in KPI_TABLES else _listed_columns(query))


def _listed_columns(query: str) -> dict[str, str]:
    select_list = query.rpartition("\nselect\n")[2].partition("\nfrom ")[0]
    return {column: meaning or _glossary()[column] for column, meaning in _COLUMN_LINE.findall(select_list)}


def _kpi_columns(name: str) -> dict[str, str]:
    meanings = _glossary() | _glossary().get(name, {})
    return {column: meanings[column] for column in STORED_RUN_TABLES[name].names}


@cache
def _glossary() -> dict[str, Any]:
    return tomllib.loads((SQL_FOLDER / "glossary.toml").read_text(encoding="utf-8"))
