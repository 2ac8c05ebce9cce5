"""Run a command by itself, and measure it. For Linux and macOS; only Linux can pin it to cores."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


class Measured(NamedTuple):
    status: int
    output: str
    wall_s: float
    peak_mb: float
    """The most that the process, or any one child of it, held at once."""


def measure(command: Sequence[object], *, cores: int | None = None, timeout_s: float = 86_400) -> Measured:
    """It runs on the first `cores` of those that this process may use."""

    def pin() -> None:
        if cores and hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])

    with tempfile.TemporaryFile("w+") as output:
        started = perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            stdout=output,
            stderr=output,
            cwd=Path(__file__).parents[1],
            preexec_fn=pin,
            process_group=0,
        )
        alarm = threading.Timer(timeout_s, os.killpg, (process.pid, signal.SIGKILL))
        alarm.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGKILL)
            raise
        finally:
            alarm.cancel()
        wall_s, process.returncode = perf_counter() - started, os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Measured(process.returncode, output.read(), wall_s, usage.ru_maxrss * _MAXRSS_BYTES / 1e6)
