"""Writing out of sight: a private folder per writer, from which finished work is renamed into place."""

import errno
import os
import shutil
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from tasks.common.errors import WarehouseError
from tasks.warehouse.locks import lock

STAGING = ".milkrun-staging"

# Where folders cannot be locked, only age tells a dead writer's folder from a live one's.
ABANDONED_AFTER_SECONDS = 24 * 3600


@contextmanager
def stage(warehouse: Path) -> Iterator[Path]:
    """A new folder that stays locked while it is in use and is gone afterwards."""
    try:
        with ExitStack() as cleanup:
            folder = _new_locked_folder(warehouse / STAGING, cleanup)
            cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
            yield folder
    except OSError as error:
        raise WarehouseError(
            f"Cannot write to the warehouse {warehouse}: {error.strerror or error}. "
            "What it held before is unharmed. Check its disk's free space and its permissions, and try again."
        ) from error


def sweep(warehouse: Path) -> None:
    """Delete what dead writers left. The system frees a lock when its process ends, however it ends."""
    for folder in (warehouse / STAGING).glob("*"):
        with suppress(OSError), ExitStack() as cleanup:
            is_locked_by_us = lock(folder, cleanup)
            if is_locked_by_us or time.time() - folder.stat().st_mtime > ABANDONED_AFTER_SECONDS:
                shutil.rmtree(folder)


def write_synced(path: Path, content: bytes | memoryview) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def sync_folder(folder: Path) -> None:
    """Make the folder's list of names outlast a power cut. Windows and some network shares cannot."""
    if sys.platform == "win32":
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):
            raise
    finally:
        os.close(descriptor)


def put_file(staged: Path, target: Path, content: bytes | memoryview) -> None:
    """Write a file so that a reader finds all of it or none."""
    write_synced(staged / target.name, content)
    target.parent.mkdir(parents=True, exist_ok=True)
    (staged / target.name).replace(target)
    sync_folder(target.parent)


def _new_locked_folder(parent: Path, cleanup: ExitStack) -> Path:
    while True:
        folder = parent / uuid.uuid4().hex
        folder.mkdir(parents=True)
        # Until it is locked, a sweep may take the folder for a leftover: then make another.
        with suppress(BlockingIOError, FileNotFoundError):
            lock(folder, cleanup)
            if folder.exists():
                return folder
