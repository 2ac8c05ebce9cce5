"""The task runner that the settings ask for."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from tasks.common.cores import usable_cores
from tasks.common.errors import InputError, MilkrunError
from tasks.common.progress import listener
from tasks.settings.model import ExecutionSettings

CONNECT_SECONDS = 20
_LOOPBACK = "127.0.0.1:0"


@contextmanager
def open_task_runner(execution: ExecutionSettings) -> Iterator[tuple[TaskRunner[Any], int]]:
    """A started runner, and how many tasks it runs at once."""
    address, workers = execution.address, execution.workers or usable_cores()
    if execution.runner == "threads":
        with ThreadPoolTaskRunner[Any](max_workers=workers) as threads:
            yield threads, workers
        return
    with ExitStack() as stack:
        cluster = stack.enter_context(_dask_runner(address, workers))
        try:
            slots = sum(cluster.client.nthreads().values())
        except OSError as error:
            raise MilkrunError(f"The Dask scheduler at {address} does not answer: {error}") from None
        except ValueError as error:
            raise InputError(f"execution.address should be like tcp://host:8786 ({error}).") from None
        if slots == 0:
            listener().say(f"Waiting for a worker to join the Dask scheduler at {address}.")
        yield cluster, max(slots, workers) if address else workers


def _dask_runner(address: str | None, workers: int) -> Any:
    from prefect_dask import DaskTaskRunner

    if address:
        return DaskTaskRunner(address=address, client_kwargs={"timeout": CONNECT_SECONDS})
    # Worker processes would import the caller's script again, and the kernels release the GIL anyway.
    return DaskTaskRunner(
        cluster_kwargs={
            "processes": False,
            "n_workers": 1,
            "threads_per_worker": workers,
            "memory_limit": None,
            "silence_logs": logging.CRITICAL,
            # Without an address, dashboard or not, both would serve HTTP on every interface.
            "scheduler_kwargs": {"dashboard": False, "dashboard_address": _LOOPBACK},
            "worker_dashboard_address": _LOOPBACK,
        }
    )
