"""The weekly flow, against a real Prefect server."""

import json

import pytest

import milkrun
from flows import prefect_tasks
from tasks.common.errors import PassingError
from tests.flows.queries import STOPS, current_runs, query
from tests.processes import run, wait_for
from tests.projects import order, write_table

pytestmark = [pytest.mark.usefixtures("server"), pytest.mark.xdist_group("prefect")]


def test_runs_and_tasks_have_names_and_leave_a_summary(project, server):
    milkrun.plan(project, "2026-12-30", scenario="named")
    named = {"flow_runs": {"name": {"any_": ["plan 2026-W53 (named)"]}}}

    def task_names():
        tasks = server.post("/task_runs/filter", json=named).json()
        names = [task["name"] for task in sorted(tasks, key=lambda task: task["expected_start_time"])]
        return names if "publish 2026-W53" in names and len(names) == 9 else None

    names = wait_for(task_names)
    chains = [
        f"{step} 2026-W53 {depot}" for depot in ("North", "South") for step in ("network", "solve", "audit")
    ]
    assert set(names) == {"ingest", "demand 2026-W53", *chains, "publish 2026-W53"}
    assert names.index("network 2026-W53 North") < names.index("network 2026-W53 South")
    (artifact,) = server.post("/artifacts/filter", json=named).json()
    assert [row["stop_count"] for row in json.loads(artifact["data"])] == [4, 2]


def test_an_unchanged_week_is_left_alone_unless_forced_and_old_runs_stay_in_history(project, orders):
    first, again, forced = milkrun.plan(project), milkrun.plan(project), milkrun.plan(project, force=True)
    assert (first.week, first.unchanged, again.unchanged, again.run_id) == (
        "2027-W03",
        False,
        True,
        first.run_id,
    )
    write_table(project, "orders", [*orders, order("late", "a", 1, date="2027-01-19")])
    changed = milkrun.plan(project)
    assert current_runs(project) == {"2027-W03": changed.run_id}
    history = query(project, "select run_id from history.runs order by created_at")
    assert history == [(first.run_id,), (forced.run_id,), (changed.run_id,)]


def test_keeping_a_run_replans_a_week_that_was_meanwhile_planned_afresh(project, orders):
    auto = {"solver.method": "auto"}
    first = milkrun.plan(project, "2026-W52", set=auto)
    write_table(project, "orders", [*orders, order("late", "a", 1, date="2026-12-22", depot_id="South")])
    milkrun.plan(project, "2026-W52", set=auto)
    kept = milkrun.plan(project, keep=first.run_id, set=auto)
    assert (kept.week, kept.unchanged, [change.order_id for change in kept.changes]) == (
        "2026-W52",
        False,
        ["late"],
    )
    assert milkrun.plan(project, keep=first.run_id, set=auto).unchanged
    assert milkrun.plan(project, "2026-W52", set=auto).unchanged


def test_the_number_of_workers_does_not_change_the_plan(project):
    plans = []
    for workers in (1, 5):
        milkrun.plan(project, force=True, set={"execution.workers": workers, "solver.method": "auto"})
        plans.append(query(project, STOPS))
    assert plans[0] == plans[1]


def test_if_one_depot_fails_the_previous_plan_stays_current(project, monkeypatch):
    before, real = milkrun.plan(project), prefect_tasks.plan_depot

    def lose_a_route(job, on_progress):
        plan = real(job, on_progress)
        if job.demand.depot.depot_id == "South":
            plan.routes.pop()
        return plan

    monkeypatch.setattr(prefect_tasks, "plan_depot", lose_a_route)
    with pytest.raises(milkrun.MilkrunError, match="depot South failed its audit"):
        milkrun.plan(project, force=True)
    assert query(project, "select run_id from history.runs") == [(before.run_id,)]


@pytest.mark.parametrize(("fault", "attempts"), [(PassingError, 2), (milkrun.InputError, 1)])
def test_a_passing_fault_is_retried_and_bad_input_is_not(project, monkeypatch, fault, attempts):
    calls = []

    def fail_at_first(settings):
        calls.append(settings)
        raise fault("first") if len(calls) == 1 else milkrun.InputError("second")

    monkeypatch.setattr(prefect_tasks, "open_project", fail_at_first)
    with pytest.raises(milkrun.InputError):
        milkrun.plan(project)
    assert len(calls) == attempts


def test_strict_publishes_and_exits_with_3_and_prefect_stays_quiet(project, orders):
    write_table(project, "orders", [*orders, order("stray", "nobody", 1, date="2027-01-19")])
    done = run("milkrun", "plan", "--strict", "--project", project)
    assert (done.returncode, done.stderr) == (3, "The plan is published, but has 1 unplanned order.\n")
    assert "1 unknown_dealer" in done.stdout
    assert list(current_runs(project)) == ["2027-W03"]
