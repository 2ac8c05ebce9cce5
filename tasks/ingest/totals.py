"""Rows that sum up a table, or comment on it, and are no part of it."""

import pandas as pd

from tasks.ingest.names import plain
from tasks.ingest.table import Table
from tasks.ingest.values.distinct import per_distinct

_WORD = r"(sub-? ?)?(totals?|totale?s?|totaal|sum|summe|suma|somme|toplam|gesamt(summe)?|ergebnis|итого|合计)"
_ALONE = rf"((grand|genel|ara|overall) )?{_WORD}( general| geral)?[ :]*(\(.*\))?"
_IN_PHRASE = rf"(.* )?{_WORD}([ :].*)?"


def skip_totals(table: Table, id_column: str, is_real: pd.Series) -> None:
    """Drop the totals rows. `is_real` marks the rows that are known to be none: a dealer may be called Total.

    A totals row has a word for it as its id, or no id and such a word in another cell.
    """
    rows = table.rows[~is_real]
    if rows.empty:
        return
    ids = table.text(id_column)[~is_real]
    is_total = _says(ids, _ALONE)
    if table.has("date") and not table.has("heading"):
        is_total |= _says(ids, _IN_PHRASE) & (rows["date"] == "")
    for column in rows.select_dtypes("str"):
        is_total |= _says(rows[column].where(ids == "", ""), _IN_PHRASE if column == "label" else _ALONE)
    table.skip(is_total.reindex(table.rows.index, fill_value=False), "of totals")


def _says(cells: pd.Series, pattern: str) -> pd.Series:
    return per_distinct(cells, lambda text: text.map(plain).astype("str").str.strip().str.fullmatch(pattern))


def is_before_last(table: Table) -> pd.Series:
    """Whether more rows follow in the same file. Where nothing else tells, only the last can be a total."""
    return table.rows["source"].duplicated(keep="last")
