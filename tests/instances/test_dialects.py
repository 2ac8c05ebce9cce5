"""Mixed fleets, bans, reloads, prizes and pickups, in the dialect of PyVRP's instances."""

from math import inf

import pytest
import vrplib

from solver.problem import Route
from tasks.common.errors import InputError
from tasks.instances import read_instance

BASE = """DIMENSION: 4
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 0
3 0 4
4 1 6
DEMAND_SECTION
1 0
2 4
3 7
4 0
"""
ONE = "CAPACITY: 10\n"
MIXED = """VEHICLES: 3
CAPACITY_SECTION
1 10
2 5
3 10
VEHICLES_FIXED_COST_SECTION
1 100
2 30
3 100
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 2
2 1
3 2
"""
TWO = ONE + "VEHICLES: 2\n"
RELOADS = TWO + "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\n"
WINDOWS = "TIME_WINDOW_SECTION\n1 5 90\n2 0 20\n3 30 40\n4 0 80\n"
BACKHAULS = ONE + "BACKHAUL_SECTION\n1 0\n2 0\n3 0\n4 2.5\n"


@pytest.fixture
def read(tmp_path):
    def read(lines, **options):
        (tmp_path / "file.vrp").write_text(BASE + lines)
        return read_instance(tmp_path / "file.vrp", **options)

    return read


@pytest.mark.parametrize(("rounding", "leg"), [("nearest", 6), ("dimacs", 6.0), ("none", 37**0.5)])
def test_each_rounding(read, rounding, leg):
    between = {"nearest": 2, "dimacs": 2.2, "none": 5**0.5}[rounding]
    assert read(ONE, rounding=rounding).cost([Route(0, (2, 3))]) == pytest.approx(4 + between + leg)


def test_like_vehicles_are_one_type_and_each_route_is_written_on_its_vehicles_line(read, tmp_path):
    instance = read(MIXED)
    assert [(kind.capacity, kind.count) for kind in instance.problem.fleet] == [(5, 1), (10, 2)]
    instance.write_solution(tmp_path / "out.sol", [Route(1, (1,)), Route(1, (2, 3))])
    cost = 2 * 100 + 2 * (6 + 12)
    assert (tmp_path / "out.sol").read_text() == f"Route #1: 1\nRoute #2:\nRoute #3: 2 3\nCost {cost}\n"
    assert vrplib.read_solution(tmp_path / "out.sol")["routes"] == [[1], [], [2, 3]]


def test_vehicles_with_other_customers_are_other_types(read):
    problem = read(TWO + "VEHICLES_MAX_DURATION: 50\nVEHICLES_ALLOWED_CLIENTS_SECTION\n2 4\n1 3 2\n").problem
    assert problem.allowed.T.tolist() == [[True, True, True, False], [True, False, False, True]]
    assert [kind.max_duration for kind in problem.fleet] == [50, 50]


def test_reloads_and_release_times_are_a_timetable_of_one_day(read):
    lines = "RELEASE_TIME_SECTION\n1 0\n2 0\n3 25\n4 0\nVEHICLES_FIXED_COST: 100\nVEHICLES_MAX_RELOADS: 2\n"
    instance = read(RELOADS + WINDOWS + lines)
    timetable = instance.problem.timetable
    assert timetable.hours[:, 0, 0].tolist() == [[5, 90], [0, 20], [30, 40], [0, 80]]
    assert (timetable.shifts.tolist(), timetable.release.tolist()) == ([[[5, 90]]], [0, 0, 25, 0])
    assert (timetable.day_length, timetable.max_trips, instance.problem.windows) == (inf, 3, None)
    trips = [Route(0, (2, 3), truck=0, turn=1), Route(0, (1,), truck=0, turn=0)]
    assert (instance.numbered(trips), instance.cost(trips)) == ([[1, 0, 2, 3]], 100 + 6 + 12)


def test_a_prize_forgone_is_a_cost_and_a_customer_without_one_is_due(read):
    instance = read(ONE + "VEHICLES: 1\nPRIZE_SECTION\n1 0\n2 0\n3 9\n4 2\n")
    assert instance.problem.shipping[1:].tolist() == [[inf, 0, 0], [9, 0, 0], [2, 0, 0]]
    assert instance.cost([Route(0, (1,))]) == 6 + 9 + 2


@pytest.mark.parametrize(("kind", "is_last"), [("VRPB", True), ("VRPSPD", False)])
def test_pickups_share_the_demands_scale_and_come_last_only_as_backhauls(read, kind, is_last):
    problem = read(f"TYPE: {kind}\n{BACKHAULS}").problem
    assert (problem.load.tolist(), problem.pickup.tolist()) == ([0, 40, 70, 0], [0, 0, 0, 25])
    assert (problem.pickups_last, problem.delivery_first) == (is_last, is_last)


@pytest.mark.parametrize(
    ("lines", "options", "words"),
    [
        (ONE, {"rounding": "up"}, "one of nearest, dimacs, none"),
        (ONE, {"rounding": "dimacs", "exact": True}, "cannot go with"),
        (MIXED, {"vehicles": 2}, "Leave out --vehicles"),
        (MIXED + ONE, {}, "CAPACITY is given twice"),
        (MIXED.replace("2 5\n", "3 5\n"), {}, "no line for vehicle 2"),
        (MIXED.replace("VEHICLES: 3\n", ""), {}, "VEHICLES is missing"),
        ("VEHICLES: 2\nCAPACITY_SECTION\n1 7\n2 3\n", {}, "more than all 2 vehicles hold"),
        (TWO + "VEHICLES_DEPOT_SECTION\n1 1\n2 1\n", {}, "VEHICLES_DEPOT_SECTION is not supported"),
        (TWO + "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 3\n", {}, "may visit node 4"),
        (TWO + "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 9\n", {}, "names node 9"),
        (TWO + "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3 4\n", {}, "one line for each vehicle"),
        (RELOADS.replace("2 1\n", "2\n"), {}, "VEHICLES_RELOAD_DEPOT_SECTION is supported only"),
        (RELOADS + "VEHICLES_MAX_DURATION_SECTION\n1 50\n2 60\n", {}, "not supported with reloads"),
        (RELOADS + WINDOWS + "RELEASE_TIME_SECTION\n1 0\n2 18\n3 0\n4 0\n", {}, "both node 2"),
        (BACKHAULS.replace("2.5", "11"), {}, "node 4 has a backhaul of 11"),
    ],
)
def test_what_cannot_be_honoured_is_refused_with_its_cause(read, lines, options, words):
    with pytest.raises(InputError, match=words):
        read(lines, **options)


@pytest.mark.parametrize(
    ("name", "rounding", "scale"),
    [
        ("hfvrp/X101-FSMFD", "none", 100),
        ("hfvrp/X115-HVRP", "none", 100),
        ("sdvrptw/PR01", "none", 0.001),
        ("mtvrptwr/C201R0.25", "dimacs", 0.1),
        ("pcvrptw/C1_10_2", "dimacs", 0.1),
        ("vrpb/X-n524-66-k129", "nearest", 1),
        ("vrpspd/C1_2_1", "none", 1),
        ("vrptw/C1_10_1", "dimacs", 1),
    ],
)
def test_published_solutions_cost_what_is_published(shared, name, rounding, scale):
    """Each set publishes its costs in a unit of its own."""
    instance = read_instance(shared / "instances" / f"{name}.vrp", rounding=rounding)
    published = vrplib.read_solution(shared / "instances" / f"{name}.sol")
    kinds = {vehicle: kind for kind, own in enumerate(instance.vehicles) for vehicle in own}
    routes = [Route(kinds.get(place, 0), tuple(stops)) for place, stops in enumerate(published["routes"])]
    assert instance.cost(routes) == pytest.approx(published["cost"] * scale, rel=1e-5)
