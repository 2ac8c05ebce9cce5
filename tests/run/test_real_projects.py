"""Other people's files, as they saved them."""

import pytest

from tests.projects import plan_directly, rows

UNRECONCILED = """
    select order_id from orders
    left join (from deliveries union all by name from unplanned) as parts using (order_id)
    group by order_id, orders.quantity
    having abs(orders.quantity - coalesce(sum(parts.quantity), 0)) > 1e-9
"""


@pytest.fixture
def plan_real(shared, common_warehouse):
    def plan_and_reconcile(name, week=None, **overrides):
        planned = plan_directly(
            shared / "real" / name,
            week,
            set={"warehouse": common_warehouse, "solver.iterations": 500} | overrides,
        )
        assert rows(planned, UNRECONCILED) == []
        return planned

    return plan_and_reconcile


def test_chile_has_ten_depots_returns_and_orders_of_many_truckloads(plan_real):
    planned = plan_real("chile_bodegas", "2021-W43")
    assert rows(planned, "select count(distinct depot_id), max(load) from routes") == [(10, 1500)]
    assert planned.result.problem_count > 0


def test_woolworths_reconciles_within_four_hours(plan_real):
    planned = plan_real("woolworths_nz", "2021-W24")
    assert planned.result.planned_quantity == 2567
    assert rows(planned, "select max(duration_min) <= 240, count(distinct delivery_date) from routes") == [
        (True, 6)
    ]


def test_shanghai_plans_every_order_from_every_depot(plan_real):
    planned = plan_real("shanghai_lastmile")
    assert rows(planned, "select count(distinct order_id), count(distinct depot_id) from deliveries") == [
        (9214, 124)
    ]


@pytest.mark.parametrize(
    ("name", "stops"), [("milano_waste", 20), ("eure_lambert93", 24), ("califrais_paris", 132)]
)
def test_small_projects_serve_every_stop(plan_real, name, stops):
    result = plan_real(name).result
    assert (result.stop_count, result.unplanned) == (stops, {})


@pytest.mark.parametrize("name", ["rio_schools", "bosnia_distribution"])
def test_untidy_projects_are_planned(plan_real, name):
    assert plan_real(name).result.stop_count > 75
