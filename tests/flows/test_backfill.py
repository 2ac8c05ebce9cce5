import pytest

import milkrun
from flows import prefect_tasks
from tests.commands.cli import milkrun_cli
from tests.flows.queries import current_runs
from tests.projects import order, write_table

pytestmark = [pytest.mark.usefixtures("server"), pytest.mark.xdist_group("prefect")]

WEEKS = ["2026-W52", "2026-W53", "2027-W01", "2027-W03"]


def test_a_backfill_does_only_what_is_missing_or_corrected(project, orders):
    assert sorted(milkrun.backfill(project, "2026-W53", "2027-W02").planned) == WEEKS[1:3]
    rest = milkrun.backfill(project)
    assert (sorted(rest.planned), rest.unchanged) == ([WEEKS[0], WEEKS[3]], WEEKS[1:3])
    write_table(project, "orders", [orders[0] | {"quantity": 1}, *reversed(orders[1:])])
    assert list(milkrun.backfill(project).planned) == [WEEKS[0]]


def test_a_failing_week_is_named_and_the_others_are_published(project, monkeypatch):
    real = prefect_tasks.plan_depot

    def fail_in_week_53(job, on_progress):
        if str(job.demand.orders[0].date) == "2026-12-28":
            raise MemoryError("out of memory")
        return real(job, on_progress)

    with monkeypatch.context() as patch:
        patch.setattr(prefect_tasks, "plan_depot", fail_in_week_53)
        done = milkrun_cli("backfill", "--project", project)
    assert done.status == 1
    assert "Failed: 2026-W53: MemoryError: out of memory" in done.out
    assert sorted(current_runs(project)) == [WEEKS[0], *WEEKS[2:]]
    assert list(milkrun.backfill(project).planned) == ["2026-W53"]


def test_a_scenario_is_current_only_once_promoted_and_a_backfill_leaves_it_so(project):
    usual = milkrun.backfill(project, end="2026-W53").planned
    larger = milkrun.backfill(project, end="2026-W53", scenario="larger", set={"fleet.capacity": 30}).planned
    assert current_runs(project) == usual
    assert "North" in milkrun_cli("compare", "current", "larger", "--project", project).out
    milkrun_cli("promote", larger["2026-W52"], "--project", project)
    assert not milkrun.backfill(project, end="2026-W53").planned
    assert current_runs(project) == usual | {"2026-W52": larger["2026-W52"]}
    milkrun_cli("promote", usual["2026-W52"], "--project", project)
    assert current_runs(project) == usual


def test_a_range_without_orders_and_orders_without_dates_are_refused(project):
    with pytest.raises(milkrun.InputError, match="4 weeks from 2026-W52 to 2027-W03"):
        milkrun.backfill(project, "2020-W01", "2020-W09")
    write_table(project, "orders", [{"dealer_id": "a", "quantity": 1}])
    with pytest.raises(milkrun.InputError, match="needs orders with dates"):
        milkrun.backfill(project)


def test_a_backfill_says_which_weeks_left_orders_out(project, orders):
    write_table(project, "orders", [*orders, order("stray", "nobody", 1, date="2027-01-19")])
    done = milkrun_cli("backfill", "--from", "2027-W01", "--project", project)
    assert (done.status, done.out.splitlines()[2]) == (0, "Unplanned orders: 1, in 2027-W03.")
