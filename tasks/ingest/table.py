"""An input table while it is being read: its cells, where they came from, and what was noticed."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa

from tasks.common.errors import InputError
from tasks.common.wording import counted, quoted
from tasks.ingest.inputs import Reading
from tasks.ingest.names import GEOMETRY_X, GEOMETRY_Y
from tasks.ingest.sources.finding import setting_name
from tasks.settings.tables import FileSettings, OrderSettings, TableSettings

NO_ROW = -1  # the index of a problem that is about no one row
# The columns that a wide table or a square matrix has no header for.
_STACKED = {"date": "the headers", **dict.fromkeys(["quantity", "distance", "duration"], "the cells")}


@dataclass(frozen=True)
class Suspect:
    """A column that is not read, but looks like a rule."""

    kind: str
    """The name under which `columns` reads it or sets it aside."""
    header: str
    cells: pd.Series
    """By row number."""
    feature: str | None
    """Under which it would be read."""


@dataclass(frozen=True)
class Source:
    """One of a table's files."""

    file_name: str
    sheet: str
    headers: dict[str, str]
    """Our column names to the file's."""
    all_headers: list[str]
    delimiter: str | None
    crs: str | None
    suspects: list[Suspect] = field(default_factory=list)


@dataclass
class Table:
    name: str
    settings: FileSettings
    sources: list[Source]
    rows: pd.DataFrame
    """Trimmed text under our column names, `""` if empty, and beside it:

    - `source`, an index into `sources`, and `row_number`;
    - `label`, the row's first cell, which is where a totals row says what it is;
    - `signs`, if unread columns have any of a totals row;
    - `NAME.stored`, the cells of a column that the file holds as numbers;
    - `heading`, where cells from many columns were put into one, the header above each.

    A row keeps its index when others are dropped.
    """
    guesses: list[str] = field(default_factory=list)
    problems: list[pd.DataFrame] = field(default_factory=list)
    """Indexed as the rows that they are about."""

    @property
    def order_settings(self) -> OrderSettings:
        assert isinstance(self.settings, OrderSettings)
        return self.settings

    def has(self, column: str) -> bool:
        return column in self.rows

    def text(self, column: str) -> pd.Series:
        if self.has(column):
            return self.rows[column]
        return pd.Series(pa.repeat(pa.scalar("", pa.large_string()), len(self.rows)), self.rows.index, "str")

    def stored(self, column: str) -> pd.Series:
        name = f"{column}.stored"
        return self.rows[name] if self.has(name) else pd.Series(np.nan, self.rows.index)

    def header(self, column: str) -> str:
        """What the first file that has the column calls it."""
        return next((source.headers[column] for source in self.sources if column in source.headers), column)

    def cells_name(self, column: str) -> str:
        """The column's cells, for a sentence."""
        if self._is_stacked(column):
            return _STACKED[column]
        return quoted(self.header(column))

    def _is_stacked(self, column: str) -> bool:
        return self.has("heading") and column in _STACKED and column not in self.sources[0].headers

    def setting(self, key: str) -> str:
        return setting_name(self.name, key)

    @property
    def title(self) -> str:
        """The table's files, for a message."""
        more = f" and {counted(len(self.sources) - 1, 'more file')}" if len(self.sources) > 1 else ""
        return self.sources[0].file_name + more

    def guess(self, sentence: str | None) -> None:
        if sentence and sentence not in self.guesses:
            self.guesses.append(sentence)

    def flag(self, where: pd.Series, column: str, message: str) -> None:
        """List a problem for the column's cell in each of these rows. `where` may cover only some rows."""
        if not where.any():
            return
        rows = self.rows.loc[where.index[where]]
        headers = pd.Series([source.headers.get(column, column) for source in self.sources])
        names = headers.take(rows["source"]).set_axis(rows.index)
        if self._is_stacked(column):
            names = rows["heading"].fillna(names)
        self._add_problems(rows, names, rows.get(column, ""), message)

    def flag_unread(self, cells: pd.Series, header: str, message: str) -> None:
        """List a problem for each of these cells, which are from a column that is none of ours."""
        if len(cells):
            self._add_problems(self.rows.loc[cells.index], header, cells, message)

    def flag_column(self, source: int, row_number: int | None, header: str, cell: str, message: str) -> None:
        """List a problem of a whole column, and so of every week."""
        rows = pd.DataFrame({"source": [source], "row_number": pd.array([row_number], "Int64")}, [NO_ROW])
        self._add_problems(rows, header, cell, message)

    def _add_problems(
        self, rows: pd.DataFrame, headers: str | pd.Series, cells: str | pd.Series, message: str
    ) -> None:
        problems = {
            "file_name": pd.Series([source.file_name for source in self.sources]).take(rows["source"]).array,
            "row_number": rows["row_number"],
            "column_name": headers,
            "cell_value": cells,
            "message": message,
        }
        self.problems.append(pd.DataFrame(problems, rows.index))

    def flagged_since(self, count: int) -> list[int]:
        """The rows that have had a problem since there were `count` entries in `problems`."""
        return [label for problems in self.problems[count:] for label in problems.index]

    def drop(self, where: pd.Series) -> None:
        if where.any():
            self.rows = self.rows[~where]

    def skip(self, where: pd.Series, reason: str) -> None:
        """Drop rows that hold no data, and say so. The reason follows the words "3 rows"."""
        self.account_for(where, reason)
        self.drop(where)

    def account_for(self, where: pd.Series, reason: str, noun: str = "row") -> None:
        if where.any():
            places = self.rows.loc[where, ["source", "row_number"]]
            count = len(places.drop_duplicates() if noun == "row" and self.has("heading") else places)
            first = f"{'first ' if count > 1 else ''}at {self.place(where)}"
            self.guess(f"Left out {counted(count, noun)} {reason} ({first}).")

    def place(self, where: pd.Series) -> str:
        """The file and number of the first of these rows."""
        row = self.rows.loc[where.idxmax()]
        return f"{self.sources[row['source']].file_name}, row {row['row_number']}"

    def refusal(self, where: pd.Series, column: str, complaint: str) -> InputError:
        """An error about the column's cell in the first of these rows."""
        row = self.rows.loc[where.idxmax()]
        header = self.sources[row["source"]].headers.get(column, column)
        header = row["heading"] if self._is_stacked(column) else header
        return InputError(f"{self.place(where)}, column {quoted(header)}: {quoted(row[column])} {complaint}")

    def reading(self) -> Reading:
        columns = {name: self.header(name) for source in self.sources for name in source.headers}
        # A square's corner has no header, and geometry has none that the user gave it.
        columns = {name: text for name, text in columns.items() if text not in ("", GEOMETRY_X, GEOMETRY_Y)}
        return Reading(
            table=self.name,
            files=tuple(source.file_name for source in self.sources),
            sheet=self.sources[0].sheet or None,
            row_count=len(self.rows),
            columns=columns,
            guesses=tuple(self.guesses),
        )


Load = Callable[[str, TableSettings], Table]
"""Reads a table of the project, by its name and settings."""
