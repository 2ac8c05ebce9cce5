"""Make Ctrl-C end the command soon, even while a thread is compiling or waiting for a server."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

GRACE_SECONDS = 4
"""For telling Prefect how the run ended. Leaving abruptly after that is safe: every write is atomic."""


def _leave() -> None:
    if os.isatty(2):
        os.write(2, b"\x1b[?25h\n")  # The progress bars have hidden the cursor.
    os._exit(130)


def _interrupt(*_: object) -> None:
    deadline = threading.Timer(GRACE_SECONDS, _leave)
    deadline.daemon = True
    deadline.start()
    raise KeyboardInterrupt


@contextmanager
def interruptible() -> Iterator[None]:
    if signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, _interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
