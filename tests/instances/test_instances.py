import csv
from math import inf

import numpy as np
import pytest
import vrplib
from hypothesis import given
from hypothesis import strategies as st

from solver.legs import PointLegs, as_matrices
from solver.problem import Route
from tasks.common.errors import InputError
from tasks.instances import read_instance

SMALL = """NAME : small
COMMENT : ends before EOF: no
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 2.5 0
3 3 4
DEMAND_SECTION
1 0
2 4
3 7
DEPOT_SECTION
1
-1
EOF
"""
EXPLICIT = """DIMENSION: 4
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: {}
CAPACITY: 9
EDGE_WEIGHT_SECTION
{}
DEMAND_SECTION
1 0
2 1
3 2
4 3
"""


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("instances") / "file.vrp"

    def read(text, encoding="utf-8", **options):
        path.write_text(text, encoding=encoding)
        return read_instance(path, **options)

    return read


def with_lines(lines):
    return SMALL.replace("NODE_COORD_SECTION", f"{lines}\nNODE_COORD_SECTION")


def test_a_half_rounds_up_unless_exact(read):
    routes = [Route(0, (1,)), Route(0, (2,))]
    assert isinstance(read(SMALL).problem.legs, PointLegs)
    assert read(SMALL).cost(routes) == 2 * 3 + 2 * 5
    assert read(SMALL, exact=True).cost(routes) == 2 * 2.5 + 2 * 5


def test_a_plain_file_has_one_unlimited_type_and_neighbours(read):
    instance = read(SMALL)
    (truck,) = instance.problem.fleet
    assert (instance.name, truck.capacity, truck.count, truck.max_duration) == ("small", 10, None, inf)
    assert instance.problem.load.tolist() == [0, 4, 7]
    assert instance.problem.voronoi.tolist() == [[0, 1], [0, 2], [1, 2]]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (SMALL.replace("\n", "\t\r\n").replace(" ", "\t"), "utf-8-sig"),
        (SMALL.lower().replace(" : ", ":"), "utf-16"),
        (SMALL.replace("ends", "çok").replace("-1\nEOF\n", ""), "cp1254"),
        (SMALL.replace("2 4\n3 7", "3 7\n# a remark\n\n2 4.0"), "utf-8"),
    ],
)
def test_spelling_and_line_order_do_not_matter(read, text, encoding):
    problem = read(text, encoding).problem
    assert problem.load.tolist() == [0, 4, 7]
    assert problem.points.tolist() == [[0, 0], [2.5, 0], [3, 4]]


@pytest.mark.parametrize(
    ("form", "weights"),
    [
        ("FULL_MATRIX", "99 1 2 3 1 99\n4 5 2 4 99 6 3 5 6 99"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_every_matrix_format(read, form, weights):
    problem = read(EXPLICIT.format(form, weights)).problem
    assert problem.legs.distances.tolist() == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
    assert problem.points is None


def test_a_depot_elsewhere_becomes_node_0_and_the_solution_keeps_the_files_numbers(read, tmp_path):
    text = EXPLICIT.format("FULL_MATRIX", " ".join(map(str, range(16))))
    instance = read(text.replace("1 0\n2 1\n3 2", "1 2\n2 1\n3 0") + "DEPOT_SECTION\n3\n")
    assert instance.problem.load.tolist() == [0, 2, 1, 3]
    assert as_matrices(instance.problem.legs).distances[0].tolist() == [0, 8, 9, 11]
    instance.write_solution(tmp_path / "out.sol", [Route(0, (1, 3)), Route(0, ()), Route(0, (2,))])
    assert (tmp_path / "out.sol").read_text() == f"Route #1: 0 3\nRoute #2: 1\nCost {8 + 3 + 14 + 9 + 6}\n"


def test_limits_and_service(read):
    text = with_lines("DISTANCE : 12\nSERVICE_TIME : 2\nVEHICLES : 3")
    problem = read(text).problem
    assert (problem.fleet[0].max_duration, problem.fleet[0].count) == (12, 3)
    assert problem.service.tolist() == [0, 2, 2]
    assert read(text, vehicles=2).problem.fleet[0].count == 2


def test_the_depots_window_is_the_trucks_hours(read):
    problem = read(with_lines("TIME_WINDOW_SECTION\n1 5 90\n2 0 20\n3 30 40")).problem
    assert (problem.fleet[0].opens, problem.fleet[0].closes) == (5, 90)
    assert problem.windows.tolist() == [[0, inf], [0, 20], [30, 40]]


def test_decimal_demands_are_scaled_exactly(read):
    problem = read(SMALL.replace("2 4\n3 7", "2 0.1\n3 0.2").replace(": 10", ": 0.3")).problem
    assert (problem.load.tolist(), problem.fleet[0].capacity) == ([0, 1, 2], 3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "not a VRPLIB"),
        ("1,2,3\n", "not a VRPLIB"),
        ("dealer_id,lat,lon\n", "not a VRPLIB"),
        (SMALL.replace("CVRP", "TSP"), "TYPE TSP is not supported"),
        (SMALL.replace("EUC_2D", "GEO"), "EDGE_WEIGHT_TYPE GEO is not supported"),
        (with_lines("PICKUP_AND_DELIVERY_SECTION\n2"), "PICKUP_AND_DELIVERY_SECTION is not supported"),
        (with_lines("CAPACITY : 3"), "CAPACITY is given twice"),
        (SMALL.replace("CAPACITY : 10\n", ""), "CAPACITY is missing"),
        (SMALL.replace(": 10", ": ten"), "CAPACITY should be a number"),
        (SMALL.replace(": 3", ": 1000000000000"), "should have 1000000000000 lines"),
        (SMALL.replace("3 3 4", "3 3 nan"), "NODE_COORD_SECTION holds 'nan'"),
        (SMALL.replace("3 3 4", "2 3 4"), "no line for node 3"),
        (SMALL.replace("2 4\n", "2 -4\n"), "DEMAND_SECTION holds -4"),
        (SMALL.replace("3 7", "3 11"), "node 3 has a demand of 11, but CAPACITY is 10"),
        (SMALL.replace("1 0\n2 4", "1 1\n2 4"), "the depot, node 1, has a demand"),
        (SMALL.replace("1\n-1", "1\n2\n-1"), "one depot, but names 2"),
        (SMALL.replace("1\n-1", "4\n-1"), "names node 4"),
        (with_lines("VEHICLES : 1"), "at least 2 vehicles"),
        (with_lines("DISTANCE : 11\nSERVICE_TIME : 2"), "node 3 alone takes 12, but DISTANCE is 11"),
        (with_lines("TIME_WINDOW_SECTION\n1 0 90\n2 0 20\n3 0 4"), "windows of both node 3"),
        (EXPLICIT.format("LOWER_ROW", "1 2 3"), "has 3 numbers, but a LOWER_ROW of 4 nodes has 6"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_paths_that_cannot_be_used_are_named(read, tmp_path):
    with pytest.raises(InputError, match=r"Cannot read .*absent\.vrp"):
        read_instance(tmp_path / "absent.vrp")
    with pytest.raises(InputError, match="Cannot write"):
        read(SMALL).write_solution(tmp_path, [])


@given(st.integers(0, len(SMALL)), st.integers(0, 12), st.text("0123456789 \n.-:e_AE", max_size=4))
def test_a_mangled_file_is_read_or_refused_but_never_crashes(read, start, length, text):
    try:
        problem = read(SMALL[:start] + text + SMALL[start + length :]).problem
    except InputError as error:
        assert "file.vrp" in str(error)
    else:
        assert problem.load.max() <= problem.fleet[0].capacity


def test_published_solutions_cost_what_is_published(shared):
    """Some costs are published to six digits."""
    checked = 0
    for row in csv.DictReader((shared / "instances/best_known.csv").read_text().splitlines()):
        path = shared / "instances" / row["set"] / f"{row['name']}.vrp"
        exact = row["rounding"] == "exact"
        instance = read_instance(path, exact=exact)
        assert instance.problem.size == int(row["customers"]) + 1
        if path.with_suffix(".sol").exists():
            routes = [
                Route(0, tuple(stops)) for stops in vrplib.read_solution(path.with_suffix(".sol"))["routes"]
            ]
            assert instance.cost(routes) == pytest.approx(float(row["best_known"]), rel=1e-5 * exact), (
                path.name
            )
            assert (
                max(np.sum(instance.problem.load[list(r.stops)]) for r in routes)
                <= instance.problem.fleet[0].capacity
            )
            checked += 1
    assert checked > 100


def test_points_for_drawing_give_no_distances(read):
    with pytest.raises(InputError, match="NODE_COORD_SECTION is missing"):
        read(SMALL.replace("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"))
