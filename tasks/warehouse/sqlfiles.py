"""Reading the files of `sql/`, and the DuckDB sessions that run them."""

from functools import cache

import duckdb

from tasks.common.bundled_files import SQL_FOLDER


@cache
def read_sql(name: str) -> str:
    """The text of a file, named like `views/routes`."""
    return (SQL_FOLDER / f"{name}.sql").read_text(encoding="utf-8")


def literal(text: str) -> str:
    """Text as a SQL literal, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"


def new_session() -> duckdb.DuckDBPyConnection:
    """An empty database in memory that downloads nothing and takes no Python variable for a table."""
    session = duckdb.connect(config={"autoinstall_known_extensions": False})
    session.execute("set python_enable_replacements = false; set enable_progress_bar = false")
    return session
