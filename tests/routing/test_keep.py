"""Late orders: `plan --keep`."""

import pytest

from tasks.common.errors import InputError
from tests.projects import order, plan_directly, rows, write_project, write_table

pytestmark = pytest.mark.usefixtures("in_common_warehouse")

ORDERS = [order(name, name, 4) for name in "abcde"] + [order("large", "f", 21)]


def routes_of(planned):
    return dict(
        rows(planned, "select order_id, list(route_id order by route_id) from deliveries group by all")
    )


@pytest.fixture
def first(tmp_path):
    planned = plan_directly(write_project(tmp_path, orders=ORDERS))
    return planned.result.run_id, routes_of(planned)


def test_late_orders_are_fitted_in_and_cancelled_ones_dropped_with_nothing_moved(tmp_path, first):
    run_id, before = first
    write_table(tmp_path, "orders", [*ORDERS[1:], order("more", "c", 1), order("much more", "d", 9)])
    planned = plan_directly(tmp_path, keep=run_id)
    after = routes_of(planned)
    assert {name: after[name] for name in before if name != "a"} == {
        k: v for k, v in before.items() if k != "a"
    }
    assert after["more"] == before["c"]
    assert after["much more"][0] not in {route_id for ids in before.values() for route_id in ids}
    changed = [
        (change.order_id, bool(change.before), bool(change.after)) for change in planned.result.changes
    ]
    assert changed == [("a", True, False), ("more", False, True), ("much more", False, True)]


def test_keeping_with_the_same_orders_changes_nothing_whatever_the_seed(tmp_path, first):
    assert plan_directly(tmp_path, keep=first[0], set={"solver.seed": 7}).result.changes == ()


def test_routes_that_todays_trucks_cannot_run_are_repaired(tmp_path, first):
    result = plan_directly(tmp_path, keep=first[0], set={"fleet.capacity": 5}).result
    assert result.planned_quantity == 41
    assert result.changes


def test_a_run_of_another_week_cannot_be_kept(tmp_path, first):
    with pytest.raises(InputError, match="is a plan for 2026-W10"):
        plan_directly(tmp_path, "2026-W11", keep=first[0])
