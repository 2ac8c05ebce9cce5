"""Which depot serves an order, and the orders that no depot can."""

import pytest

from tasks.common.errors import InputError
from tests.projects import dealers, order, plan_directly, rows, write_project

pytestmark = pytest.mark.usefixtures("in_common_warehouse")

DEPOTS = [
    {"depot_id": name, "lat": 40.0, "lon": lon}
    for name, lon in [("near", 33), ("p", 34), ("q", 35), ("r", 36)]
]


@pytest.fixture
def project(tmp_path):
    sites = dealers(2)
    sites[1]["depot_id"] = "r"
    return write_project(
        tmp_path,
        depots=DEPOTS,
        dealers=sites,
        products=[
            {"product_id": "oven", "depot_id": "q", "unit_load": 2.5, "unit_volume": 3},
            {"product_id": "fan"},
        ],
        orders=[
            order("own", "b", 1, product_id="oven", depot_id="p", volume=7),
            order("product", "b", 2, product_id="oven"),
            order("dealer", "b", 1, product_id="fan"),
            order("nearest", "a", 1, product_id="fan"),
        ],
    )


def test_the_depot_is_the_orders_then_the_products_then_the_dealers_then_the_nearest(project):
    chosen = dict(rows(plan_directly(project), "select order_id, depot_id from orders"))
    assert chosen == {"own": "p", "product": "q", "dealer": "r", "nearest": "near"}


def test_nearest_ignores_every_named_depot(project):
    planned = plan_directly(project, set={"plan.depot_choice": "nearest"})
    assert rows(planned, "select distinct depot_id from orders") == [("near",)]


def test_load_and_volume_come_from_the_product_unless_the_row_has_a_volume(project):
    found = rows(plan_directly(project), "select order_id, load, volume from orders order by all")
    assert found == [("dealer", 1, None), ("nearest", 1, None), ("own", 2.5, 7), ("product", 5, 6)]


def test_orders_that_name_something_absent_are_listed_and_the_rest_is_planned(tmp_path):
    project = write_project(
        tmp_path,
        dealers=[*dealers(1), {"dealer_id": "lost", "lat": 0, "lon": 0}],
        products=[{"product_id": "fan"}],
        orders=[
            order("1", "a", 1),
            order("2", "nobody", 2),
            order("3", "a", 3, depot_id="nowhere"),
            order("4", "a", 4, product_id="nothing"),
            order("5", "lost", 5),
            order("6", "", 6),
        ],
    )
    planned = plan_directly(project)
    assert rows(planned, "select order_id, quantity, reason from unplanned order by all") == [
        ("2", 2, "unknown_dealer"),
        ("3", 3, "unknown_depot"),
        ("4", 4, "unknown_product"),
        ("5", 5, "bad_location"),
        ("6", 6, "unknown_dealer"),
    ]
    assert (planned.result.ordered_quantity, planned.result.planned_quantity) == (21, 1)


def test_a_week_whose_orders_all_go_nowhere_is_still_published(tmp_path):
    result = plan_directly(write_project(tmp_path, orders=[order("1", "nobody", 2)])).result
    assert (result.route_count, result.unplanned) == (0, {"unknown_dealer": 1})


def test_a_week_without_orders_names_the_weeks_that_have_some(project):
    with pytest.raises(InputError, match=r"no orders in 2026-W11.*2026-W10"):
        plan_directly(project, "2026-W11")


def test_undated_orders_belong_to_the_week_asked_for(tmp_path):
    project = write_project(tmp_path, orders=[{"dealer_id": "a", "quantity": 1}])
    result = plan_directly(project, "2020-W53").result
    assert (result.week, "no date column" in result.notes[0]) == ("2020-W53", True)
    with pytest.raises(InputError, match="needs a date"):
        plan_directly(project, set={"plan.horizon": "day"})


def test_a_run_lists_its_own_weeks_problems_and_those_of_no_week(tmp_path):
    orders = [
        order("1", "a", 1),
        order("2", "a", -4),
        order("3", "a", -5, date="2026-03-09"),
        order("4", "a", 1, date="soon"),
    ]
    planned = plan_directly(write_project(tmp_path, orders=orders), "2026-W10")
    assert rows(planned, "select row_number, cell_value from input_problems order by all") == [
        (3, "-4"),
        (5, "soon"),
    ]
