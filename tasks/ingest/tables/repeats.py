"""Merge the rows that have the same id, so that the result does not depend on their order."""

import pandas as pd

from tasks.common.weekdays import day_sets, format_days
from tasks.common.wording import counted
from tasks.ingest.table import Table

# Of values that disagree, the one that promises least is used.
_CAUTIOUS = {
    **dict.fromkeys(["capacity", "volume", "count", "max_duration_min"], ("min", "smallest")),
    **dict.fromkeys(["service_min", "unit_load", "unit_volume"], ("max", "largest")),
    **dict.fromkeys(["fixed_cost", "cost_per_km", "cost_per_hour"], ("max", "largest")),
    **dict.fromkeys(["cost_per_night", "cost_per_day", "cost_per_week"], ("max", "largest")),
    **dict.fromkeys(["visits", "carrier_cost"], ("max", "largest")),
    **dict.fromkeys(["name", "depot_id", "vehicle_type", "family"], ("min", "first in the alphabet")),
    "opens": ("max", "latest"),
    "closes": ("min", "earliest"),
}
_SAME_PLACE_DEGREES = 0.0005  # about 50 m


def merge_repeats(table: Table, frame: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """One row for each key, under the index of its first. Where the rows disagree, each is listed."""
    is_repeated = frame.duplicated(keys, keep=False)
    if not is_repeated.any():
        return frame
    merged = frame[is_repeated].copy()
    groups = frame[is_repeated].groupby(keys, dropna=False)
    for column in frame.columns.intersection(list(_CAUTIOUS)).difference(keys):
        rule, word = _CAUTIOUS[column]
        message = f"The rows with this {keys[0]} disagree here. The plan uses the {word}; delete the others."
        table.flag((groups[column].transform("nunique") > 1), column, message)
        merged[column] = groups[column].transform(rule)
    if "days" in frame:
        merged["days"] = groups["days"].transform(_any_of)
    if "lat" in frame:
        low, high = (groups[["lat", "lon"]].transform(rule) for rule in ("min", "max"))
        is_apart = (high - low).max(axis="columns") > _SAME_PLACE_DEGREES
        message = (
            f"The rows with this {keys[0]} give different locations, so none is used. Delete the wrong one."
        )
        table.flag(is_apart, "lat", message)
        merged[["lat", "lon"]] = low.mask(is_apart, axis="index")
    merged = merged.drop_duplicates(keys)
    table.guess(
        f"Merged {counted(is_repeated.sum() - len(merged), 'repeated row')} into others with the same id."
    )
    return pd.concat([frame[~is_repeated], merged])


def _any_of(texts: pd.Series) -> str | None:
    return format_days(days for text in texts.dropna() for days in day_sets(text)) or None
