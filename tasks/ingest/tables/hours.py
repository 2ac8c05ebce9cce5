"""Dealers' opening hours, where one `opens` and `closes` cannot hold them."""

import pandas as pd

from tasks.common.errors import InputError
from tasks.common.spelling import plain
from tasks.common.weekdays import day_sets, format_days
from tasks.common.wording import counted
from tasks.ingest.table import Table
from tasks.ingest.values.references import read_references
from tasks.ingest.values.spans import CLOSED, past_midnight, read_spans
from tasks.ingest.values.times import DAY
from tasks.ingest.values.weekdays import read_days

_BOUNDS = ["opens", "closes"]
_LEFT_OUT = "the row is left out"


def read_hours_table(table: Table, dealer_ids: pd.Series) -> pd.DataFrame:
    columns = [column for column in (*_BOUNDS, "hours") if table.has(column)]
    if not columns:
        raise InputError(
            f"{table.title} has no column for opens or closes. "
            'Say which they are with hours.columns = { opens = "HEADER", closes = "HEADER" }.'
        )
    is_closed = table.rows[columns].map(plain).astype("str").apply(lambda cells: cells.str.fullmatch(CLOSED))
    table.skip(is_closed.any(axis="columns"), "that say the dealer is closed")
    dealers = read_references(table, "dealer_id", dealer_ids)
    table.flag(~dealers["is_known"], "dealer_id", f"There is no such dealer, so {_LEFT_OUT}.")
    days = read_days(table, "days", "these hours hold on every day")
    earlier = len(table.problems)
    spans = past_midnight(read_spans(table, _LEFT_OUT)).drop(table.flagged_since(earlier))
    is_blank = spans[_BOUNDS].isna().all(axis="columns")
    table.account_for(is_blank[is_blank], "with no hours")
    spans = spans[~is_blank].join(dealers)
    return _as_hours(spans[spans["is_known"]].rename(columns={"id": "dealer_id"}), days)


def split_hours(table: Table, sites: pd.DataFrame, spans: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The sites with their `opens` and `closes`, and rows of hours for those that need more.

    They do if they have several spans in a cell, or rows whose hours do not meet or are for different days.
    """
    if spans.index.is_unique and sites["dealer_id"].is_unique and spans["days"].isna().all():
        return sites.join(spans[_BOUNDS]), pd.DataFrame(columns=["dealer_id"])
    spans = spans.join(sites[["dealer_id"]].assign(row_days=sites["days"]))
    is_bounded = spans[_BOUNDS].notna().any(axis="columns") & ~(spans["closes"] < spans["opens"])
    groups = spans[is_bounded].groupby("dealer_id")
    differs = groups[_BOUNDS].nunique().max(axis="columns") > 1
    is_apart = (groups["opens"].max() >= groups["closes"].min()) | (groups["row_days"].nunique() > 1)
    in_one_cell = spans["dealer_id"][spans.index.duplicated() | spans["days"].notna()]
    ids = {*differs.index[differs & is_apart], *in_one_cell}
    if ids:
        table.guess(f"Took {counted(len(ids), 'site')} to be open in each of several spans of hours.")
    is_listed = spans["dealer_id"].isin(ids)
    return sites.join(spans.loc[~is_listed, _BOUNDS]), _as_hours(spans[is_listed & is_bounded], sites["days"])


def _as_hours(spans: pd.DataFrame, row_days: pd.Series) -> pd.DataFrame:
    def each_day(text: str) -> str:
        return format_days([day] for days in day_sets(text) for day in days)

    days = spans["days"].where(spans["days"].notna(), row_days.reindex(spans.index).to_numpy())
    hours = spans[["dealer_id", *_BOUNDS]].assign(days=days.map(each_day, na_action="ignore").to_numpy())
    return hours.fillna({"opens": 0, "closes": DAY}).drop_duplicates()
