"""Whole runs that are killed, interrupted, short of disk, or not alone."""

import itertools
import os
import signal
import subprocess
import sys

import duckdb
import pytest

import milkrun
from tasks.warehouse.layout import BLANK
from tasks.warehouse.store import Warehouse
from tests.flows.queries import STOPS, current_runs, query
from tests.processes import PATIENCE_SECONDS, running, wait_for

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses signals")
with_server = pytest.mark.xdist_group("prefect")

DIES_AT_A_FILE_EVENT = """
import itertools, os, signal, sys
import flows.plan, milkrun

project = sys.argv[1]
for line in sys.stdin:
    if (child := os.fork()) == 0:
        touches = itertools.count(1)

        def count(event, arguments):
            if event in ("open", "os.mkdir", "os.rename") and project in str(arguments[0]):
                if next(touches) == int(line):
                    os.kill(os.getpid(), signal.SIGKILL)

        sys.addaudithook(count)
        milkrun.plan(project, force=True, set={"network.detour": 1 + int(line) / 1000})
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
"""


@with_server
def test_after_kill_9_at_any_point_every_plan_is_whole_and_a_rerun_completes(server, project):
    earlier = milkrun.plan(project, "2026-W52").run_id
    whole = (
        "select list(distinct planned_quantity) from history.runs left join history.kpi_week using (run_id)"
    )
    command = [sys.executable, "-c", DIES_AT_A_FILE_EVENT, project]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as planner:
        for touch in itertools.count(2, 8):
            print(touch, file=planner.stdin, flush=True)
            status = int(planner.stdout.readline())
            assert query(project, whole) == [([27],)]
            assert current_runs(project)["2026-W52"] == earlier
            if status != -signal.SIGKILL:
                break
    assert (status, touch > 48) == (0, True)
    assert not milkrun.plan(project).unchanged
    stored = {path.parent.name for path in (project / "warehouse").rglob("routes.parquet")}
    assert stored - {BLANK} == {run_id for (run_id,) in query(project, "select run_id from history.runs")}


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    if subprocess.run(
        ["mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", disk], capture_output=True
    ).returncode:
        pytest.skip("cannot mount a small disk here")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


@with_server
def test_after_a_full_disk_the_earlier_plan_is_whole_and_a_rerun_completes(server, project, small_disk):
    there = {"warehouse": small_disk / "warehouse"}
    milkrun.plan(project, "2026-W52", set=there)
    before, space = query(project, STOPS, **there), os.statvfs(small_disk)
    (small_disk / "filler").write_bytes(bytes(space.f_bavail * space.f_frsize - 30_000))
    with pytest.raises(milkrun.MilkrunError, match=r"space|full"):
        milkrun.plan(project, set=there)
    assert query(project, STOPS, **there) == before
    (small_disk / "filler").unlink()
    milkrun.plan(project, set=there)
    assert len(current_runs(project, **there)) == 2


@with_server
def test_ctrl_c_ends_a_long_search_and_publishes_nothing(server, project, tmp_path):
    log, long = tmp_path / "log", ("--set", "solver.method=auto", "--set", "solver.seconds=3600")
    with running(
        "milkrun", "plan", "--project", project, *long, "--scenario", "interrupted", log=log
    ) as planning:
        solving = {"flow_runs": {"name": {"like_": "interrupted"}}, "task_runs": {"name": {"like_": "solve"}}}
        wait_for(lambda: server.post("/task_runs/filter", json=solving).json())
        planning.send_signal(signal.SIGINT)
        assert planning.wait(PATIENCE_SECONDS) == 130
    assert "Traceback" not in log.read_text()
    assert query(project, "from history.runs") == []


def test_two_plans_of_one_week_end_well_with_no_server_while_a_dashboard_watches(project, tmp_path):
    Warehouse.open(project / "warehouse", create=True)
    plan = ("milkrun", "plan", "--force", "--project", project)
    alone = {"PREFECT_HOME": tmp_path / "home", "PREFECT_API_URL": ""}
    with (
        duckdb.connect(project / "warehouse" / "milkrun.duckdb") as dashboard,
        running(*plan, log=tmp_path / "a", **alone) as first,
        running(*plan, log=tmp_path / "b", **alone) as second,
    ):
        assert dashboard.sql("from runs").fetchall() == []
        statuses = first.wait(PATIENCE_SECONDS), second.wait(PATIENCE_SECONDS)
        assert statuses == (0, 0), (tmp_path / "a").read_text() + (tmp_path / "b").read_text()
        assert dashboard.sql("select is_current from history.runs order by all").fetchall() == [
            (False,),
            (True,),
        ]
