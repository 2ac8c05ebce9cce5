"""Let a solve on a Dask worker notice that nobody waits for it any more. Dask cannot stop a thread."""

import sys
from collections.abc import Callable


def watch_dask_task() -> Callable[[], bool]:
    """Call it on the task's own thread. What it returns says, on any thread, whether the task is given up.

    The scheduler cancels a task when its client does, and when that client is gone, even by `kill -9`.
    """
    if "distributed" not in sys.modules:
        return lambda: False
    from distributed import Status, get_worker

    try:
        worker = get_worker()
    except ValueError:
        return lambda: False
    task = worker.state.tasks[worker.get_current_task()]
    return lambda: task.state == "cancelled" or worker.status in (Status.closing, Status.closed)
