"""What of an OSRM server's URL decides the legs, and what of it is secret."""

import hashlib
import logging

import pytest

from tasks.common.errors import GivenUpError, PassingError
from tasks.network import build_network
from tests.network.helpers import in_town, network_of, sites_at, source_for

SITES = sites_at(in_town(3))
HOST = "http://127.0.0.1:5000"


def network_id(url, **network):
    return source_for(".", source="osrm", url=url, **network).network_id(SITES)


@pytest.mark.parametrize("url", [f"{HOST}/car", "http://me:pw@127.0.0.1:5000/car/route/v1/driving?api_key=1"])
def test_a_released_projects_map_keeps_its_id(url):
    released = hashlib.sha256(f"{HOST}/car ".encode()).hexdigest()[:16]
    assert source_for(".", source="osrm", url=url).fingerprint(SITES) == f"{released} 1000.0".encode()


def test_options_and_the_profile_make_other_legs():
    urls = [HOST, f"{HOST}?exclude=toll", f"{HOST}?exclude=ferry", f"{HOST}/route/v1/truck"]
    assert len(set(map(network_id, urls))) == 4
    assert network_id(HOST, profile="truck") == network_id(urls[-1])


def test_a_new_token_makes_the_same_legs(monkeypatch):
    ids = set()
    for token in ("first-token", "second-token"):
        monkeypatch.setenv("ROAD_TOKEN", token)
        ids.add(network_id(HOST + "/${ROAD_TOKEN}/car?k=${ROAD_TOKEN}&exclude=toll"))
    assert len(ids) == 1


@pytest.mark.parametrize(
    ("path", "count"),
    [("/9f8a7c6b5d4e3f2a1b0c/car", 1), ("/${ROAD_TOKEN}/car", 0), ("/europe-2026-03/truck", 0)],
)
def test_a_token_that_is_written_into_the_path_is_pointed_out_but_not_shown(path, count, monkeypatch):
    monkeypatch.setenv("ROAD_TOKEN", "9f8a7c6b5d4e3f2a1b0c")
    notes = source_for(".", source="osrm", url=HOST + path).notes
    assert (len(notes), "9f8a" in "".join(notes)) == (count, False)


def test_legs_are_cached_by_option_and_asked_for_by_profile_and_no_secret_is_logged(relay, tmp_path, caplog):
    caplog.set_level(logging.INFO)
    relay.intercept = lambda path: (
        200,
        relay.client.get(path[path.index("/table") :].partition("&key")[0]).content,
    )
    url = relay.url.replace("//", "//me:hunter2@") + "/path-token-1234?key=query-token"
    for options in ("", "&exclude=toll", ""):
        network_of(in_town(3), tmp_path, source="osrm", url=url + options, profile="truck")
    assert [path.startswith("/path-token-1234/table/v1/truck/") for path in relay.paths] == [True, True]
    assert "HTTP Request" in caplog.text
    assert [word for word in ("hunter2", "path-token", "query-token") if word in caplog.text] == []


def test_a_server_that_has_failed_a_task_and_its_retries_is_not_waited_for_again(relay, tmp_path):
    source, relay.intercept = source_for(tmp_path, source="osrm", url=relay.url), lambda path: (503, b"")
    for _ in range(3):
        with pytest.raises(PassingError):
            build_network(SITES, source)
    relay.paths = []
    with pytest.raises(GivenUpError, match="HTTP 503"):
        build_network(SITES, source)
    assert relay.paths == []
