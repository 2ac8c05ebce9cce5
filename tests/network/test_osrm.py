import json
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely

from tasks.common.errors import InputError, PassingError
from tasks.network import build_network
from tests.network.helpers import (
    assert_identical,
    free_port,
    in_town,
    network_of,
    osrm_routed,
    sites_at,
    source_for,
)


def ask(url, folder, lon_lat, **network):
    return network_of(lon_lat, folder, source="osrm", url=url, **network)


@pytest.fixture(scope="module")
def strict_server(prepared_town):
    limits = ["--max-table-size", "7", "--max-viaroute-size", "5", "--default-radius", "200"]
    with osrm_routed(prepared_town, *limits) as url:
        yield url


def test_each_leg_is_asked_for_once_in_blocks_that_a_default_server_takes(relay, tmp_path):
    network = ask(relay.url, tmp_path, in_town(120))
    assert len(relay.paths) == 4
    assert relay.take_legs_asked() == 120**2
    assert np.isfinite(network.legs.distances).all()


def test_only_new_pairs_are_asked_for_when_a_dealer_is_added(relay, server, tmp_path):
    points = in_town(31)
    ask(relay.url, tmp_path, points[:30])
    relay.take_legs_asked()
    grown = ask(relay.url, tmp_path, points)
    assert relay.take_legs_asked() == 31**2 - 30**2
    ask(relay.url, tmp_path, points[::2], max_snap_m=20)
    assert relay.take_legs_asked() == 0
    assert_identical(grown, ask(server, tmp_path / "afresh", points))


def test_a_new_map_version_asks_afresh(relay, tmp_path):
    first, second = (ask(relay.url, tmp_path, in_town(5), map_version=name) for name in ("May", "June"))
    assert relay.take_legs_asked() == 2 * 25
    assert first.network_id != second.network_id


def test_a_damaged_cache_file_is_asked_for_again(relay, tmp_path):
    first = ask(relay.url, tmp_path, in_town(5))
    next(tmp_path.rglob("*.parquet")).write_bytes(b"damaged")
    assert_identical(first, ask(relay.url, tmp_path, in_town(5)))
    assert relay.take_legs_asked() == 2 * 25


def test_plans_side_by_side_share_the_cache(relay, server, tmp_path):
    points = in_town(20)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda size: ask(relay.url, tmp_path, points[:size]), [8, 20, 12, 16]))
    relay.take_legs_asked()
    assert_identical(ask(relay.url, tmp_path, points), ask(server, tmp_path / "afresh", points))
    assert relay.take_legs_asked() == 0


def test_what_was_fetched_before_a_failure_is_kept(relay, tmp_path):
    relay.intercept = lambda path: (503, b"") if len(relay.paths) > 1 else None
    with pytest.raises(PassingError, match="HTTP 503"):
        ask(relay.url, tmp_path, in_town(120))
    relay.take_legs_asked()
    relay.intercept = lambda path: None
    ask(relay.url, tmp_path, in_town(120))
    assert relay.take_legs_asked() == 120**2 - 100**2


def test_requests_shrink_until_a_strict_server_takes_them(strict_server, server, tmp_path):
    source = source_for(tmp_path, source="osrm", url=strict_server)
    network = build_network(sites_at(in_town(20)), source)
    assert_identical(network, ask(server, tmp_path, in_town(20)))
    assert shapely.get_num_points(shapely.from_wkb(source.trace(network.sites, [range(1, 20)])[0])) > 100
    assert source.notes == ()


def test_points_that_fail_a_whole_request_are_set_aside(strict_server, server, tmp_path):
    points = in_town(12)
    points[[3, 8]] += 0.5
    network = ask(strict_server, tmp_path, points)
    assert list(network.unreachable) == [3, 8]
    assert "no road near dealer 000008" in network.unreachable[8]
    assert np.array_equal(network.legs.distances, ask(server, tmp_path, points).legs.distances)
    assert_identical(network, ask(strict_server, tmp_path, points))


def test_a_depot_that_fails_every_request_is_named(strict_server, tmp_path):
    for _ in ("asked", "cached"):
        network = ask(strict_server, tmp_path, [(11, 1), *in_town(3)])
        assert list(network.unreachable) == [1, 2, 3]
        assert "no road near depot D" in network.unreachable[1]


def test_a_null_is_a_missing_leg(relay, tmp_path):
    def without_the_last_row(path):
        answer = relay.client.get(path).json()
        answer["durations"][-1] = [None] * 3
        return 200, json.dumps(answer).encode()

    relay.intercept = without_the_last_row
    network = ask(relay.url, tmp_path, [(10.001, 0.002), (10.002, 0.002), (10.003, 0.002)])
    assert network.unreachable == {2: "No way is known from dealer 000002 to depot D."}
    assert network.legs.distances[2].tolist() == [np.inf, np.inf, 0]


def test_a_passing_fault_is_tried_again(relay, server, tmp_path):
    faults = [(502, b"Bad gateway"), (429, b"")]
    relay.intercept = lambda path: faults.pop() if faults else None
    assert_identical(ask(relay.url, tmp_path, in_town(4)), ask(server, tmp_path, in_town(4)))


def test_a_silent_server_times_out(relay, tmp_path):
    relay.intercept = lambda path: time.sleep(0.3) or (200, b"")
    with pytest.raises(PassingError, match=r"did not answer within 0\.05 s"):
        ask(relay.url, tmp_path, in_town(2), timeout_s=0.05)


def test_a_server_that_is_down_is_named_without_its_secrets(relay, tmp_path):
    address = f"127.0.0.1:{free_port()}"
    with pytest.raises(PassingError, match=f"at http://{address}/? cannot be reached") as error:
        ask(f"http://user:secret@{address}/?key=secret", tmp_path, in_town(2))
    assert "secret" not in str(error.value)


def test_the_path_and_query_of_the_url_are_kept(relay, tmp_path):
    relay.intercept = lambda path: (200, relay.client.get(path[4:].removesuffix("&key=k")).content)
    ask(f"{relay.url}/car/?key=k", tmp_path, in_town(2))
    assert relay.paths[0].startswith("/car/table/v1/driving/10.")
    assert relay.paths[0].endswith("&key=k")


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ((404, b"<html>Not found</html>"), "does not answer as an OSRM server"),
        ((200, b"[]"), "does not answer as an OSRM server"),
        ((200, b'{"code": "Ok", "durations": [[0]], "distances": [[0]], "sources": []}'), "does not answer"),
        ((400, b'{"code": "InvalidOptions", "message": "Bad"}'), "InvalidOptions: Bad"),
        ((400, b'{"code": "TooBig"}'), "--max-table-size"),
        ((414, b""), "--max-table-size"),
    ],
)
def test_an_answer_that_will_not_change_is_an_input_error(relay, tmp_path, answer, words):
    relay.intercept = lambda path: answer
    with pytest.raises(InputError, match=words):
        ask(relay.url, tmp_path, in_town(3))


def test_routes_are_drawn_straight_with_a_note_if_the_server_fails_by_then(relay, tmp_path):
    source = source_for(tmp_path, source="osrm", url=relay.url)
    network = build_network(sites_at(in_town(3)), source)
    relay.paths, relay.intercept = [], lambda path: (500, b"")
    assert shapely.get_num_points(shapely.from_wkb(source.trace(network.sites, [[1], [2]]))).tolist() == [
        3,
        3,
    ]
    assert "straight lines" in source.notes[0]
    assert len(relay.paths) == 3, "only the first route waits for the retries"


def test_an_address_may_end_in_a_service_as_other_clients_want(relay, tmp_path):
    ask(f"{relay.url}/route/v1/", tmp_path, in_town(2))
    assert relay.paths[0].startswith("/table/v1/driving/10.")
