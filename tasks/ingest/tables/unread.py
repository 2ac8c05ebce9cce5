"""List the unread columns that look like rules, unless the rest of the project shows that they are none."""

import pandas as pd

from tasks.common.wording import quoted
from tasks.ingest.ids import match_ids
from tasks.ingest.table import Suspect, Table
from tasks.ingest.values.numbers import NO_ID, parse_both_ways
from tasks.ingest.values.words import is_cancelled, is_no, is_yes, unwanted_among

_ELSEWHERE_DEGREES = 0.005  # about 500 m
_SWITCHES = {"timetable": "a [timetable]", "carrier": "a [carrier]", "returns": "plan.returns"}
_MOST_VALUES = 5


def flag_unread_rules(tables: dict[str, Table], dealers: pd.DataFrame) -> None:
    sources = [source for table in tables.values() for source in table.sources]
    read = {(source.file_name, source.sheet, cell) for source in sources for cell in source.headers.values()}
    has_unit_loads = "products" in tables and tables["products"].has("unit_load")
    for table in tables.values():
        for number, source in enumerate(table.sources):
            for suspect in source.suspects:
                is_read_elsewhere = (source.file_name, source.sheet, suspect.header) in read
                if not is_read_elsewhere and not (suspect.kind in ("weight", "unit") and has_unit_loads):
                    _flag(table, number, suspect, dealers)


def _flag(table: Table, source: int, suspect: Suspect, dealers: pd.DataFrame) -> None:
    rows = table.rows[table.rows["source"] == source].drop_duplicates("row_number")
    cells = suspect.cells.loc[rows["row_number"]].set_axis(rows.index)
    cells = cells[~cells.isin(NO_ID)]
    aside = f'set {table.setting("columns")}.{suspect.kind} = ""'
    if suspect.kind == "status":
        _flag_cancelled(table, suspect.header, cells, aside)
    elif suspect.kind in ("lat", "lon", "address"):
        message = (
            "This column is not read, so the order goes to its dealer's place, which may be another. "
            f"Give each place its own row and id in [dealers] or [customers], or {aside}."
        )
        table.flag_unread(
            cells[_is_elsewhere(suspect.kind, cells, rows["dealer_id"], dealers)], suspect.header, message
        )
    elif len(cells):
        ours = "quantity" if suspect.kind == "weight" else suspect.kind
        switch = f", or set {_SWITCHES[suspect.feature]}" if suspect.feature in _SWITCHES else ""
        if ours == "quantity":
            effect = f"trucks are filled by {table.cells_name('quantity')}. If their capacity is in this,"
            aside = aside if suspect.kind == "weight" else f"name {table.cells_name('quantity')} there"
        elif ours == "unit":
            effect = "quantities in several units are added up as one. If it holds their units,"
        elif ours == "date":
            effect, aside = "orders are planned by 'date'. If this is their day,", "name 'date' there"
        else:
            effect = "the plan may break the rule that it holds. To have it read,"
        message = (
            f"This column is not read, so {effect} name it with {table.setting('columns')}.{ours}{switch}. "
            f"If not, {aside}."
        )
        table.flag_column(
            source, int(rows["row_number"][cells.index[0]]), suspect.header, cells.iloc[0], message
        )


def _flag_cancelled(table: Table, header: str, cells: pd.Series, aside: str) -> None:
    is_off = cells.isin(unwanted_among(cells.unique()))
    if is_cancelled(header):
        is_off |= ~is_no(cells) & (cells != "0")
    elif (is_yes(cells) | is_no(cells) | cells.isin(["0", "1"])).all():
        is_off |= is_no(cells) | (cells == "0")
    values = ", ".join(map(quoted, sorted(cells[is_off].unique())[:_MOST_VALUES]))
    message = (
        "This column is not read, so the row is planned like any other. To leave such rows out, set "
        f"{table.setting('keep')} = {{ {quoted(header)} = {{ not = [{values}] }} }}. To plan them, {aside}."
    )
    table.flag_unread(cells[is_off], header, message)


def _is_elsewhere(kind: str, cells: pd.Series, named: pd.Series, dealers: pd.DataFrame) -> pd.Series:
    """A coordinate that is not the dealer's, or the first address that differs from the dealer's others."""
    named = named.loc[cells.index]
    if kind == "address":
        pairs = pd.DataFrame(
            {"dealer": named, "address": cells.str.lower().str.replace(r"\W", "", regex=True)}
        )
        return pairs["dealer"].duplicated() & ~pairs.duplicated()
    ids = named.map(match_ids(named.unique(), dealers["dealer_id"]))
    theirs = ids.map(dealers.set_index("dealer_id")[kind]).astype(float)
    degrees = parse_both_ways(cells.str.replace(",", "."))["."]
    return ((degrees - theirs).abs() > _ELSEWHERE_DEGREES) & (degrees.abs() <= 180) & (degrees != 0)
