"""The data dictionary of docs/tables.md, made from the comments in a warehouse's DuckDB file.

Running this module rewrites that part of the page.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

from tasks.warehouse.dictionary import read_view
from tasks.warehouse.store import Warehouse
from tasks.warehouse.views import VIEWS

TABLES_PAGE = Path(__file__).parents[2] / "docs" / "tables.md"

_COLUMNS = """
    select table_name, column_name, lower(data_type), comment from duckdb_columns()
    where schema_name = 'main' and not internal order by column_index
"""


def with_dictionary(page, ask):
    """The page with all from the first view's heading on made afresh. `ask` answers a query with rows."""
    columns = ask(_COLUMNS)
    sections = [
        f"### `{view}`\n\n{read_view(view).grain}\n\n| column | type | meaning |\n| --- | --- | --- |\n"
        + "".join(
            f"| `{name}` | {kind} | {meaning} |\n" for table, name, kind, meaning in columns if table == view
        )
        for view in VIEWS
    ]
    return page.partition(f"### `{VIEWS[0]}`")[0] + "\n".join(sections)


if __name__ == "__main__":
    with TemporaryDirectory() as folder, Warehouse.open(folder, create=True).connect() as session:
        text = with_dictionary(
            TABLES_PAGE.read_text("utf-8"), lambda query: session.execute(query).fetchall()
        )
    TABLES_PAGE.write_text(text, "utf-8")
