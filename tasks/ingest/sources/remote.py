"""Files behind an fsspec URL, copied here to be read."""

import posixpath
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import fsspec

from tasks.common.addresses import expanded_options, expanded_url, shown
from tasks.common.errors import InputError, MilkrunError, PassingError
from tasks.common.scrubbing import cause_of, scrubbed
from tasks.ingest.limits import check_bytes
from tasks.ingest.sources.formats import LEFTOVERS, check_format, companions

_WEB = ("http", "https")
_EXTRAS = {"s3": "s3", "s3a": "s3", "http": "http", "https": "http"}
_VERSION_MARKS = ("size", "ETag", "etag", "generation", "mtime", "LastModified", "last_modified")
_CHUNK_BYTES = 2**23


class Remote:
    """Making one checks the URL and that its file system is installed, and asks no server."""

    def __init__(self, table_setting: str, url: str, storage: dict[str, Any]) -> None:
        self._setting, self._title = f"{table_setting}.path", shown(url)
        self._url = expanded_url(url, self._setting)
        self._options = expanded_options(storage, f"{table_setting}.storage")
        self._is_web = self._url.startswith(_WEB)
        for protocol in re.findall(r"(?:^|::)([\w+.-]+)(?=://|::)", self._url):
            self._check_installed(protocol)

    def fetch(self, folder: Path) -> dict[str, Path]:
        """Copies of the files, by the shortest names that tell them apart."""
        with self._explaining():
            system, pattern = self._open()
            found = self._list(system, pattern)
            copies = {}
            for number, (path, name) in enumerate(self._names(pattern, list(found)).items()):
                check_format(self._setting, name)
                check_bytes(name, found[path][0] or 0)
                copies[name] = folder / f"{number}{posixpath.splitext(name)[1]}"
                _copy(system, path, copies[name], name)
                for theirs, ours in zip(companions(path), companions(str(copies[name])), strict=False):
                    with suppress(FileNotFoundError):
                        _copy(system, theirs, Path(ours), name)
            if not self._is_web and self._list(system, pattern) != found:
                raise PassingError(f"{self._setting}: {self._title} changed while it was read.")
            return copies

    def _open(self) -> tuple[Any, str]:
        """A file system of our own, as one that fsspec has kept would remember its listings."""
        return fsspec.url_to_fs(self._url, **self._options | {"skip_instance_cache": True})

    def _list(self, system: Any, pattern: str) -> dict[str, list[Any]]:
        """Each file's size, and whatever else tells one version of it from the next."""
        if self._is_web and "*" not in pattern.partition("?")[0]:
            return {pattern: [None]}  # A signed address may be good for nothing but one download.
        system.invalidate_cache()
        is_glob = any(mark in pattern for mark in "*?[")
        entries = system.glob(pattern, detail=True) if is_glob else {pattern: system.info(pattern)}
        found = {
            path: [entry.get(mark) for mark in _VERSION_MARKS]
            for path, entry in sorted(entries.items())
            if entry["type"] != "directory" and not posixpath.basename(path).startswith(LEFTOVERS)
        }
        if not found:
            raise FileNotFoundError
        return found

    def _names(self, pattern: str, paths: list[str]) -> dict[str, str]:
        if self._is_web:
            return {path: scrubbed(unquote(posixpath.basename(path.partition("?")[0]))) for path in paths}
        folder = posixpath.dirname(re.split(r"[*?[]", pattern)[0])
        return {path: path.removeprefix(folder).lstrip("/") for path in paths}

    def _check_installed(self, protocol: str) -> None:
        try:
            fsspec.get_filesystem_class(protocol)
        except ValueError:
            raise InputError(
                f"{self._setting}: fsspec knows no file system called {protocol}. "
                "The address of a database goes in url, with a query or a table."
            ) from None
        except ImportError as error:
            extra = _EXTRAS.get(protocol)
            remedy = f'Install the extra `{extra}`: pip install ".[{extra}]"' if extra else cause_of(error)
            raise InputError(f"{self._setting} needs a file system for {protocol}. {remedy}.") from None

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        """Each file system has errors of its own, and they quote the whole URL."""
        try:
            yield
        except MilkrunError:
            raise
        except Exception as error:
            place = f"{self._setting}: {self._title}"
            if isinstance(error, FileNotFoundError):
                raise InputError(
                    f"{self._setting}: there is no file {self._title}. Name one, or several with a glob."
                ) from None
            if _is_lasting(error):
                raise InputError(
                    f"{place} cannot be read: {cause_of(error)}. Check the URL, and the login in storage."
                ) from None
            raise PassingError(f"{place} cannot be reached: {cause_of(error)}.") from None


def _is_lasting(error: Exception) -> bool:
    is_refusal = getattr(error, "status", None) in (400, 401, 403) or "Credentials" in type(error).__name__
    return is_refusal or isinstance(error, PermissionError | TypeError | ValueError)


def _copy(system: Any, path: str, target: Path, name: str) -> None:
    if "http" in system.protocol:  # Opening would first ask for the size, and call any fault a missing file.
        system.get_file(path, str(target), callback=_Limit(name))
        return
    with system.open(path, "rb") as source, target.open("wb") as copy:
        while chunk := source.read(_CHUNK_BYTES):
            copy.write(chunk)
            check_bytes(name, copy.tell())


class _Limit(fsspec.Callback):
    """Ends a download that outgrows the limit."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name

    def call(self, *_: Any, **__: Any) -> None:
        check_bytes(self._name, self.value)
