"""The setting `keep`: only the rows with some values, or all but those."""

from tasks.common.errors import InputError
from tasks.common.wording import listed, quoted
from tasks.ingest.formats.grid import Grid, cell_text
from tasks.ingest.ids import loose_key
from tasks.ingest.layout.body import cells_of
from tasks.ingest.layout.header import Header, find_column
from tasks.ingest.table import Table
from tasks.ingest.values.distinct import per_distinct
from tasks.settings.tables import TableSettings


def keep_rows(table: Table, grid: Grid, header: Header, settings: TableSettings) -> None:
    for column, choice in settings.keep.items():
        position = find_column(header.cells, column)
        position = header.positions.get(column) if position is None else position
        if position is None:
            raise InputError(
                f"{table.title} has no column {quoted(column)}, which {table.setting('keep')} names. "
                f"Its columns are: {listed(filter(None, header.cells), most=40)}."
            )
        is_all_but = isinstance(choice, dict)
        values = choice["not"] if isinstance(choice, dict) else choice
        cells = cells_of(table, grid, position)
        keys = per_distinct(cells, lambda distinct: distinct.map(loose_key))
        is_kept = keys.isin([loose_key(cell_text(value)) for value in values]) != is_all_but
        # A project may well have no bans, and one file of many no row that is wanted.
        if len(cells) and not is_kept.any() and table.name != "bans" and settings.is_one_piece:
            how = (
                f"always {listed(values)}"
                if is_all_but
                else f"never {listed(values)}, but {listed(sorted(cells.unique()))}"
            )
            raise InputError(
                f"{table.setting('keep')} leaves no row of {table.title}: {quoted(column)} is {how}."
            )
        table.skip(~is_kept, f"by {table.setting('keep')} on {quoted(column)}")
