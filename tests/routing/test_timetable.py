"""Days, hours, visits, trucks and nights. Each week is 2026-W10, which starts on 2 March."""

import re
from datetime import datetime

import pytest

from tasks.common.errors import InputError
from tests.projects import order, plan_directly, rows, write_table
from tests.routing.matrices import plan_on, star

pytestmark = pytest.mark.usefixtures("in_common_warehouse")

FLEET = "[fleet]\ncapacity = 10\n"
WEEK = FLEET + "[timetable]\n"
EU = WEEK + 'driver_rules = "eu"\n'
NEAR = star(1, 30, 0)
ONE = [order("1", "a", 6)]


def visits(planned):
    return rows(planned, "select strftime(delivery_date, '%a'), load from stops order by starts_at")


def reason(planned):
    ((found, detail),) = rows(planned, "select reason, detail from unplanned")
    return f"{found}: {detail}"


def test_a_long_route_has_its_breaks_and_its_night_and_pays_for_them(tmp_path):
    costs = {"fleet.cost_per_night": 1000, "fleet.cost_per_day": 10_000, "fleet.cost_per_week": 100_000}
    planned = plan_on(tmp_path, star(1, 400, 0), EU + "max_nights = 1", orders=ONE, set=costs)
    query = "select truck_id, night_count, round(duration_min - break_min), cost from routes"
    assert rows(planned, query) == [("truck-1", 1, 800, 121_800)]
    assert rows(planned, "select round(sum(distance_km), 6) from timeline") == [(800,)]


def test_a_trucks_routes_share_its_costs_by_duration(tmp_path):
    orders = [order("1", "a", 10), order("2", "b", 10)]
    legs = [[0, 10, 30], [10, 0, 40], [30, 40, 0]]
    planned = plan_on(
        tmp_path, legs, WEEK + "reload_min = 20", orders=orders, set={"fleet.cost_per_day": 100}
    )
    assert rows(planned, "select truck_id, cost from routes order by all") == [
        ("truck-1", 45),
        ("truck-1", 135),
    ]


def test_named_trucks_keep_their_names(tmp_path):
    vehicles = [{"vehicle_type": "van", "truck_id": plate, "capacity": 10} for plate in ("06 A", "06 B")]
    settings = '[timetable]\ndays = "Wed"\nmax_trips_per_day = 1'
    planned = plan_on(tmp_path, NEAR, settings, vehicles=vehicles, orders=[order("1", "a", 25)])
    assert rows(planned, "select truck_id, load from routes order by all") == [("06 A", 10), ("06 B", 10)]
    assert reason(planned).startswith("fleet_full: All 2 trucks")


@pytest.mark.parametrize(
    ("dealer", "timetable", "quantity", "expected"),
    [
        ({"days": "Thu"}, "", 6, [("Thu", 6)]),
        ({"days": "Tue+Fri"}, "", 7, [("Tue", 4), ("Fri", 3)]),
        ({"days": "Tue+Fri"}, "", 2.5, [("Tue", 1.25), ("Fri", 1.25)]),
        ({"visits": 3}, "", 6, [("Mon", 2), ("Wed", 2), ("Fri", 2)]),
        ({"visits": 2, "days": "Tue-Thu"}, "", 6, [("Tue", 3), ("Thu", 3)]),
        ({"days": "Mon+Thu, Tue+Fri"}, 'closed = ["2026-03-05"]', 6, [("Tue", 3), ("Fri", 3)]),
        ({"visits": 3}, 'closed = ["2026-03-04"]', 6, [("Mon", 3), ("Fri", 3)]),
    ],
)
def test_a_dealers_week_is_shared_among_its_days(tmp_path, dealer, timetable, quantity, expected):
    planned = plan_on(
        tmp_path, NEAR, WEEK + timetable, sites={"a": dealer}, orders=[order("1", "a", quantity)]
    )
    assert visits(planned) == expected


def test_no_visit_is_empty_and_small_orders_are_spread(tmp_path):
    orders = [order("1", "a", 1), order("2", "a", 1)]
    planned = plan_on(tmp_path, NEAR, WEEK, sites={"a": {"visits": 3}}, orders=orders)
    assert [load for _, load in visits(planned)] == [1, 1]


def test_an_order_that_is_due_goes_on_the_visit_before(tmp_path):
    orders = [order("1", "a", 4, due="2026-03-03"), order("2", "a", 6)]
    planned = plan_on(tmp_path, NEAR, WEEK, sites={"a": {"days": "Mon+Thu"}}, orders=orders)
    assert visits(planned) == [("Mon", 5), ("Thu", 5)]


@pytest.mark.parametrize(
    ("earliest", "expected"), [("2026-03-02", [("Mon", 5)]), ("2026-03-06", [("Mon", 2), ("Fri", 3)])]
)
def test_orders_share_a_stop_if_a_day_suits_both(tmp_path, earliest, expected):
    orders = [order("1", "a", 2, due="2026-03-02"), order("2", "a", 3, earliest=earliest)]
    assert visits(plan_on(tmp_path, NEAR, WEEK, orders=orders)) == expected


def test_a_truck_waits_for_goods_that_are_not_ready(tmp_path):
    planned = plan_on(tmp_path, NEAR, WEEK, orders=[order("1", "a", 1, earliest="2026-03-06 14:30")])
    assert rows(planned, "select departs_at, departure_min from routes") == [
        (datetime(2026, 3, 6, 14, 30), 870)
    ]


def test_under_the_day_horizon_one_truck_serves_each_date(tmp_path):
    orders = [
        order("1", "a", 2),
        order("2", "a", 3, date="2026-03-04"),
        order("3", "a", 4, date="2026-03-07"),
    ]
    planned = plan_on(tmp_path, NEAR, WEEK, orders=orders, set={"plan.horizon": "day", "fleet.count": 1})
    assert visits(planned) == [("Mon", 2), ("Wed", 3)]
    assert "the order is for 2026-03-07" in reason(planned)


def test_a_night_shift_serves_hours_that_run_past_midnight(tmp_path):
    vehicles = [{"vehicle_type": "night", "capacity": 10, "opens": "23:45", "closes": "06:00"}]
    sites = {"a": {"opens": "22:00", "closes": "02:00"}}
    planned = plan_on(tmp_path, NEAR, '[timetable]\ndays = "Wed"', vehicles=vehicles, sites=sites, orders=ONE)
    assert rows(planned, "select starts_at, start_min from stops") == [(datetime(2026, 3, 5, 0, 15), 1455)]


@pytest.mark.parametrize(
    ("out", "timetable", "dealer", "columns", "expected"),
    [
        (30, "", {"days": "Sat"}, {}, "no_day: .* the dealer takes goods on Sat"),
        (30, "", {}, {"due": "2026-03-01"}, "no_day: .* due on 2026-03-01"),
        (30, 'days = "Mon"\nclosed = ["2026-03-02"]', {}, {}, "no_day: The week has no working day"),
        (400, "", {}, {}, "too_far: .* 800.0 min .* higher max_nights would help"),
        (4000, "", {}, {}, "too_far: .* 0 nights away. It needs a longer week"),
        (600, "max_nights = 2", {"days": "Mon"}, {}, "no_day: No truck can be there"),
        (30, "", {"closes": "09:00"}, {"opens": "10:00"}, "closed: The order's hours and the dealer's"),
    ],
)
def test_an_order_that_no_week_allows_is_told_why(tmp_path, out, timetable, dealer, columns, expected):
    orders = [order("1", "a", 1, **columns)]
    planned = plan_on(tmp_path, star(1, out, 0), EU + timetable, sites={"a": dealer}, orders=orders)
    assert re.match(expected, reason(planned))


LUNCH = [
    {"dealer_id": "a", "opens": opens, "closes": closes}
    for opens, closes in [("8:00", "12:00"), ("14:00", "18:00")]
]


def test_several_opening_hours_need_no_timetable(tmp_path):
    depots = [{"depot_id": "D", "lat": 40, "lon": 33, "opens": "12:00"}]
    planned = plan_on(tmp_path, NEAR, FLEET, depots=depots, hours=LUNCH, orders=ONE)
    assert rows(planned, "select start_min, starts_at from stops") == [(840, None)]


def test_hours_by_weekday_need_a_day(tmp_path):
    hours = [LUNCH[0] | {"days": "Tue"}, LUNCH[1] | {"days": "Mon"}]
    planned = plan_on(tmp_path, NEAR, FLEET, hours=hours, orders=ONE, set={"plan.horizon": "day"})
    assert rows(planned, "select start_min from stops") == [(840,)]
    with pytest.raises(InputError, match="a pooled week has no days"):
        plan_directly(tmp_path)


@pytest.mark.parametrize("method", ["savings", "voronoi", "granular"])
def test_a_published_methods_routes_are_cut_to_fit_the_days(tmp_path, method):
    sites = {"a": {"days": "Mon"}, "b": {"days": "Fri", "closes": "12:00"}, "c": {"days": "Mon+Fri"}}
    orders = [order(name, name, 2) for name in "abc"]
    planned = plan_on(tmp_path, star(3, 30, 1), EU, sites=sites, orders=orders, set={"solver.method": method})
    assert sorted(visits(planned)) == [("Fri", 1), ("Fri", 2), ("Mon", 1), ("Mon", 2)]


def test_keep_holds_each_stop_to_its_truck_and_its_day(tmp_path):
    sites = {"a": {"visits": 2}, "b": {"days": "Wed-Fri"}}
    orders = [order("1", "a", 8), order("2", "b", 24), order("3", "c", 7)]
    first = plan_on(tmp_path, star(4, 200, 10), EU, sites=sites, orders=orders, set={"fleet.count": 2})
    write_table(tmp_path, "orders", [*orders, order("4", "a", 2), order("5", "d", 9)])
    again = {"solver.seed": 5, "solver.iterations": 100, "fleet.count": 2}
    second = plan_directly(tmp_path, keep=first.result.run_id, set=again)
    query = """
        select order_id, quantity, route_id, truck_id, stops.delivery_date
        from deliveries join stops using (route_id, sequence) join routes using (route_id)
    """
    assert set(rows(first, query)) < set(rows(second, query))
    assert second.result.unplanned == {}
