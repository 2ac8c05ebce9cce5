"""One truck's week, in cases that can be worked out on paper. Driving takes as long as it is far."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest

from solver import auto
from solver.options import Options
from solver.problem import Route, Timetable, VehicleType
from solver.timetable import timeline
from tests.solver.problems import on_a_line

DAY = 1440
EU = {
    "break_length": 45,
    "break_after_driving": 270,
    "break_after_work": 360,
    "max_shift_driving": 540,
    "max_shift": 780,
    "rest": 660,
}


def week(positions, hours=(), service=0, truck=None, **rules):
    """Monday to Friday from 07:00. `hours` maps a node to its spans by day; other nodes are always open."""
    spans = np.full((len(positions) + 1, 7, 2, 2), inf)
    spans[:, :, 0, 0] = 0
    for node, by_day in dict(hours).items():
        spans[node] = inf
        for day, own in by_day.items():
            spans[node, day, : len(own)] = own
    shifts = np.full((1, 7, 2), inf)
    shifts[:, :5, 0] = 420
    problem = on_a_line(positions, [1] * len(positions), truck or VehicleType(1))
    services = np.r_[0, np.full(len(positions), service, float)]
    return replace(problem, service=services, timetable=Timetable(spans, shifts, **rules))


def rows(problem, *routes):
    found = timeline(problem, [Route(0, stops) for stops in routes])
    return found and [(row.kind, row.start, row.end) for row in found.activities if row.end > row.start]


def test_a_break_falls_where_the_driving_limit_does():
    assert rows(week([200], **EU), (1,)) == [
        ("drive", 420, 620),
        ("drive", 620, 690),
        ("break", 690, 735),
        ("drive", 735, 865),
    ]


def test_a_break_comes_before_a_service_that_would_pass_the_limit_on_work():
    assert rows(week([100], service=300, **EU), (1,))[:3] == [
        ("drive", 420, 520),
        ("break", 520, 565),
        ("service", 565, 865),
    ]


def test_a_route_beyond_one_shift_needs_a_night():
    assert rows(week([300], **EU), (1,)) is None
    assert rows(week([300], max_nights=1, **EU), (1,))[-2:] == [
        ("rest", 1005, DAY + 420),
        ("drive", DAY + 420, DAY + 480),
    ]


def test_a_night_replaces_a_break_for_which_the_route_has_no_time():
    problem = week([200], truck=VehicleType(1, max_duration=420), max_nights=1, **EU)
    assert rows(problem, (1,))[-2:] == [("rest", 690, DAY + 420), ("drive", DAY + 420, DAY + 550)]


def test_a_wait_that_cannot_be_avoided_serves_as_the_break():
    hours = {1: {0: [(520, 520)]}, 2: {0: [(680, 700)]}}
    found = rows(week([100, 200], hours, **EU), (1, 2))
    assert found[2:] == [("break", 620, 665), ("wait", 665, 680), ("drive", 680, 880)]


def test_the_later_span_is_taken_where_it_saves_waiting():
    hours = {1: {0: [(480, 720), (840, 1080)]}, 2: {0: [(900, 960)]}}
    assert rows(week([10, 20], hours), (1, 2)) == [
        ("drive", 880, 890),
        ("drive", 890, 900),
        ("drive", 900, 920),
    ]


def test_the_rest_between_two_shifts_also_holds_at_the_depot():
    hours = {1: {0: [(1300, 1300)]}, 2: {1: [(430, 530)]}}
    assert rows(week([10, 10], hours, rest=650), (1,), (2,))[2] == ("drive", DAY + 520, DAY + 530)
    assert rows(week([10, 10], hours, rest=651), (1,), (2,)) is None


@pytest.mark.parametrize(
    ("rules", "days"), [({}, [0]), ({"max_trips": 1}, [0, 1]), ({"max_shift": 49}, [0, 1])]
)
def test_a_second_trip_goes_on_the_same_day_if_it_may(rules, days):
    assert timeline(week([10, 10], reload=10, **rules), [Route(0, (1,)), Route(0, (2,))]).shifts == days


@pytest.mark.parametrize(("rules", "trucks"), [({}, 1), ({"max_trips": 1}, 2), ({"max_driving": 60}, 3)])
def test_equal_costs_go_to_the_fewest_trucks(rules, trucks):
    solution = auto.solve(week([10] * 8, **rules), Options(iterations=200))
    assert (len(solution.routes), len({route.truck for route in solution.routes})) == (8, trucks)


def test_a_finished_route_is_cut_where_no_truck_could_go_on():
    problem = week([10, 20, 30], service=100, truck=VehicleType(3), max_shift=270)
    solution = auto.timetabled(problem, [Route(0, (1, 2, 3))], Options())
    assert sorted(route.stops for route in solution.routes) == [(1, 2), (3,)]
