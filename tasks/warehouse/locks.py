"""Keep `prune` from deleting what another command is using. The system frees a dead process's locks."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

_alone_in: ContextVar[Path | None] = ContextVar("alone_in", default=None)


@contextmanager
def sharing(folder: Path) -> Iterator[None]:
    """Any number may share a warehouse or a run's folder, and nothing in it is pruned meanwhile."""
    with ExitStack() as cleanup:
        if _alone_in.get() != folder:
            with suppress(FileNotFoundError):
                lock(folder, cleanup, shared=True, waiting=True)
        yield


@contextmanager
def alone(folder: Path) -> Iterator[None]:
    """Waits until nobody shares the folder."""
    with ExitStack() as cleanup:
        lock(folder, cleanup, waiting=True)
        cleanup.callback(_alone_in.reset, _alone_in.set(folder))
        yield


def lock(folder: Path, cleanup: ExitStack, *, shared: bool = False, waiting: bool = False) -> bool:
    """Lock until `cleanup` closes. False if there are no locks here; `BlockingIOError` if another has it."""
    if sys.platform == "win32":
        return False
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    cleanup.callback(os.close, descriptor)
    try:
        fcntl.flock(
            descriptor, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | (0 if waiting else fcntl.LOCK_NB)
        )
    except BlockingIOError:
        raise
    except OSError:
        return False
    return True
