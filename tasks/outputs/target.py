"""Writing a file that the user named: whole or not at all, and with a plain error if it cannot be."""

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tasks.common.errors import InputError


def check_writable(out: Path, extensions: Collection[str]) -> None:
    """Refuse, before any work is done, another extension or a place where no file can be made."""
    if out.suffix.lower() not in extensions:
        found = f"ends in {out.suffix}" if out.suffix else "has no extension"
        raise InputError(f"Cannot write {out}: it {found}. Use one of {', '.join(extensions)}.")
    with _explaining(out):
        if out.exists() and not out.is_file():
            raise InputError(f"Cannot write {out}: it is {'a folder' if out.is_dir() else 'not a file'}.")
        folder = next(parent for parent in out.absolute().parents if parent.exists())
        if not folder.is_dir():
            raise InputError(f"Cannot write {out}: {folder} is not a folder.")
        if not os.access(folder, os.W_OK):
            raise InputError(f"Cannot write {out}: {folder} is read-only.")


@contextmanager
def replacing(out: Path) -> Iterator[Path]:
    """A draft to write, with the same extension, which takes the place of `out` if no error follows."""
    with _explaining(out):
        target = out.resolve()  # a link stays a link
        target.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".milkrun-", dir=target.parent) as folder:
            draft = Path(folder, f"draft{out.suffix.lower()}")
            yield draft
            draft.replace(target)


@contextmanager
def _explaining(out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        advice = " If another program has it open, close it." if isinstance(error, PermissionError) else ""
        raise InputError(f"Cannot write {out}: {error.strerror or error}.{advice}") from None
