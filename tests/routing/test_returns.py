"""Returns, carriers, and products that need their own trucks."""

import pytest

from tasks.common.errors import InputError
from tests.projects import order, plan_directly, rows, write_table
from tests.routing.matrices import plan_on, star

pytestmark = pytest.mark.usefixtures("in_common_warehouse")

FLEET = "[fleet]\ncapacity = 10\n"
MIXED = FLEET + '[plan]\nreturns = "mixed"\n'
STOPS = "select dealer_id, load, pickup_load, on_board from stops order by route_id, sequence"
ROUTES = "select vehicle_type, load, cost from routes order by all"


def test_a_truck_collects_only_once_it_has_room(tmp_path):
    orders = [order("1", "a", 2), order("2", "a", -9), order("3", "b", 8)]
    planned = plan_on(tmp_path, star(2, 30, 10), MIXED, orders=orders)
    assert rows(planned, STOPS) == [("b", 8, 0, 2), ("a", 2, 9, 9)]
    assert rows(planned, "select order_id, quantity from collections") == [("2", 9)]


def test_under_last_a_dealer_gets_two_stops_only_if_it_must(tmp_path):
    orders = [order(name, name, 3) for name in "ab"] + [order(f"back {name}", name, -2) for name in "ab"]
    planned = plan_on(tmp_path, star(2, 30, 10), MIXED, orders=orders, set={"plan.returns": "last"})
    assert [stop[1:] for stop in rows(planned, STOPS)] == [(3, 0, 3), (3, 2, 2), (0, 2, 4)]


def test_full_loads_of_returns_ride_home_on_the_trucks_that_delivered(tmp_path):
    planned = plan_on(tmp_path, star(1, 30, 0), MIXED, orders=[order("1", "a", 20), order("2", "a", -20)])
    assert rows(planned, STOPS) == [("a", 10, 10, 10)] * 2


def test_a_return_that_cannot_be_collected_is_listed_as_one(tmp_path):
    planned = plan_on(
        tmp_path,
        star(1, 30, 0),
        MIXED + "[carrier]\n",
        bans=[{"dealer_id": "a", "vehicle_type": "truck"}],
        orders=[order("1", "a", 2), order("2", "a", -3)],
    )
    assert rows(planned, "select quantity, reason, is_return from unplanned") == [(3, "no_vehicle", True)]
    assert rows(planned, ROUTES) == [("carrier", 2, 0)]


FAR_B = [[0, 10, 500], [10, 0, 500], [500, 500, 0]]


@pytest.mark.parametrize(
    ("carrier", "sites", "price"),
    [
        ("fixed_cost = 30\ncost_per_unit = 1\ncost_per_unit_km = 0.01", {}, 42),
        ("min_cost = 50\ncost_per_unit = 1", {}, 50),
        ("fixed_cost = 5000", {"b": {"carrier_cost": 77}}, 77),
    ],
)
def test_a_carrier_takes_the_stop_that_it_serves_more_cheaply(tmp_path, carrier, sites, price):
    orders = [order("1", "a", 5), order("2", "b", 2)]
    planned = plan_on(tmp_path, FAR_B, f"{FLEET}[carrier]\n{carrier}", sites=sites, orders=orders)
    assert rows(planned, ROUTES) == [("carrier", 2, price), ("truck", 5, 20)]


def test_a_carrier_takes_what_a_short_fleet_leaves_as_one_shipment(tmp_path):
    settings = FLEET + "count = 1\n[carrier]\nfixed_cost = 100\ncost_per_unit = 50"
    planned = plan_on(tmp_path, star(1, 30, 0), settings, orders=[order("1", "a", 35)])
    assert rows(planned, ROUTES) == [("carrier", 25, 1350), ("truck", 10, 60)]


@pytest.mark.parametrize(("dry", "expected"), [(1, [("fridge", 3)]), (8, [("fridge", 2), ("lorry", 8)])])
def test_frozen_goods_share_a_stop_only_if_one_truck_takes_all(tmp_path, dry, expected):
    planned = plan_on(
        tmp_path,
        star(1, 30, 0),
        "",
        vehicles=[{"vehicle_type": "fridge", "capacity": 4}, {"vehicle_type": "lorry", "capacity": 10}],
        bans=[{"product_id": "ice", "vehicle_type": "lorry"}],
        orders=[order("1", "a", 2, product_id="ice"), order("2", "a", dry, product_id="rice")],
    )
    assert [route[:2] for route in rows(planned, ROUTES)] == expected


def test_keep_holds_collections_and_shipments_on_their_routes(tmp_path):
    orders = [order("1", "a", 5), order("2", "a", -4), order("3", "b", 2)]
    first = plan_on(tmp_path, FAR_B, MIXED + "[carrier]\nfixed_cost = 90", orders=orders)
    write_table(tmp_path, "orders", [*orders, order("4", "a", -1), order("5", "b", 1)])
    second = plan_directly(tmp_path, keep=first.result.run_id, set={"solver.iterations": 50})
    goods = "select order_id, route_id from deliveries union all select order_id, route_id from collections"
    before, after = dict(rows(first, goods)), dict(rows(second, goods))
    assert after == before | {"4": before["2"], "5": before["3"]}


@pytest.mark.parametrize(
    ("setting", "rule"),
    [
        ({"plan.returns": "last"}, "returns"),
        ({"carrier.min_cost": 1}, "a carrier"),
        ({"plan.split": "any"}, "cuts"),
    ],
)
def test_a_published_method_refuses_by_name(tmp_path, setting, rule):
    orders = [order("1", "a", 2), order("2", "a", -1)]
    with pytest.raises(InputError, match=f"savings cannot plan with {rule}"):
        plan_on(tmp_path, star(1, 30, 0), FLEET, orders=orders, set=setting | {"solver.method": "savings"})


def test_keep_holds_the_id_of_a_shipment_that_no_truck_could_take(tmp_path):
    settings = FLEET + "max_duration_min = 100\n[carrier]\nfixed_cost = 90"
    first = plan_on(tmp_path, FAR_B, settings, orders=[order("1", "b", 2)])
    assert rows(plan_directly(tmp_path, keep=first.result.run_id), "select route_id from routes") == [
        ("D-001",)
    ]
