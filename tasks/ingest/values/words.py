"""Columns of words: yes and no, and priorities."""

import pandas as pd

from tasks.common.spelling import plain
from tasks.ingest.values.distinct import per_distinct

_YES = "yes y true x ja oui si sim evet wahr vrai"
_NO = "no n false nein non nao nee hayir falsch faux"
_PRIORITIES = {
    -2: "lowest verylow",
    -1: "low lo dusuk niedrig basse bas faible baja bajo baixa bassa laag",
    0: "normal medium med mid standard regular routine orta mittel normale moyenne moyen media normaal",
    1: "high hi important yuksek hoch haute haut elevee alta alto hoog",
    2: "urgent rush express asap veryhigh acil dringend eilig urgente spoed",
    3: "critical highest emergency kritik kritisch critique critica",
}
_RANKS = {word: rank for rank, words in _PRIORITIES.items() for word in words.split()}


def is_yes(cells: pd.Series) -> pd.Series:
    return _spelled(cells).isin(_YES.split())


def is_no(cells: pd.Series) -> pd.Series:
    return _spelled(cells).isin(_NO.split())


def priority_ranks(cells: pd.Series) -> pd.Series:
    """`Normal` is 0, as an empty cell is. A number beside the word, as in `1-High`, is only a label."""

    def ranks(words: pd.Series) -> pd.Series:
        return words.str.replace(r"[^a-z]|priority", "", regex=True).map(_RANKS).astype(float)

    return per_distinct(_spelled(cells), ranks)


def _spelled(cells: pd.Series) -> pd.Series:
    return per_distinct(cells, lambda distinct: distinct.map(plain).astype("str"))
