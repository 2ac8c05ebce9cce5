"""Stops, full loads and the horizons."""

import pytest

from tests.projects import dealers, order, plan_directly, rows, write_project

pytestmark = pytest.mark.usefixtures("in_common_warehouse")


def loads(planned):
    return [load for (load,) in rows(planned, "select load from routes order by load desc")]


def test_a_dealers_orders_share_one_stop_and_one_service_time(tmp_path):
    settings = "[fleet]\ncapacity = 10\nservice_min = 10\nservice_min_per_unit = 2"
    planned = plan_directly(
        write_project(tmp_path, settings, orders=[order("1", "a", 2), order("2", "a", 3)])
    )
    assert rows(planned, "select load, round(departure_min - start_min, 6) from stops") == [(5, 20)]
    assert rows(planned, "select order_id, quantity from deliveries order by all") == [("1", 2), ("2", 3)]


def test_a_large_order_goes_as_direct_full_loads_and_a_routed_remainder(tmp_path):
    planned = plan_directly(write_project(tmp_path, orders=[order("1", "a", 23), order("2", "b", 4)]))
    assert rows(planned, "select load, stop_count from routes order by all") == [(7, 2), (10, 1), (10, 1)]


@pytest.mark.parametrize(
    ("capacity", "unit_load", "quantity", "expected"),
    [
        (10, 1, 30, [10, 10, 10]),
        (0.3, 0.1, 3, [3]),
        (0.3, 0.1, 9, [3, 3, 3]),
        (10, 3, 10, [3, 3, 3, 1]),  # whole appliances
        (2.5, 1, 10, [2.5] * 4),  # tonnes
        (5, 1, 6.3, [5, 1.3]),
        (10, 30, 1, [1 / 3] * 3),  # a unit that no truck holds
        (1, 1 / 3, 6, [3, 3]),
    ],
)
def test_full_loads_neither_overload_a_truck_nor_leave_crumbs(
    tmp_path, capacity, unit_load, quantity, expected
):
    project = write_project(
        tmp_path,
        f"[fleet]\ncapacity = {capacity}",
        products=[{"product_id": "p", "unit_load": unit_load}],
        orders=[order("1", "a", quantity, product_id="p")],
    )
    found = rows(plan_directly(project), "select quantity from deliveries order by quantity desc")
    assert [quantity for (quantity,) in found] == pytest.approx(expected, rel=1e-12)


def test_decimals_that_add_up_to_the_capacity_share_one_truck(tmp_path):
    orders = [order("1", "a", 0.1), order("2", "b", 0.2), order("3", "c", 0.4)]
    assert loads(plan_directly(write_project(tmp_path, "[fleet]\ncapacity = 0.7", orders=orders))) == [0.7]


def test_time_can_set_the_size_of_a_full_load(tmp_path):
    """The round trip is 43.7 min, which leaves time to unload 5 units."""
    settings = "[fleet]\ncapacity = 10\nmax_duration_min = 100\nservice_min_per_unit = 10"
    assert loads(plan_directly(write_project(tmp_path, settings, orders=[order("1", "a", 12)]))) == [5, 5, 2]


def test_volume_can_set_the_size_of_a_full_load(tmp_path):
    project = write_project(
        tmp_path, "[fleet]\ncapacity = 10\nvolume = 6", orders=[order("1", "a", 8, volume=16)]
    )
    assert loads(plan_directly(project)) == [3, 3, 2]


def test_an_absurd_quantity_is_listed_and_not_cut_into_a_billion_loads(tmp_path):
    planned = plan_directly(write_project(tmp_path, orders=[order("1", "a", 1e10), order("2", "a", 3)]))
    assert (planned.result.unplanned, loads(planned)) == ({"no_vehicle": 1}, [3])


@pytest.mark.parametrize("count", ["", "count = 2"])
def test_one_product_per_truck_keeps_products_apart(tmp_path, count):
    orders = [order(dealer + product, dealer, 1, product_id=product) for dealer in "abc" for product in "xy"]
    settings = f"[fleet]\ncapacity = 10\n{count}\n[plan]\none_product_per_truck = true"
    planned = plan_directly(write_project(tmp_path, settings, orders=orders))
    found = rows(
        planned, "select list(distinct product_id), count(*) from deliveries group by route_id order by all"
    )
    assert found == [(["x"], 3), (["y"], 3)]


def test_the_day_horizon_delivers_on_each_date_and_counts_trucks_by_day(tmp_path):
    orders = [
        order("1", "a", 6),
        order("2", "a", 6, date="2026-03-03"),
        order("3", "b", 1, date="2026-03-03"),
    ]
    project = write_project(
        tmp_path, '[fleet]\ncapacity = 10\ncount = 1\n[plan]\nhorizon = "day"', orders=orders
    )
    found = rows(plan_directly(project), "select delivery_date::text, load from routes order by all")
    assert found == [("2026-03-02", 6), ("2026-03-03", 7)]


@pytest.mark.parametrize("method", ["auto", "savings"])
@pytest.mark.parametrize(
    "places",
    [[(41, 33)], [(41, 33), (42, 34)], [(41, 33), (42, 33), (43, 33)], [(41, 34)] * 4, [(40, 33)] * 3],
    ids=["one", "two", "in a line", "on one spot", "at the depot"],
)
def test_degenerate_layouts_are_planned(tmp_path, method, places):
    sites = [site | {"lat": lat, "lon": lon} for site, (lat, lon) in zip(dealers(4), places, strict=False)]
    orders = [order(site["dealer_id"], site["dealer_id"], 2) for site in sites]
    result = plan_directly(
        write_project(tmp_path, dealers=sites, orders=orders), set={"solver.method": method}
    ).result
    assert (result.stop_count, result.unplanned) == (len(places), {})


@pytest.mark.parametrize("method", ["voronoi", "granular", "detaba", "taillard", "taillard-tree", "tavares"])
def test_each_published_method_plans_a_week_by_day_within_a_shift(tmp_path, method):
    orders = [
        order(name, name, 1 + i % 4, date=f"2026-03-0{2 + i % 3}") for i, name in enumerate("abcdefghijkl")
    ]
    settings = f"""
        fleet = {{ capacity = 6, max_duration_min = 450, service_min = 5, cost_per_hour = 20 }}
        plan.horizon = "day"
        solver.method = "{method}"
    """
    project = write_project(
        tmp_path, settings, dealers=dealers(12), orders=[*orders, order("large", "a", 14)]
    )
    result = plan_directly(project).result
    assert (result.planned_quantity, result.unplanned) == (44, {})
