"""Find a table's files, wherever they are, and see that they hold still while they are read."""

import time
from collections.abc import Callable
from contextvars import ContextVar
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from typing import Protocol, TypeVar

from tasks.common.errors import InputError, PassingError
from tasks.common.retries import retried
from tasks.ingest.sources.formats import FORMATS
from tasks.ingest.sources.local import find_local, local_state
from tasks.settings.sources import SourceSettings

__all__ = ["FORMATS", "check_source", "find_files", "read_steadily", "setting_name"]

Result = TypeVar("Result")

RETRY_PAUSES_S = (0.5, 2.0)


def setting_name(table: str, key: str) -> str:
    """A table's setting as `--set` spells it."""
    return f"{_section(table)}.{key}"


def check_source(table: str, source: SourceSettings) -> None:
    """Refuse a missing file, driver or variable. Asks no server."""
    if isinstance(source.path, Path):
        find_local(setting_name(table, "path"), source.path)
    else:
        _elsewhere(table, source)


def find_files(table: str, source: SourceSettings) -> dict[str, Path]:
    """By name, the table's files on this machine. What lies elsewhere needs `read_steadily` around it."""
    if not isinstance(source.path, Path):
        return _snapshot.get().fetch(table, source)
    if snapshot := _snapshot.get(None):
        snapshot.watch(setting_name(table, "path"), source.path)
    return find_local(setting_name(table, "path"), source.path)


def read_steadily(read: Callable[[], Result]) -> Result:
    """Call `read`, and again if a file changes under it. What it fetches is deleted afterwards."""
    for pause in (0, *RETRY_PAUSES_S):
        time.sleep(pause)
        with TemporaryDirectory(prefix="milkrun-") as folder:
            snapshot = _Snapshot(folder)
            token = _snapshot.set(snapshot)
            try:
                result = read()
                if not (changed := snapshot.changed()):
                    return result
            except InputError:
                if not (changed := snapshot.changed()):  # Half a file often cannot be read at all.
                    raise
            finally:
                _snapshot.reset(token)
    raise PassingError(f"{changed} keeps changing while it is read. Wait until it has been written.")


class _Elsewhere(Protocol):
    def fetch(self, folder: Path) -> dict[str, Path]: ...


class _Snapshot:
    """The inputs of one reading: a copy of what lies elsewhere, and the state of each file that is here."""

    def __init__(self, folder: str) -> None:
        self._folder = folder
        self._states: dict[tuple[str, Path], object] = {}
        self._copies: dict[str, dict[str, Path]] = {}

    def watch(self, setting: str, path: Path) -> None:
        self._states.setdefault((setting, path), local_state(setting, path))

    def changed(self) -> Path | None:
        return next((key[1] for key, state in self._states.items() if local_state(*key) != state), None)

    def fetch(self, table: str, source: SourceSettings) -> dict[str, Path]:
        """Once, however many tables share the source."""
        key = repr([getattr(source, name) for name in SourceSettings.model_fields])
        if key not in self._copies:
            there, folder = _elsewhere(table, source), Path(mkdtemp(dir=self._folder))
            self._copies[key] = retried(lambda: there.fetch(folder), RETRY_PAUSES_S)
        return self._copies[key]


_snapshot: ContextVar[_Snapshot] = ContextVar("snapshot")


def _elsewhere(table: str, source: SourceSettings) -> _Elsewhere:
    """SQLAlchemy and fsspec are loaded only by a project that uses them."""
    if source.url:
        from tasks.ingest.sources.database import Query

        return Query(_section(table), source)
    from tasks.ingest.sources.remote import Remote

    return Remote(_section(table), str(source.path), source.storage)


def _section(table: str) -> str:
    return f"network.{table}" if table in ("distances", "durations") else table
