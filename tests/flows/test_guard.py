"""The guard, alerts, and the answers that need no Prefect server."""

import pytest

import milkrun
from tasks.run.guard import Size, set_guard
from tasks.settings import load_settings
from tests.commands.cli import milkrun_cli
from tests.flows.queries import current_runs, query
from tests.processes import free_port, run
from tests.projects import dealers, order, plan_directly, write_table
from tests.servers import SECRET

pytestmark = pytest.mark.xdist_group("prefect")


def add(project, text):
    with (project / "milkrun.toml").open("a") as file:
        file.write(text)


def test_a_cut_file_is_held_until_it_is_promoted(server, project, orders, hook):
    whole = plan_directly(project).result.run_id
    add(project, f'[guard]\n[alerts]\nurls = ["{hook.url}"]\n')
    write_table(project, "orders", orders[:-4])
    for _ in ("planned", "unchanged"):
        done = milkrun_cli("plan", "--project", project)
        assert done.status == 3
        assert "2027-W03 has 5 ordered, 81% below the 27 of the plan that was current" in done.err
    ((held,),) = query(project, "select run_id from history.runs where is_held")
    assert current_runs(project) == {"2027-W03": whole}
    assert hook.titles() == ["milkrun: 2027-W03 is held"]
    assert f"milkrun promote {held}" in done.err and f"milkrun promote {held}" in hook.alerts[0]["message"]
    failed = {"flow_runs": {"state": {"type": {"any_": ["FAILED"]}}}}
    assert any(
        held in run["state"]["message"] for run in server.post("/flow_runs/filter", json=failed).json()
    )
    milkrun_cli("promote", held, "--project", project)
    again = milkrun.plan(project, strict=True)
    assert (again.run_id, again.is_held, current_runs(project)) == (held, False, {"2027-W03": held})


def test_with_no_guard_a_drop_is_a_warning_which_strict_minds(server, project, orders):
    plan_directly(project)
    write_table(project, "orders", orders[:-4])
    with pytest.raises(milkrun.IncompletePlanError, match="far smaller") as caught:
        milkrun.plan(project, strict=True)
    result = caught.value.result
    assert (len(result.warnings), result.is_held, current_runs(project)) == (
        2,
        False,
        {"2027-W03": result.run_id},
    )


def test_force_backfills_and_scenarios_pass_the_guard(server, project):
    plan_directly(project)
    add(project, "[guard]\n")
    write_table(project, "dealers", dealers(3))
    assert not milkrun.plan(project, scenario="few").is_held
    forced = milkrun.plan(project, force=True)
    assert "9 planned, 67% below" in forced.warnings[0]
    write_table(project, "dealers", dealers(1))
    done = milkrun_cli("backfill", "--from", "2027-W03", "--project", project)
    assert (done.status, "2 planned, 78% below" in done.err) == (0, True)
    assert query(project, "select count(*), bool_or(is_held) from history.runs") == [(4, False)]


def test_a_new_week_is_judged_by_the_median_of_the_four_before(project):
    quantities = {"2026-01-05": 1, "2026-01-12": 8, "2026-01-19": 90, "2026-01-26": 2, "2026-02-09": 12}
    write_table(project, "orders", [order(day, "a", size, date=day) for day, size in quantities.items()])
    for day in quantities:
        warehouse = plan_directly(project, day).warehouse
    guard = set_guard(warehouse, load_settings(project))
    assert guard.warnings("2026-W10", Size(5, 5)) == guard.warnings("2026-W01", Size(0, 0)) == ()
    assert guard.warnings("2026-W10", Size(5, 4)) == (
        "2026-W10 has 4 planned, 60% below the 10 of the median of the 4 planned weeks before.",
    )


def test_a_dead_mirror_fails_the_command_and_a_dead_alert_does_not(server, project, orders, hook):
    write_table(project, "orders", [*orders, order("stray", "nobody", 1, date="2027-01-19")])
    add(project, f'[alerts]\nurls = ["${{UNSET_CHANNEL}}", "nonsense", "{hook.url}"]\n')
    hook.status = 500
    done = milkrun_cli("plan", "--project", project)
    assert (done.status, done.err.count("An alert was not sent"), SECRET in done.err) == (0, 3, False)
    hook.status = 200
    dead = f"mirror.url=postgresql://bi:{SECRET}@127.0.0.1:{free_port()}/bi"
    done = milkrun_cli("plan", "--project", project, "--set", dead)
    assert (done.status, "`milkrun mirror` catches up" in done.err, "2027-W03" in done.out) == (1, True, True)
    assert hook.titles() == [
        "milkrun: the mirror of 2027-W03 failed",
        "milkrun: 2027-W03 is published, with 1 unplanned order",
    ]
    assert "27 planned of 28 ordered" in hook.alerts[1]["message"]


@pytest.mark.parametrize(
    ("flags", "title", "words"),
    [
        (["--week", "2027-W02"], "the plan of 2027-W02 failed", "no orders in 2027-W02"),
        (["--set", "orders.path=gone.csv"], "the plan of the latest week failed", "gone.csv"),
        (["--set", "fleet.capcity=1"], "reading the settings failed", "capcity"),
    ],
)
def test_a_failure_is_one_alert_wherever_it_happens(server, project, hook, flags, title, words):
    add(project, f'[alerts]\nurls = "{hook.url}"\n')
    assert milkrun_cli("plan", "--project", project, *flags).status == 2
    assert (hook.titles(), words in hook.alerts[0]["message"]) == ([f"milkrun: {title}"], True)


def test_bad_input_and_an_unchanged_week_are_answered_without_loading_prefect(project, tmp_path):
    plan_directly(project)
    script = """import sys, milkrun
print(milkrun.plan().unchanged, milkrun.backfill(start="2027-W03").unchanged)
try:
    milkrun.plan(week="2027-W02")
except milkrun.InputError:
    print("prefect" in sys.modules)"""
    done = run("python", "-c", script, cwd=project, PREFECT_HOME=tmp_path, PREFECT_API_URL="")
    assert done.stdout == "True ['2027-W03']\nFalse\n", done.stderr
