"""Time whole commands, as a user waits for them."""

import sys
from pathlib import Path

from benchmarks.process import Measured, measure

MILKRUN = Path(sys.executable).with_name("milkrun")

_EMPTY_FLOW = "from prefect import flow; flow(lambda: None, name='empty')()"
_QUIET = ("PREFECT_SERVER_ANALYTICS_ENABLED=false", "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS=120")


def timed(*command: object, repeats: int = 1) -> Measured:
    """The quickest of several runs."""
    runs = [measure(command) for _ in range(repeats)]
    if failed := [run for run in runs if run.status]:
        raise SystemExit(failed[0].output)
    return min(runs, key=lambda run: run.wall_s)


def prefect_start_s() -> float:
    """What a flow that does nothing takes, with none of milkrun's code."""
    return timed("env", *_QUIET, sys.executable, "-c", _EMPTY_FLOW, repeats=2).wall_s
