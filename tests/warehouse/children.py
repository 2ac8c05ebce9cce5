"""What the other processes of `test_processes.py` do."""

import os
import resource
import signal
import sys
from contextlib import suppress
from itertools import count
from threading import Timer

import duckdb

from tasks.common.errors import WarehouseError
from tasks.warehouse.store import Warehouse
from tests.warehouse.plans import publish


def _before_disk_steps(path, act):
    """Calls `act(event)` before this process opens, makes, renames or removes anything under `path`."""

    def hook(event, arguments):
        if event in {"open", "os.mkdir", "os.rename", "shutil.rmtree"} and str(path) in str(arguments[0]):
            act(event)

    sys.addaudithook(hook)


def _die_at(path, step):
    steps = count()
    _before_disk_steps(path, lambda _: next(steps) == step and os.kill(os.getpid(), signal.SIGKILL))


def publish_and_die(path, step):
    _die_at(path, step)
    publish(Warehouse(path), f"step{step}", routes=[(f"depot{step}", [("d10", "oven", 1)])])


def create_and_die(path, step):
    _die_at(path, step)
    Warehouse.open(path, create=True)


def publish_with_a_pause(path, pipe):
    """Waits for the word with everything written and nothing yet in place."""
    renames = count()

    def pause(event):
        if event == "os.rename" and next(renames) == 0:
            pipe.send("paused")
            pipe.recv()

    _before_disk_steps(path, pause)
    publish(Warehouse(path), "slow")


def create_and_publish(path, run_id, barrier):
    barrier.wait()
    publish(Warehouse.open(path, create=True), run_id)


def hold_the_file(path, read_only, pipe):
    with duckdb.connect(path / "milkrun.duckdb", read_only=read_only) as session:
        while True:
            pipe.send(session.execute(pipe.recv()).fetchall())


def interrupt_a_query(path):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    Timer(1.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with suppress(KeyboardInterrupt):
        Warehouse(path).query("select sum(hash(range)) from range(1e15::bigint)")


def work_on_a_full_disk(path, pipe):
    """No file can grow past 1,000 bytes. Sends what reading gives, then how writing fails."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
    pipe.send(Warehouse.open(path).query("select run_id from runs").to_pylist())
    for write in (lambda: Warehouse.open(path, create=True), lambda: publish(Warehouse(path), "big")):
        try:
            pipe.send(write())
        except WarehouseError as error:
            pipe.send(str(error))
