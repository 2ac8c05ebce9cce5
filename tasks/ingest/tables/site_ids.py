"""Where two columns could be the sites' id, such as `ID` and `Customer`, the orders decide."""

from contextlib import suppress

from tasks.common.errors import InputError
from tasks.common.wording import quoted
from tasks.ingest.header_words import header_key
from tasks.ingest.ids import match_ids
from tasks.ingest.names import LAYOUTS
from tasks.ingest.table import Load, Table
from tasks.settings.tables import TableSettings


def rekeyed_sites(sites: list[Table], orders: Table, load: Load) -> dict[str, Table]:
    """If the orders name none of the sites, the table whose other id column they do name, read by that."""
    rivals = [(table, header) for table in sites for header in _rivals(table)]
    if not rivals:
        return {}
    named = set(orders.text("dealer_id" if orders.has("dealer_id") else "customer_id").unique()) - {""}
    if not named or any(_count_known(named, table) for table in sites):
        return {}
    for table, header in rivals:
        with suppress(InputError):  # one file of several may lack the column
            other = _reloaded(table, header, load)
            if 2 * _count_known(named, other) > len(named):
                other.guess(f"Took {quoted(header)} as {_id_column(table)}, as it is what the orders name.")
                return {table.name: other}
    return {}


def _reloaded(table: Table, id_header: str, load: Load) -> Table:
    columns = table.settings.columns | {_id_column(table): id_header}
    settings = TableSettings.model_validate(dict(table.settings) | {"columns": columns})
    return load(table.name, settings)


def _id_column(table: Table) -> str:
    return f"{table.name.removesuffix('s')}_id"


def _count_known(named: set[str], table: Table) -> int:
    return len(match_ids(named, table.text(_id_column(table)).tolist()))


def _rivals(table: Table) -> list[str]:
    """The other headers that could mean the id. None, if the file or the settings say which it is."""
    column = _id_column(table)
    taken, usual = table.header(column), LAYOUTS[table.name].needed[column]
    if column in table.settings.columns or header_key(taken) == header_key(column):
        return []
    return [cell for cell in table.sources[0].all_headers if cell != taken and header_key(cell) in usual]
