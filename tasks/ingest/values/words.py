"""Columns of words: yes and no, priorities, units and statuses."""

import re
from collections.abc import Iterable

import pandas as pd

from tasks.common.spelling import plain
from tasks.ingest.header_words import PRICE, words_of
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
_UNITS = {
    "piece": "ea each pc pcs pce piece pieces unit units un u st stk stuck ad adet ud uds unidad unite pz",
    "case": "cs case cases ct ctn carton cartons box boxes bx kar karton koli kutu caja colis",
    "pallet": "pal pl plt pallet pallets palette paletten palet",
    "kg": "kg kgs kilo kilos kilogram",
    "tonne": "t to ton tons tonne tonnes",
    "litre": "l lt ltr litre litres liter",
    **{
        unit: unit
        for unit in ("g", "lb", "m", "m2", "m3", "pack", "pk", "bag", "crate", "roll", "drum", "dozen")
    },
}
_UNIT_NAMES = {word: unit for unit, words in _UNITS.items() for word in words.split()}
_CANCELLED = re.compile(
    r"(order |is ?)?(cancel+(ed|ation)?|canc|cncl|cxl|void(ed)?|deleted|rejected|blocked|on hold|hold"
    r"|draft|inactive"
    r"|out of service|in repair|workshop|maintenance|werkstatt|en panne|taller|arizali"
    r"|storn\w+|gesperrt|abgesagt|geloscht|ann?ul+(e|ee|ad[oa]|at[oa])"
    r"|cancelad[oa]|geannuleerd|iptal( edildi)?)( (by \w+|on|at|date))?"
)
_PENDING = r"open|new|pending|confirmed|released|offen|ouverte?|en cours|abiert[oa]|pendiente|acik|bekliyor"
_DONE = r"delivered|shipped|completed?|fulfilled|geliefert|erledigt|livree?|entregad[oa]|teslim edildi"
_ORDER = r"(sales |standard )?order|sale|delivery|invoice|auftrag|commande|pedido|siparis"
_OTHER_PAPER = (
    r"returns?|credit( note| memo)?|quot(e|ation)|retoure|gutschrift|angebot|retour|avoir|devis"
    r"|devolucion|abono|presupuesto|iade|teklif"
)
_QUANTITY = r"(.* )?(qty|quantity|cases|units|menge|quantite|cantidad|miktar|adet)"
_MOST_MEASURES = 6


def unit_named(cell: str) -> str | None:
    """The one name of a usual unit of goods."""
    return _UNIT_NAMES.get(plain(cell).strip(". "))


def is_cancelled(cell: str) -> bool:
    return _CANCELLED.fullmatch(re.sub(r"[\W\d_]+", " ", plain(cell)).strip()) is not None


def unwanted_among(cells: Iterable[str]) -> set[str]:
    """Those of a column's distinct cells that mark a row as nothing to plan."""
    words = {cell: words_of(cell) for cell in cells}
    unwanted = set(filter(is_cancelled, words))
    if any(re.fullmatch(_PENDING, text) for text in words.values()):  # else the past is planned on purpose
        unwanted |= {cell for cell, text in words.items() if re.fullmatch(_DONE, text)}
    if any(re.fullmatch(_ORDER, text) for text in words.values()):
        unwanted |= {cell for cell, text in words.items() if re.fullmatch(_OTHER_PAPER, text)}
    measures = {cell for cell, text in words.items() if re.fullmatch(_QUANTITY, text)}
    if measures and len(words) <= _MOST_MEASURES and any(re.search(PRICE, text) for text in words.values()):
        unwanted |= words.keys() - measures  # a pivot table with a row for each measure
    return unwanted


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
