"""Drive a published week again, from the files and the views alone. A broken rule is an AssertionError."""

from collections import Counter, defaultdict
from datetime import datetime, time, timedelta
from itertools import pairwise
from math import inf
from typing import NamedTuple

from pytest import approx

from tests.judge.project import DAY, MONDAY, SLACK

VIEWS = ("routes", "stops", "deliveries", "collections", "unplanned", "timeline", "violations")
_WORK = ("drive", "service", "reload")


class Score(NamedTuple):
    """Less is better."""

    left: tuple
    """The load that is left out, of each priority from the highest."""
    cost: float
    ties: int
    """Trucks under a timetable, and else stops."""


def load_left(project, goods):
    levels = sorted({order.get("priority", 0) for order in project.orders}, reverse=True)
    of_level = ([pair for pair in goods if pair[0].get("priority", 0) == level] for level in levels)
    return tuple(round(project.amount(some), 6) for some in of_level)


def judge(project, views):
    orders = {order["order_id"]: order for order in project.orders}
    goods, total = defaultdict(list), Counter()
    for view, sign in (("deliveries", 1), ("collections", -1)):
        for row in views[view]:
            goods[row["route_id"], row["sequence"]].append((orders[row["order_id"]], row["quantity"]))
            total[row["order_id"]] += sign * row["quantity"]
    for row in views["unplanned"]:
        total[row["order_id"]] += -row["quantity"] if row["is_return"] else row["quantity"]
    assert total == approx({key: order["quantity"] for key, order in orders.items()}), "goods are lost"
    assert not views["violations"]
    stops = [row | {"goods": goods[row["route_id"], row["sequence"]]} for row in views["stops"]]
    stops_of = _by(sorted(stops, key=lambda stop: stop["sequence"]), "route_id")
    routes = [row | {"stops": stops_of[row["route_id"]]} for row in views["routes"]]
    driven = [route for route in routes if route["vehicle_type"] != "carrier"]
    cost = sum(_shipment(project, route) for route in routes if route["vehicle_type"] == "carrier")
    cost += sum(_route(project, route) for route in driven)
    trucks = _by(views["timeline"], "truck_id")
    cost += sum(_truck(project, rows, _by(driven, "truck_id")[key]) for key, rows in trucks.items())
    assert cost == approx(sum(route["cost"] for route in routes)), "the cost"
    _check_counts(project, driven)
    for dealer, own in _by([stop for route in driven for stop in route["stops"]], "dealer_id").items():
        _check_dealer(project, dealer, own)
    left = load_left(project, [(orders[row["order_id"]], row["quantity"]) for row in views["unplanned"]])
    return Score(left, round(cost, 4), len(trucks) if project.has_timetable else len(stops))


def _shipment(project, route):
    (stop,) = route["stops"]
    _check_day(project, stop)
    return project.price(stop["dealer_id"], stop["goods"])


def _route(project, route):
    """Its cost, but for its truck's days and week."""
    vehicle, stops = _vehicle(project, route), route["stops"]
    assert project.is_well_loaded(vehicle, [stop["goods"] for stop in stops]), "the load"
    legs = [project.leg(*pair) for pair in pairwise(["D", *(stop["dealer_id"] for stop in stops), "D"])]
    midnight = DAY * (route["delivery_date"] - MONDAY).days if project.has_timetable else 0
    now = route["departure_min"]
    for stop, (_, minutes) in zip(stops, legs, strict=False):
        orders = [order for order, _ in stop["goods"]]
        assert {order["dealer_id"] for order in orders} == {stop["dealer_id"]}
        assert stop["start_min"] >= now + minutes - SLACK, "it drives too fast"
        assert project.is_open(stop["dealer_id"], orders, midnight + stop["start_min"]), "the door is shut"
        ready = max((DAY * o["earliest"] + o["ready_min"] for o in orders if "ready_min" in o), default=0)
        assert midnight + route["departure_min"] >= ready - SLACK, "the goods are not ready"
        _check_day(project, stop)
        now = stop["start_min"] + project.service(stop["dealer_id"], stop["goods"])
    assert route["return_min"] >= now + legs[-1][1] - SLACK, "it drives too fast"
    ends = (route["departure_min"], route["return_min"])
    assert all(project.is_within(project.depot, midnight + end) for end in ends), "the depot is shut"
    if not project.has_timetable:
        assert all(project.is_within(vehicle, end) for end in ends), "the vehicle's hours"
        assert route["duration_min"] == approx(ends[1] - ends[0])
    assert route["duration_min"] <= vehicle.get("max_duration_min", inf) + SLACK, "the duration"
    assert route["driving_min"] == approx(sum(minutes for _, minutes in legs), abs=SLACK)
    return route_cost(vehicle, sum(km for km, _ in legs), route["duration_min"])


def route_cost(vehicle, km, minutes):
    by_time = vehicle.get("cost_per_hour", 0) * minutes / 60
    return vehicle.get("fixed_cost", 0) + vehicle.get("cost_per_km", 1) * km + by_time


def _truck(project, rows, routes):
    """The cost of its nights, its days and its week."""
    vehicle, limit = _vehicle(project, routes[0]), project.limit
    rows = [row | {"start": _minute(row["starts_at"]), "end": _minute(row["ends_at"])} for row in rows]
    turn = {
        route["route_id"]: [route[key] for key in ("departs_at", "returns_at", "route_id")]
        for route in routes
    }
    rows.sort(key=lambda row: (turn[row["route_id"]], row["start"], row["end"], row["activity"] != "reload"))
    assert all(a["end"] <= b["start"] + SLACK for a, b in pairwise(rows)), "two things at once"
    for route in routes:
        _check_rows(project, route, [row for row in rows if row["route_id"] == route["route_id"]])
    shifts = [[]]
    for last, row in pairwise([rows[0], *rows]):
        if row["activity"] == "rest" or (row["route_id"] != last["route_id"] and row["activity"] != "reload"):
            shifts.append([])
        shifts[-1] += [row] * (row["activity"] != "rest")
    days = [_check_shift(project, vehicle, shift) for shift in shifts]
    assert len(set(days)) == len(days) <= limit("max_weekly_shifts"), "the shifts"
    assert all(b[0]["start"] - a[-1]["end"] >= limit("rest_min", 0) - SLACK for a, b in pairwise(shifts))
    assert _time(rows, "drive") <= limit("max_weekly_driving_min") + SLACK, "the week's driving"
    assert _time(rows, *_WORK) <= limit("max_weekly_work_min") + SLACK, "the week's work"
    counts = {"night": sum(row["activity"] == "rest" for row in rows), "day": len(shifts), "week": 1}
    return sum(vehicle.get(f"cost_per_{name}", 0) * count for name, count in counts.items())


def _check_rows(project, route, rows):
    service = sum(project.service(stop["dealer_id"], stop["goods"]) for stop in route["stops"])
    assert (_time(rows, "drive"), _time(rows, "service")) == approx(
        (route["driving_min"], service), abs=SLACK
    )
    assert route["duration_min"] == approx(route["return_min"] - route["departure_min"] - _time(rows, "rest"))
    assert sum(row["activity"] == "rest" for row in rows) <= project.limit("max_nights", 0), "the nights"
    for row in (row for row in rows if row["activity"] == "reload"):
        assert row["end"] - row["start"] == approx(project.limit("reload_min", 0), abs=SLACK), "a reload"


def _check_shift(project, vehicle, shift):
    """Returns its day."""
    limit, start, end = project.limit, shift[0]["start"], shift[-1]["end"]
    day = int(start // DAY)
    assert day in project.weekdays and not project.holidays & {day, (end - SLACK) // DAY}, "a day off"
    assert start - DAY * day >= vehicle.get("opens", project.depot.get("opens", 0)) - SLACK, "too early"
    assert end - DAY * day <= vehicle.get("closes", inf) + SLACK, "too late"
    assert end - start <= limit("max_shift_min") + SLACK, "the shift's length"
    assert _time(shift, "drive") <= limit("max_daily_driving_min") + SLACK, "the day's driving"
    assert sum(row["activity"] == "reload" for row in shift) <= limit("max_trips_per_day"), "the trips"
    work = [row for row in shift if row["activity"] in _WORK and row["end"] > row["start"]]
    stretch = []
    for row in work:
        is_rested = stretch and row["start"] - stretch[-1]["end"] >= limit("break_min", 0) - SLACK
        stretch = [row] if is_rested else [*stretch, row]
        assert _time(stretch, "drive") <= limit("break_after_driving_min") + SLACK, "driving with no break"
        assert _time(stretch, *_WORK) <= limit("break_after_work_min") + SLACK, "work with no break"
    return day


def _check_day(project, stop):
    if stop["delivery_date"] is not None:
        orders = [order for order, _ in stop["goods"]]
        assert project.suits(stop["dealer_id"], orders, (stop["delivery_date"] - MONDAY).days), "the day"


def _check_counts(project, routes):
    used = defaultdict(set)
    for route in routes:
        day, truck = (
            (None, route["truck_id"]) if project.has_timetable else (route["delivery_date"], id(route))
        )
        used[project.vehicles.index(_vehicle(project, route)), day].add(truck)
    for (number, _), trucks in used.items():
        vehicle = project.vehicles[number]
        assert len(trucks) <= (1 if "truck_id" in vehicle else vehicle.get("count", inf)), "too many trucks"


def _check_dealer(project, dealer, stops):
    if project.has_timetable and (sets := project.visit_sets(dealer)):
        days = {(stop["delivery_date"] - MONDAY).days % 7 for stop in stops}
        assert any(days <= set(each) for each in sets), "the visits' days"


def _vehicle(project, route):
    fitting = (row for row in project.vehicles if row["vehicle_type"] == route["vehicle_type"])
    return next(row for row in fitting if row.get("truck_id") in (None, route["truck_id"]))


def _time(rows, *activities):
    return sum(row["end"] - row["start"] for row in rows if row["activity"] in activities)


def _minute(moment):
    return (moment - datetime.combine(MONDAY, time())) / timedelta(minutes=1)


def _by(rows, key):
    groups = defaultdict(list)
    for row in rows:
        groups[row[key]].append(row)
    return groups
