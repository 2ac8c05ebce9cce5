"""What makes a week changed, and that the same inputs give the same plan."""

import random

import pytest

from tasks.run.draft import draft_week
from tasks.run.project import open_project
from tasks.settings import load_settings
from tests.projects import dealers, order, plan_directly, rows, write_project

pytestmark = pytest.mark.usefixtures("in_common_warehouse")

SITES = dealers(20)
ORDERS = [order(f"o{i}", site["dealer_id"], 1 + i % 4) for i, site in enumerate(SITES[:-1])]


def fingerprint(folder, *overrides, **tables):
    project = write_project(folder, **{"dealers": SITES, "orders": ORDERS} | tables)
    return draft_week(open_project(load_settings(project, overrides)), "2026-W10").input_hash


def test_the_hash_is_the_same_in_every_release(tmp_path):
    """If this changes, an upgrade replans every week of every user."""
    assert fingerprint(tmp_path) == "3774e8ed3931eff36480cb5b4624e6f9"


@pytest.mark.parametrize(
    ("overrides", "tables"),
    [
        ((), {"orders": ORDERS[::-1], "dealers": SITES[::-1]}),
        ((), {"orders": [order("x", "a", 1, date="2026-03-09"), order("y", "a", -1), *ORDERS]}),
        ((), {"dealers": SITES[:-1]}),
        (("execution.workers=1", "schedule=0 1 * * 1", "solver.seed=1"), {}),
    ],
    ids=["row order", "other weeks and problems", "a dealer without orders", "other settings"],
)
def test_what_does_not_decide_the_plan_leaves_the_hash(tmp_path, overrides, tables):
    assert fingerprint(tmp_path, *overrides, **tables) == fingerprint(tmp_path)


@pytest.mark.parametrize(
    ("overrides", "tables"),
    [
        ((), {"orders": [ORDERS[0] | {"quantity": 9}, *ORDERS[1:]]}),
        ((), {"dealers": [SITES[0] | {"lat": 40.11}, *SITES[1:]]}),
        ((), {"dealers": [SITES[0] | {"service_min": 5}, *SITES[1:]]}),
        *(((setting,), {}) for setting in ("fleet.capacity=11", "fleet.service_min=1", "network.detour=1.4")),
        *(((setting,), {}) for setting in ("solver.seed=2", "solver.method=savings", "plan.horizon=day")),
    ],
)
def test_what_decides_the_plan_changes_the_hash(tmp_path, overrides, tables):
    assert fingerprint(tmp_path, *overrides, **tables) != fingerprint(tmp_path)


def test_shuffled_rows_give_the_same_plan_and_a_stored_network_does_too(tmp_path):
    query = "select route_id, sequence, dealer_id, leg_km from stops order by all"
    shuffled = {
        name: random.Random(1).sample(table, len(table))
        for name, table in [("dealers", SITES), ("orders", ORDERS)]
    }
    first = rows(plan_directly(write_project(tmp_path / "a", dealers=SITES, orders=ORDERS)), query)
    elsewhere = {"warehouse": tmp_path / "w"}
    assert rows(plan_directly(write_project(tmp_path / "b", **shuffled), set=elsewhere), query) == first
    assert rows(plan_directly(tmp_path / "a"), query) == first


def test_a_stored_network_is_read_and_not_built_again(tmp_path, monkeypatch):
    first = plan_directly(write_project(tmp_path, dealers=SITES, orders=ORDERS))
    monkeypatch.delattr("tasks.run.draft.build_network")
    again = plan_directly(tmp_path, set={"fleet.capacity": 12})
    assert again.result.run_id != first.result.run_id
    assert rows(again, "select network_id from solves") == rows(first, "select network_id from solves")


def test_every_new_rule_gives_a_hash_of_its_own(tmp_path):
    on = "timetable.enabled=true"
    variants = [
        *((setting,) for setting in ("plan.split=any", "plan.min_split_load=2", "plan.returns=last", on)),
        *((f"carrier.min_cost={cost}",) for cost in (0, 1)),
        *((on, f"timetable.{key}") for key in ("driver_rules=eu", "days=Mon", 'closed=["2026-03-03"]')),
        (on, "fleet.cost_per_day=1"),
        (),
    ]
    hashes = [fingerprint(tmp_path, *overrides) for overrides in variants]
    hashes.append(fingerprint(tmp_path, hours=[{"dealer_id": "a", "opens": "08:00", "closes": "12:00"}]))
    assert len(set(hashes)) == len(hashes)


def test_a_timetable_that_is_off_and_a_holiday_of_another_week_leave_the_hash(tmp_path):
    assert fingerprint(tmp_path, "timetable.enabled=false") == fingerprint(tmp_path)
    usual = fingerprint(tmp_path, "timetable.days=Mon-Fri")
    assert fingerprint(tmp_path, "timetable.holidays=TR", 'timetable.closed=["2026-12-31"]') == usual
