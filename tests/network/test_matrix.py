from math import inf

import pytest

from tasks.common.errors import InputError
from tasks.network import Network, build_network
from tasks.run.check import check_inputs
from tests.ingest.helpers import write
from tests.network.helpers import assert_identical, sites_at, source_for

SQUARE = "id,b,D,a,unused\nb,0,2,3,1\nD,4,0,5,1\na,6,7,0,1\nunused,1,1,1,0\n"
APART = [(29, 41), (29.4, 41), (29, 41.4)]


@pytest.fixture
def open_matrices(tmp_path):
    def open_matrices(distances=None, durations=None, stem="matrix", **network):
        for name, text, unit in (("distances", distances, "km"), ("durations", durations, "h")):
            if text:
                path = tmp_path / f"{stem}_{name}.csv"
                path.write_text(text)
                network[name] = {"path": path, "unit": unit}
        return source_for(tmp_path, source="matrix", **network)

    return open_matrices


def build(source, ids=("D", "a", "b"), lon_lat=APART):
    return build_network(sites_at(lon_lat, ids), source)


def test_legs_are_looked_up_by_id_and_direction(open_matrices):
    source = open_matrices(SQUARE, SQUARE)
    legs = build(source).legs
    assert legs.distances.tolist() == [[0, 5, 4], [7, 0, 6], [2, 3, 0]]
    assert legs.durations == pytest.approx(60 * legs.distances)
    assert source.notes == ()
    assert [reading.table for reading in source.readings] == ["distances", "durations"]


@pytest.mark.parametrize(
    ("given", "estimated", "leg"),
    [("distances", "durations", (5, 10)), ("durations", "distances", (150, 300))],
)
def test_one_matrix_follows_from_the_other_and_is_called_an_estimate(open_matrices, given, estimated, leg):
    source = open_matrices(**{given: SQUARE}, speed_kmh=30)
    legs = build(source).legs
    assert (legs.distances[0, 1], legs.durations[0, 1]) == pytest.approx(leg)
    assert source.notes == (f"The {estimated} are estimates, from the {given} at 30 km/h.",)


def test_a_leg_that_either_file_lacks_is_missing_and_never_zero(open_matrices):
    source = open_matrices(SQUARE.replace("a,6", "a,"), SQUARE.replace("b,0,2", "b,0,"))
    network = build(source)
    assert network.legs.distances.tolist() == [[0, 5, 4], [7, 0, inf], [inf, 3, 0]]
    assert network.legs.durations[1, 2] == inf
    assert network.unreachable == {}, "b is left by way of a"
    source = open_matrices(SQUARE.replace("b,0,2,3", "b,0,2,"), SQUARE.replace("b,0,2", "b,0,"))
    network = build(source)
    assert network.unreachable == {2: "No way is known from dealer b to depot D."}
    assert_identical(network, Network.from_tables(network.sites, "id", network.tables(), source))


def test_a_site_that_the_matrix_lacks_is_named(open_matrices):
    source = open_matrices(SQUARE)
    assert build(source, ["D", "a", "c"]).unreachable == {
        2: "The matrix of distances has no entry for dealer c."
    }
    assert build(source, ["E", "a", "b"]).unreachable == dict.fromkeys(
        [1, 2], "The matrix of distances has no entry for depot E."
    )


def test_ids_match_loosely_and_the_note_says_so(open_matrices):
    source = open_matrices(SQUARE.replace("b", "7"))
    assert build(source, ["d", "A", "007"]).legs.distances[0].tolist() == [0, 5, 4]
    assert "Matched 3 distance matrix ids" in source.notes[-1]


def test_a_dealer_never_takes_the_row_of_a_namesake(open_matrices):
    assert list(build(open_matrices(SQUARE), ["D", "A", "a"]).unreachable) == [1]


def test_a_depot_and_a_dealer_with_one_id_share_a_row_only_if_they_share_a_place(open_matrices):
    ids = ["a", "a", "b"]
    together = build(open_matrices(SQUARE), ids, [APART[0], APART[0], APART[2]])
    assert together.legs.distances[0].tolist() == [0, 0, 6]
    with pytest.raises(InputError, match="Call the depot depot:a"):
        build(open_matrices(SQUARE), ids)
    assert build(open_matrices(SQUARE.replace("D", "depot:a")), ids).legs.distances[0].tolist() == [0, 5, 4]


def test_the_id_follows_the_cells_in_use_and_not_the_file(open_matrices):
    first = build(open_matrices(SQUARE)).network_id
    assert build(open_matrices(SQUARE.replace("unused,1", "unused,9"), stem="moved")).network_id == first
    assert build(open_matrices(SQUARE.replace("a,6", "a,8"))).network_id != first


@pytest.mark.parametrize(
    ("name", "leg", "word"), [("distances", 45_000, "longer"), ("durations", 0.01, "shorter")]
)
def test_a_mistaken_unit_is_pointed_out(open_matrices, name, leg, word):
    source = open_matrices(**{name: f"id,D,a,b\nD,0,{leg},{leg}\na,{leg},0,{leg}\nb,{leg},{leg},0\n"})
    build(source)
    assert f"far {word} than the coordinates suggest. Check network.{name}.unit." in source.notes[-1]


def test_a_matrix_that_is_named_but_not_chosen_is_pointed_out(tmp_path):
    (note,) = source_for(tmp_path, distances={"path": "d.csv", "unit": "km"}).notes
    assert 'network.distances is used only with network.source = "matrix"' in note


def test_check_counts_the_orders_whose_dealer_has_no_way_back(tmp_path):
    (tmp_path / "m.csv").write_text("id,D,a,b\nD,0,20,30\na,20,0,20\nb,,,0\n")
    matrix = f"network={{source='matrix', distances={{path='{tmp_path / 'm.csv'}', unit='km'}}}}"
    findings = check_inputs(write(tmp_path, matrix, orders="dealer,qty\na,1\nb,2\nb,3\n"))
    assert findings.unplaced == {("unreachable", "No way is known from dealer b to depot D."): 2}
