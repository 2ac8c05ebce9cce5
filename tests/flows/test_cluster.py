"""The same tasks on Dask."""

import threading
import time
from contextlib import ExitStack
from importlib import import_module

import pytest

import milkrun
from flows import prefect_tasks
from flows.prefect_tasks import Errand
from flows.task_runners import open_task_runner
from tasks.common.progress import Listener, reporting_to
from tasks.settings.model import ExecutionSettings
from tests.flows.queries import STOPS, query
from tests.processes import PATIENCE_SECONDS, free_port, running

distributed = pytest.importorskip("distributed")
pytestmark = [pytest.mark.usefixtures("server"), pytest.mark.xdist_group("prefect")]


@pytest.fixture
def on_threads(project, tmp_path):
    milkrun.backfill(project, set={"warehouse": tmp_path / "threads"})
    return query(project, STOPS, warehouse=tmp_path / "threads")


def test_a_local_cluster_gives_the_plans_of_the_thread_runner(project, on_threads):
    milkrun.backfill(project, set={"execution.runner": "dask"})
    assert query(project, STOPS) == on_threads


def test_a_local_cluster_listens_on_loopback_only():
    psutil = pytest.importorskip("psutil")
    with open_task_runner(ExecutionSettings(runner="dask", workers=2)) as (runner, _):
        assert sum(runner.client.nthreads().values()) == 2
        sockets = psutil.Process().net_connections()
    assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:port", "web://127.0.0.1"])
def test_a_malformed_address_is_a_fault_of_the_settings(address):
    execution = ExecutionSettings(runner="dask", address=address)
    with pytest.raises(milkrun.InputError, match=r"execution\.address"), open_task_runner(execution):
        pass


def test_a_cluster_that_cannot_load_the_task_is_named_as_the_fault(project, monkeypatch):
    monkeypatch.setattr(Errand, "__reduce__", lambda _: (import_module, ("not_installed_there",)))
    with pytest.raises(milkrun.MilkrunError, match="The workers could not run a task"):
        milkrun.plan(project, set={"execution.runner": "dask"})


class Killer(Listener):
    """Kills the worker once a week is under way and that worker holds a task."""

    def __init__(self, client, worker):
        self.client, self.worker = client, worker

    def advance(self, work, share_done):
        if self.worker.poll() is None and all(self.client.processing().values()):
            self.worker.kill()


def test_a_backfill_ends_well_though_one_of_two_workers_is_killed(project, on_threads, tmp_path):
    port = free_port()
    address, here = f"tcp://127.0.0.1:{port}", ("--host", "127.0.0.1", "--no-dashboard")
    here += ("--dashboard-address", "127.0.0.1:0")
    with ExitStack() as stack:
        stack.enter_context(running("dask", "scheduler", "--port", port, *here, log=tmp_path / "scheduler"))
        worker = ("dask", "worker", address, "--nthreads", 1, "--no-nanny", *here)
        doomed, _ = (
            stack.enter_context(running(*worker, log=tmp_path / name, cwd=tmp_path)) for name in "ab"
        )
        client = stack.enter_context(distributed.Client(address, timeout=120, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        with reporting_to(Killer(client, doomed)):
            result = milkrun.backfill(project, set={"execution.runner": "dask", "execution.address": address})
        assert doomed.poll() == -9
    assert (len(result.planned), result.failed) == (4, {})
    assert query(project, STOPS) == on_threads


def solve_by_name():
    return import_module("flows.prefect_tasks").solve("endless", Errand([None]))


@pytest.mark.filterwarnings("ignore:.*without a flow run id")
def test_a_worker_stops_solving_when_its_client_is_gone(monkeypatch):
    started, stopped = threading.Event(), threading.Event()

    def search_for_ever(job, on_progress):
        started.set()
        try:
            for _ in range(PATIENCE_SECONDS * 20):
                on_progress(0.5)
                time.sleep(0.05)
        except milkrun.MilkrunError:
            stopped.set()

    monkeypatch.setattr(prefect_tasks, "plan_depot", search_for_ever)
    with open_task_runner(ExecutionSettings(runner="dask", workers=1)) as (runner, _):
        with distributed.Client(runner.client.scheduler.address, set_as_default=False) as command:
            solving = command.submit(solve_by_name, key="solve")
            assert started.wait(PATIENCE_SECONDS) and not stopped.wait(0.2), solving
        assert stopped.wait(PATIENCE_SECONDS)
