"""Opening hours in one cell: `10:00-12:00`, `8-12, 14-18`, or `Mon-Fri 08:00-18:00; Sat 09:00-12:00`."""

import re
from math import isnan
from typing import NamedTuple

import pandas as pd

from tasks.common.day_names import parse_days
from tasks.common.spelling import plain
from tasks.common.weekdays import format_days
from tasks.ingest.table import Table
from tasks.ingest.values.numbers import is_filled
from tasks.ingest.values.times import DAY, clock_minutes, read_hours

_TIME = r"\d{4}|\d\d?(?:[:.h]\d\d(?::\d\d)?)?(?: ?(?:[ap]\.?m\.?|h\b|uhr))?"
_SPAN = re.compile(rf"(?<![\d:.])({_TIME}) ?(?:[-–—~]|to|bis|a|tot) ?({_TIME})(?![\d:])")
_ALWAYS = r"24 ?(h|hrs|hours|/7|/24)|any ?(time)?|all day"
_JOINER = r"[\s,;/&+|]*(and|or|et|und|ve|y|e|en)?\s*"
CLOSED = r"(closed|off|kapali|geschlossen|ferme|cerrado|fechado|chiuso|gesloten)"
_LONGEST = 300


class Span(NamedTuple):
    days: str | None
    opens: float
    closes: float


def read_spans(table: Table, outcome: str) -> pd.DataFrame:
    """`days`, `opens` and `closes` for each span of each row, under the row's index.

    A row's cell of `hours` comes before its `opens` and `closes`.
    """
    bounds = read_hours(table, outcome).assign(days=None)
    if not table.has("hours"):
        return bounds
    cells = table.text("hours")[is_filled(table, "hours")]
    parsed = {cell: parse_spans(cell) for cell in cells.unique()}
    is_unreadable = cells.isin([cell for cell, spans in parsed.items() if not spans])
    table.flag(is_unreadable, "hours", f"These are not hours such as 08:00-12:00, so {outcome}.")
    found = cells[~is_unreadable].astype(object).map(parsed).explode()
    spans = pd.DataFrame(found.tolist(), found.index, list(Span._fields))
    both = pd.concat([bounds.drop(spans.index), spans]).sort_index(kind="stable")
    return both.astype({"opens": float, "closes": float})


def read_one_span(table: Table, outcome: str) -> pd.DataFrame:
    """`opens` and `closes` for each row of a table that can have only one span: of several, the longest."""
    spans = read_spans(table, outcome)
    if spans.index.has_duplicates:
        spans = spans.iloc[(spans["opens"] - spans["closes"]).argsort(kind="stable")]
        is_extra = spans.index.duplicated()
        message = "Only a dealer can have several spans of hours, so the plan uses the longest of these."
        table.flag(pd.Series(True, spans.index[is_extra].unique()), "hours", message)
        spans = spans[~is_extra].sort_index()
    return spans[["opens", "closes"]]


def past_midnight(hours: pd.DataFrame) -> pd.DataFrame:
    """With a closing time that is before the opening time put on the next day."""
    return hours.assign(closes=hours["closes"].mask(hours["closes"] < hours["opens"], hours["closes"] + DAY))


def parse_spans(cell: str) -> list[Span]:
    """Empty unless all of the text is understood."""
    text = re.sub(rf"[^\d,;]*\b{CLOSED}\b", "", plain(cell[:_LONGEST]))
    if re.fullmatch(_ALWAYS, text):
        return [Span(None, 0, DAY)]
    *parts, rest = _SPAN.split(text)
    prefixes = [part.strip(" ,;:|") for part in parts[::3]]
    named = parse_days(prefix for prefix in prefixes if not re.fullmatch(_JOINER, prefix))
    if rest.strip(" .,;") or len(cell) > _LONGEST or not all(is_whole for _, is_whole in named.values()):
        return []
    spans, days = [], None
    for prefix, start, end in zip(prefixes, parts[1::3], parts[2::3], strict=True):
        if prefix in named:
            days = format_days([day] for found in named[prefix][0] for day in found)
        spans.append(Span(days, *_bounds(start, end)))
    return [] if any(isnan(span.opens + span.closes) for span in spans) else spans


def _bounds(start: str, end: str) -> tuple[float, float]:
    opens, closes = (clock_minutes(re.sub(r"^(\d\d)(\d\d)$", r"\1:\2", time)) for time in (start, end))
    if end.endswith(("pm", "p.m.")) and "m" not in start and opens + DAY / 2 < closes:  # 2-5pm
        opens += DAY / 2
    if closes <= opens:  # 9-5 ends in the afternoon, and 22-6 in the morning
        closes += DAY / 2 if opens <= DAY / 2 and re.fullmatch(r"[1-9]([:.]\d\d)?", end) else DAY
    return (opens, closes) if opens < min(closes, DAY) and closes <= 2 * DAY else (float("nan"),) * 2
