"""Reach a SQL database by its SQLAlchemy URL, and put its faults in our words."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa

from tasks.common.addresses import expanded_url, shown
from tasks.common.errors import InputError, PassingError
from tasks.common.scrubbing import cause_of

CONNECT_SECONDS = 20

_TAKE_A_TIMEOUT = ("psycopg", "psycopg2", "pymysql", "mysqldb")
_LASTING_REFUSAL = re.compile(
    r"(?i)authentication failed|no password|access denied|login failed|does not exist|unknown database|"
    r"pg_hba|invalid connection option|unable to open"
)
_PASSING_FAULT = re.compile(r"(?i)is locked|deadlock|timeout|could not serialize|conflict with recovery")


class Database:
    """Making one checks the URL and the driver, and asks no server."""

    def __init__(self, url: str, setting: str) -> None:
        self.setting, self.title = setting, shown(url)
        whole = re.sub(r"^postgres(?=[:+])", "postgresql", expanded_url(url, setting))
        try:
            self.engine = _engine(sa.make_url(whole))
        except ImportError as error:
            is_ours = (error.name or "psycopg") == "psycopg" and whole.startswith("postgresql")
            remedy = 'Install the extra `postgres`: pip install ".[postgres]"' if is_ours else "Install it"
            raise InputError(
                f"{setting} needs a driver that is missing ({cause_of(error)}). {remedy}."
            ) from None
        except sa.exc.NoSuchModuleError:
            raise InputError(
                f"{setting} names {whole.partition(':')[0]}, which SQLAlchemy does not know. "
                "Check the spelling, or install that dialect."
            ) from None
        except (sa.exc.ArgumentError, ValueError, TypeError):
            raise InputError(
                f'{setting} should be a SQLAlchemy URL, such as "postgresql://user:${{PASSWORD}}@host/database".'
            ) from None

    @property
    def file(self) -> Path | None:
        """Where a SQLite database is."""
        url = self.engine.url
        is_file = url.get_backend_name() == "sqlite" and "uri" not in url.query
        return Path(url.database) if is_file and url.database else None

    @contextmanager
    def connect(self) -> Iterator[sa.Connection]:
        """What is not committed inside is rolled back."""
        try:
            connection = self.engine.connect()
        except (sa.exc.SQLAlchemyError, ValueError, TypeError) as error:
            kind = InputError if _LASTING_REFUSAL.search(_cause(error)) else PassingError
            raise kind(self._fault("cannot be reached", error)) from None
        try:
            with connection:
                yield connection
        except (sa.exc.SQLAlchemyError, self.engine.dialect.loaded_dbapi.Error) as error:
            if self._is_passing(error):
                raise PassingError(self._fault("broke off", error)) from None
            raise InputError(self._fault("refused a statement", error)) from None

    def _is_passing(self, error: Exception) -> bool:
        """SQLite calls even a misspelt table an operational error."""
        is_operational = type(getattr(error, "orig", error)).__name__ == "OperationalError"
        return bool(
            getattr(error, "connection_invalidated", False)
            or _PASSING_FAULT.search(_cause(error))
            or (is_operational and self.engine.name == "postgresql")
        )

    def _fault(self, what: str, error: Exception) -> str:
        return f"The database {self.title} ({self.setting}) {what}: {_cause(error)}."


def _engine(url: sa.URL) -> sa.Engine:
    if "@" in (url.host or ""):
        raise ValueError("the rest of a password would be taken for the host")
    is_endless = url.get_driver_name() in _TAKE_A_TIMEOUT and "connect_timeout" not in url.query
    options = {"connect_timeout": CONNECT_SECONDS} if is_endless else {}
    return sa.create_engine(url, poolclass=sa.NullPool, connect_args=options, hide_parameters=True)


def _cause(error: Exception) -> str:
    return cause_of(getattr(error, "orig", None) or error)
