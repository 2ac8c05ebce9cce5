"""What the rows of a file of routes are taken to mean, and which of them are problems."""

from itertools import permutations
from random import Random

import numpy as np
import pytest

from tasks.common.errors import InputError
from tasks.run.check import check_inputs
from tasks.settings import load_settings
from tests.given.helpers import WEEK, broken, give, hourly_project, problems, route
from tests.projects import dealers, order, plan_directly, rows, write_project

pytestmark = pytest.mark.usefixtures("in_common_warehouse")

GOODS = "select route_id, order_id, quantity from deliveries order by all"
LEFT = "select order_id, quantity, reason from unplanned order by all"


def lines(*cells):
    return [dict(zip(("route_id", "order_id", "quantity"), row, strict=False)) for row in cells]


def test_what_is_unknown_is_listed_and_no_order_is_lost(tmp_path):
    project = hourly_project(tmp_path, orders=[order("o1", "a", 2), order("o2", "b", 3)])
    given = [*lines(("r", "o1"), ("r", "o9")), {"route_id": "r", "dealer_id": "z", "vehicle_type": ""}]
    given[0]["vehicle_type"] = "zeppelin"
    planned = give(project, given)

    assert problems(planned) == [
        (2, "vehicle_type", "zeppelin"),
        (3, "order_id", "o9"),
        (4, "dealer_id", "z"),
    ]
    assert (rows(planned, GOODS), rows(planned, LEFT)) == ([("r", "o1", 2)], [("o2", 3, "not_routed")])
    assert len(check_inputs(load_settings(project, [f"routes.path={project / 'given.csv'}"])).problems) == 3


def test_no_order_goes_beyond_its_quantity(tmp_path):
    project = hourly_project(tmp_path, orders=[order("o1", "a", 5), order("o2", "b", 3), order("o3", "c", 4)])
    planned = give(
        project, lines(("r1", "o1", 4), ("r2", "o1", 4), ("r1", "o2"), ("r2", "o2"), ("r2", "o3", 1))
    )

    assert [row[1:] for row in problems(planned)] == [("quantity", "4"), ("order_id", "o2")]
    assert rows(planned, "select order_id, sum(quantity) from deliveries group by all order by all") == [
        ("o1", 5),
        ("o2", 3),
        ("o3", 1),
    ]
    assert rows(planned, LEFT) == [("o3", 3, "not_routed")]


def test_a_route_from_two_depots_keeps_the_one_of_most_orders(tmp_path):
    depots = [{"depot_id": "D", "lat": 40, "lon": 33}, {"depot_id": "E", "lat": 41, "lon": 33}]
    orders = [order(f"o{name}", name, 1, depot_id=depot) for name, depot in zip("abc", "EDD", strict=True)]
    project = write_project(tmp_path, depots=depots, orders=orders)
    planned = give(project, lines(("r", "oa"), ("r", "ob"), ("r", "oc")))

    assert rows(planned, "select depot_id, stop_count from routes") == [("D", 2)]
    assert (problems(planned), rows(planned, LEFT)) == ([(2, "order_id", "oa")], [("oa", 1, "not_routed")])


def test_an_id_on_two_days_is_two_routes_unless_its_stops_run_on(tmp_path):
    given = [*route("1", "ab", date=WEEK[0]), *route("1", "cd", date=WEEK[1])]
    given += [*route("2", "e", date=WEEK[0]), *route("2", "f", date=WEEK[1], sequence=2)]
    planned = give(hourly_project(tmp_path), given)
    assert rows(planned, "select route_id, stop_count from routes") == [
        ("1 2026-03-02", 2),
        ("1 2026-03-03", 2),
        ("2", 2),
    ]


@pytest.mark.parametrize("sequence", [{}, {"sequence": ""}])
def test_each_truck_may_number_its_own_trips(tmp_path, sequence):
    trips = [("1", "ab", "T1"), ("2", "c", "T1"), ("1", "def", "T2")]
    given = [row for key, stops, truck in trips for row in route(key, stops, truck_id=truck, **sequence)]
    planned = give(hourly_project(tmp_path), given)
    assert rows(planned, "select route_id, truck_id, stop_count from routes order by all") == [
        ("1 T1", "T1", 2),
        ("1 T2", "T2", 3),
        ("2", "T1", 1),
    ]
    assert problems(planned) == []


def test_a_route_with_several_trips_returns_to_the_depot_between_them(tmp_path):
    given = [*route("north", "ab", trip=1), *route("north", "c", trip=2), *route("south", "d", trip=1)]
    planned = give(hourly_project(tmp_path), given, **{"routes.columns": {"trip": "trip"}})
    assert rows(planned, "select route_id, distance_km from routes order by all") == [
        ("north 1", 180),
        ("north 2", 120),
        ("south", 120),
    ]


def test_a_trip_that_would_count_in_two_weeks_is_listed(tmp_path):
    days = {"a": WEEK[0], "b": WEEK[1], "c": WEEK[4], "d": "2026-03-09"}
    orders = [
        order(name, name, 1, date=days[name], Trip=trip) for name, trip in zip(days, "1233", strict=True)
    ]
    project = write_project(tmp_path, orders=orders)
    assert problems(give(project, project / "orders.csv", week="2026-W10")) == [(4, "route_id", "3")]


def test_the_orders_own_file_may_name_their_trips(tmp_path):
    orders = [order(f"o{day}", name, 2, date=WEEK[day], Trip=day // 2) for day, name in enumerate("abcd")]
    project = write_project(tmp_path, orders=[*orders, order("late", "e", 1, Trip="")])
    planned = give(project, project / "orders.csv")

    assert rows(planned, GOODS) == [("0", "o0", 2), ("0", "o1", 2), ("1", "o2", 2), ("1", "o3", 2)]
    assert (problems(planned), rows(planned, LEFT)) == ([], [("late", 1, "not_routed")])


def test_a_dealer_on_several_routes_has_its_orders_shared_so_that_they_fit(tmp_path):
    project = write_project(tmp_path, orders=[order("big", "a", 14), order("small", "b", 6)])
    planned = give(project, [*route("r1", "ab"), *route("r2", "ac")])

    assert rows(planned, GOODS) == [("r1", "big", 4), ("r1", "small", 6), ("r2", "big", 10)]
    assert rows(planned, "select route_id, dealer_id from stops where load = 0") == [("r2", "c")]
    assert (broken(planned), problems(planned)) == ([], [])


@pytest.mark.parametrize("seed", range(2))
def test_an_open_order_of_stops_is_the_shortest(tmp_path, seed):
    random = Random(seed)
    sites = [site | {"lat": 40 + random.random(), "lon": 33 + random.random()} for site in dealers(6)]
    project = write_project(tmp_path, dealers=sites, orders=[order("o1", "a", 1)])
    planned = give(project, route("r", "abcdef", sequence=""))

    lat, lon = np.radians([(40, 33), *((site["lat"], site["lon"]) for site in sites)]).T
    cosines = np.sin(lat) * np.sin(lat)[:, None] + np.cos(lat) * np.cos(lat)[:, None] * np.cos(
        lon - lon[:, None]
    )
    angles = np.arccos(np.minimum(cosines, 1))
    lengths = {tour: angles[[0, *tour], [*tour, 0]].sum() for tour in permutations(range(1, 7))}
    found = tuple(ord(name) - 96 for (name,) in rows(planned, "select dealer_id from stops"))
    assert lengths[found] == pytest.approx(min(lengths.values()))


def test_the_hash_follows_the_routes_and_not_their_file(tmp_path):
    project = hourly_project(tmp_path)

    def hash_of(planned):
        return rows(planned, "select input_hash from runs")[0][0]

    first = hash_of(give(project, route("r", "abc")))
    assert hash_of(give(project, (project / "given.csv").rename(project / "other.csv"))) == first
    others = [plan_directly(project), give(project, route("r", "acb")), give(project, route("r", "ab"))]
    others.append(give(project, route("r", "abc"), **{"routes.fill": True}))
    assert len({first, *map(hash_of, others)}) == 5


def test_the_week_is_the_latest_with_routes_and_one_without_is_refused(tmp_path):
    project = write_project(tmp_path, orders=[order("o1", "a", 1), order("o2", "a", 1, date="2026-03-09")])
    assert give(project, lines(("r", "o1"))).result.week == "2026-W10"
    with pytest.raises(InputError, match=r"no given routes in 2026-W11\. They cover 2026-W10"):
        give(project, lines(("r", "o1")), week="2026-W11")
