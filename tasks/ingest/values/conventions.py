"""Decide between two ways to read a column, such as day first and month first, by what its cells allow."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tasks.ingest.table import Table

_CLEAR_LEAD = 10  # with this many cells for each one against, those against are taken for typing errors


@dataclass(frozen=True)
class Question:
    ways: tuple[str, str]
    """Each ends the sentence "The column was read ..."."""
    setting: str
    values: tuple[str, str]
    """The setting's value for each way."""
    is_usual: tuple[bool, bool] = (False, False)
    """Whether a way goes without saying when the cells leave no doubt."""


def tally(table: Table, first: pd.Series, second: pd.Series) -> np.ndarray:
    """For each file, how many cells can be read only the first way, and how many only the second."""
    sides = (first.notna() & second.isna(), first.isna() & second.notna())
    sources = table.rows["source"].to_numpy()
    return np.stack([np.bincount(sources[side], minlength=len(table.sources)) for side in sides], axis=1)


def clear_winner(votes: np.ndarray) -> int | None:
    return int(votes.argmax()) if votes.max() >= max(_CLEAR_LEAD * votes.min(), 1) else None


def settle(
    table: Table,
    column: str,
    readings: tuple[pd.Series, pd.Series],
    question: Question,
    hint: Callable[[int], int | None],
) -> pd.Series:
    """The column read one way throughout each file.

    A file's own cells decide, else those of the table's other files, else `hint(file)`. If nothing does and
    it matters, the user must.
    """
    first, second = readings
    if first.equals(second):
        return first
    votes, setting = tally(table, first, second), table.setting(question.setting)
    is_open = first.notna() & second.notna() & (first != second)
    sources = table.rows["source"]
    open_counts = np.bincount(sources[is_open], minlength=len(votes))
    ways = votes.argmax(axis=1)
    for source in np.flatnonzero(open_counts + votes.sum(axis=1)):
        way = clear_winner(votes[source]) if open_counts[source] else int(ways[source])
        if not votes[source].any():
            way = clear_winner(votes.sum(axis=0))
            way = hint(int(source)) if way is None else way
        if way is None:
            options = " or ".join(question.values)
            complaint = (
                f"can be read {question.ways[0]} or {question.ways[1]}, and no other cell settles it. "
                f"Set {setting} to {options}."
            )
            raise table.refusal(is_open & (sources == source), column, complaint)
        ways[source] = way
        if not (question.is_usual[way] and votes[source].any()):
            table.guess(f"Read {table.cells_name(column)} {question.ways[way]}; see {setting}.")
    return first.mask(ways[sources] == 1, second) if ways.any() else first
