"""Each rule that a given route may break, by hand. Every leg is 60 km and an hour."""

import pytest

from tests.given.helpers import WEEK, broken, give, hourly_project, problems, route
from tests.projects import dealers, order, rows

pytestmark = pytest.mark.usefixtures("in_common_warehouse")

MONDAY, TUESDAY, SATURDAY = WEEK[0], WEEK[1], WEEK[5]
EU = {"timetable.driver_rules": "eu"}
TIMES = """
    select route_id, truck_id, strftime(departs_at, '%a %H:%M'), strftime(returns_at, '%a %H:%M') from routes
"""


def test_an_overloaded_route_is_costed_as_it_is_and_waits_for_a_promotion(tmp_path):
    planned = give(hourly_project(tmp_path), route("r", "cabdef"), **{"fleet.capacity": 10})

    assert broken(planned) == [("r", None, "capacity", 2)]
    assert rows(planned, "select string_agg(dealer_id, '' order by sequence) from stops") == [("cabdef",)]
    assert (planned.result.distance_km, planned.result.violation_count) == (420, 1)
    assert planned.result.violations[0].detail == "It carries a load of 12, and the limit is 10."
    assert rows(planned, "select is_given, has_violations from runs") == [(True, True)]


@pytest.mark.parametrize("timetable", [{}, EU])
def test_a_late_truck_serves_all_the_same_and_still_waits_for_others_to_open(tmp_path, timetable):
    a, b, c = dealers(3)
    project = hourly_project(tmp_path, dealers=[a, b | {"closes": "07:30"}, c | {"opens": "12:00"}])
    planned = give(project, route("r", "abc", date=MONDAY), **timetable)

    assert broken(planned) == [("r", "b", "closes", 30)]
    assert rows(planned, "select start_min from stops") == [(420,), (480,), (720,)]


def test_a_shift_with_too_much_driving_still_has_its_breaks(tmp_path):
    trips = [*route("r1", "abcd"), *route("r2", "efgh")]
    planned = give(
        hourly_project(tmp_path, dealers=dealers(8)),
        [row | {"date": MONDAY, "truck_id": "AB 12"} for row in trips],
        **EU,
    )

    assert broken(planned) == [("r2", None, "max_daily_driving_min", 60)]
    assert rows(planned, "select sum(break_min), count(distinct truck_id) from routes") == [(90, 1)]


def test_routes_leave_on_their_days_even_on_one_off(tmp_path):
    given = [
        *route("r1", "a", date=TUESDAY),
        *route("r2", "b", date=SATURDAY),
        *route("r3", "c", date=TUESDAY),
    ]
    planned = give(hourly_project(tmp_path), given, **EU)

    assert broken(planned) == [("r2", None, "days", None)]
    assert sorted(rows(planned, TIMES)) == [
        ("r1", "truck-1", "Tue 06:00", "Tue 08:00"),
        ("r2", "truck-1", "Sat 06:00", "Sat 08:00"),
        ("r3", "truck-1", "Tue 08:00", "Tue 10:00"),
    ]


def test_an_open_day_is_one_that_suits_the_dealers(tmp_path):
    project = hourly_project(tmp_path, dealers=dealers(2, days="Thu"))
    planned = give(project, route("r", "ab"), **EU)
    assert (broken(planned), rows(planned, TIMES)) == ([], [("r", "truck-1", "Thu 06:00", "Thu 09:00")])


def test_a_route_waits_a_night_to_keep_a_dealers_set_of_days(tmp_path):
    a, b = dealers(2)
    project = hourly_project(tmp_path, dealers=[a | {"days": "Mon+Wed, Tue+Thu"}, b])
    given = [*route("r1", "a", date=MONDAY), *route("r2", "ba", date=TUESDAY)]
    planned = give(project, given, **{"timetable.max_nights": 1, "fleet.cost_per_night": 40})

    assert (broken(planned), planned.result.cost) == ([], 120 + 180 + 40)
    assert rows(planned, "select dayname(delivery_date) from stops where dealer_id = 'a' order by all") == [
        ("Monday",),
        ("Wednesday",),
    ]
    assert broken(give(project, given, **{"timetable.max_nights": 0})) == [("r2", "a", "visits", None)]


def test_a_route_beyond_the_fleet_breaks_the_count(tmp_path):
    planned = give(hourly_project(tmp_path), [*route("r1", "a"), *route("r2", "b")], **{"fleet.count": 1})
    assert broken(planned) == [("r2", None, "count", 1)]


def test_an_open_type_is_the_cheapest_that_fits_and_a_named_one_is_taken(tmp_path):
    vehicles = [
        {"vehicle_type": "van", "capacity": 4},
        {"vehicle_type": "lorry", "capacity": 9, "cost_per_km": 2},
    ]
    project = hourly_project(tmp_path, vehicles=vehicles, bans=[{"dealer_id": "f", "vehicle_type": "lorry"}])
    planned = give(
        project, [*route("r1", "ab"), *route("r2", "cde"), *route("r3", "f", vehicle_type="lorry")]
    )

    assert rows(planned, "select vehicle_type, cost from routes") == [
        ("van", 180),
        ("lorry", 480),
        ("lorry", 240),
    ]
    assert broken(planned) == [("r3", "f", "ban", None)]


@pytest.mark.parametrize("count", [3, 6, 12])
def test_an_open_order_of_stops_keeps_their_hours(tmp_path, count):
    sites = dealers(count)
    names = [site["dealer_id"] for site in sites]
    wanted = names[1::2] + names[::2]
    for site in sites:
        site["opens"] = site["closes"] = f"{7 + wanted.index(site['dealer_id'])}:00"
    planned = give(hourly_project(tmp_path, dealers=sites), route("r", names, sequence=""))
    assert (broken(planned), rows(planned, "select list(dealer_id) from stops")) == ([], [(wanted,)])


def test_an_order_on_another_day_breaks_its_date(tmp_path):
    project = hourly_project(tmp_path, orders=[order("o1", "a", 1), order("o2", "b", 1, date=WEEK[2])])
    planned = give(project, route("r", "ab", date=MONDAY), **{"plan.horizon": "day"})
    assert broken(planned) == [("r", "b", "date", 2)]


def test_a_stop_that_no_leg_reaches_is_left_out_and_listed(tmp_path):
    planned = give(hourly_project(tmp_path, missing=["ab", "ba", "bc", "cb"]), route("r", "abcdef"))

    assert rows(planned, "select dealer_id, reason from unplanned") == [("b", "unreachable")]
    assert (problems(planned), planned.result.distance_km) == ([(3, "dealer_id", "b")], 360)


@pytest.mark.parametrize("timetable", [{}, EU])
def test_filling_fits_the_rest_in_and_leaves_a_broken_route_alone(tmp_path, timetable):
    project, given = hourly_project(tmp_path), [*route("full", "abc"), *route("light", "d")]
    settings = {"fleet.capacity": 5, "solver.iterations": 100} | timetable
    assert give(project, given, **settings).result.unplanned == {"not_routed": 2}

    planned = give(project, given, **settings, **{"routes.fill": True})
    assert (planned.result.unplanned, broken(planned)) == ({}, [("full", None, "capacity", 1)])
    assert rows(planned, "select route_id from stops where dealer_id in ('c', 'd')") == [
        ("full",),
        ("light",),
    ]
    assert planned.result.distance_km == 240 + 180 + 120
