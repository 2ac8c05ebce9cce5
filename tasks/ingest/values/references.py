"""Ids that name a row of another table."""

import pandas as pd

from tasks.common.wording import listed
from tasks.ingest.files import layout_of
from tasks.ingest.ids import describe_loose, match_ids
from tasks.ingest.table import Table
from tasks.ingest.values.distinct import per_distinct
from tasks.ingest.values.numbers import NO_ID


def read_text(table: Table, column: str) -> pd.Series:
    """The column's text, null where empty."""
    text = table.text(column)
    is_empty = text == ""
    return text.mask(is_empty) if is_empty.any() else text


def read_references(table: Table, column: str, known: pd.Series) -> pd.DataFrame:
    """`id`, spelled as in `known` if it matches and as written if not, and whether it `is_known`.

    Where the column may be empty, so is a word such as NULL that matches nothing.
    """
    nothing = NO_ID if column in layout_of(table.name, table.settings).optional else ("",)

    def resolve(cells: pd.Series) -> pd.DataFrame:
        written = cells.tolist()
        matches = match_ids(filter(None, written), known.tolist())
        table.guess(describe_loose(matches, column.replace("_", " ")))
        if words := sorted(set(written).intersection(nothing) - {"", *matches}):
            table.guess(f"Took {listed(words)} in {table.cells_name(column)} as empty.")
        ids = pd.Series(
            [matches.get(cell, None if cell in nothing else cell) for cell in written], dtype="str"
        )
        return pd.DataFrame(
            {"id": ids, "is_known": pd.Series([cell in matches for cell in written], dtype=bool)}
        )

    return per_distinct(table.text(column), resolve)


def no_such_depot(depot_ids: pd.Series) -> str:
    return f"There is no such depot, only {listed(sorted(depot_ids), most=5)}"
