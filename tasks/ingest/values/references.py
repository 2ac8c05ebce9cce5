"""Ids that name a row of another table."""

import pandas as pd

from tasks.ingest.ids import describe_loose, match_ids
from tasks.ingest.table import Table
from tasks.ingest.values.distinct import per_distinct
from tasks.wording import listed


def read_text(table: Table, column: str) -> pd.Series:
    """The column's text, null where empty."""
    text = table.text(column)
    is_empty = text == ""
    return text.mask(is_empty) if is_empty.any() else text


def read_references(table: Table, column: str, known: pd.Series) -> pd.DataFrame:
    """`id`, spelled as in `known` if it matches and as written if not, and whether it `is_known`."""

    def resolve(cells: pd.Series) -> pd.DataFrame:
        written = cells.tolist()
        matches = match_ids(filter(None, written), known.tolist())
        table.guess(describe_loose(matches, column.replace("_", " ")))
        ids = pd.Series([matches.get(cell, cell or None) for cell in written], dtype="str")
        return pd.DataFrame(
            {"id": ids, "is_known": pd.Series([cell in matches for cell in written], dtype=bool)}
        )

    return per_distinct(table.text(column), resolve)


def no_such_depot(depot_ids: pd.Series) -> str:
    return f"There is no such depot, only {listed(sorted(depot_ids), most=5)}"
