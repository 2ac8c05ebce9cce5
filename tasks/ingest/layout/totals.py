"""Rows that sum up a table, or comment on it, and are no part of it."""

import re

import pandas as pd

from tasks.common.spelling import plain
from tasks.ingest.table import Table
from tasks.ingest.values.distinct import per_distinct
from tasks.ingest.values.numbers import NO_ID

_WORD = (
    r"(sub-? ?|sous[- ]|zwischen|ara|tages|wochen|monats|kunden|auftrags|end)?"
    r"(totals?|totale?s?|totaal|totaux|sum|summe|suma|somme|toplami?|gesamt(summe|ergebnis)?|ergebnis"
    r"|razem|ogo[lł]em|celkem|spolu|osszesen|ukupno|skupaj|summa|i alt|yhteensa"
    r"|итого|всего|合计|小计|合計|小計)"
)
_ALONE = rf"[* ]*((grand|genel|ara|overall) )?{_WORD}( general| geral)?[ :*]*(\(.*\))?"
_SIGN = (
    r"\*+( .*)?|[σ∑=]+|\(all\)|(sub-? ?)?(tot\.|ttl\.?)"
    r"|(all|alle|tous|todos|tum)( (les |los )?(products?|items|articles|skus|artikel|produ\w+|urunler))?"
)
_MARKED = rf"(.*\W)?({_WORD}|result)(\W.*)?|{_SIGN}"
_ROW_COUNT = r"\d+( \w+)?"
_IN_PHRASE = rf"(.* )?{_WORD}([ :].*)?"


def skip_totals(table: Table, id_column: str, is_real: pd.Series) -> None:
    """Drop the totals rows. `is_real` marks the rows that are known to be none: a dealer may be called Total.

    A totals row has a word for it as its id, or such a word in another cell and no id, or a count for one.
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
    is_total |= _says(rows["label"], _ALONE) & _says(ids, _ROW_COUNT)
    table.skip(is_total.reindex(table.rows.index, fill_value=False), "of totals")
    if not table.has("heading"):
        _skip_footers(table, rows[~is_total])


def _skip_footers(table: Table, doubtful: pd.DataFrame) -> None:
    """Drop lines such as `Page 1 of 1`: words in the first cell alone, set apart at the end of their file."""
    is_line = doubtful["label"].str.contains(r"[A-Za-z].* | .*[A-Za-z]")
    for column in doubtful.select_dtypes("str"):
        is_line &= (doubtful[column] == "") | (doubtful[column] == doubtful["label"])
    if not is_line.any():
        return
    is_line, files = is_line.reindex(table.rows.index, fill_value=False), table.rows["source"]
    is_trailing = is_line[::-1].groupby(files).cummin()[::-1]
    follows_gap = table.rows["row_number"].groupby(files).diff() > 1
    is_apart = (is_trailing & follows_gap).groupby(files).cummax()
    table.skip(is_apart & (len(table.sources[0].headers) > 1), "of remarks below the table")


def is_marked(cells: pd.Series) -> pd.Series:
    """Whether each cell has a word or a star such as a totals row has. An order may have one too."""
    return _says(cells, _MARKED)


def is_no_name(cells: pd.Series) -> pd.Series:
    """Whether each cell is empty, or has a total's word or sign and nothing that could name goods."""
    words = rf"{_ALONE}|{_SIGN}|result|(day|daily|week|weekly|order|dealer|customer) {_WORD}"
    return cells.isin(NO_ID) | _says(cells, words)


def says_only_total(cells: pd.Series) -> pd.Series:
    return _says(cells, _ALONE)


def is_total_word(label: str) -> bool:
    return re.fullmatch(_MARKED, plain(label).strip()) is not None


def _says(cells: pd.Series, pattern: str) -> pd.Series:
    return per_distinct(
        cells, lambda text: text.map(plain).astype("str").str.strip().str.fullmatch(pattern)
    ).astype(bool)


def is_before_last(table: Table) -> pd.Series:
    """Whether more rows follow in the same file. Where nothing else tells, only the last can be a total."""
    return table.rows["source"].duplicated(keep="last")
