import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely

from tasks.common.errors import InputError, WarehouseError
from tasks.network import Network, build_network
from tasks.network.source import MAX_ROAD_DEALERS
from tests.network.helpers import (
    BLOCK,
    ISLAND,
    assert_identical,
    in_town,
    network_of,
    osrm_routed,
    sites_at,
    source_for,
)

BLOCK_KM = 0.111


@pytest.fixture(scope="module")
def source(town):
    return source_for(town.parent, source="osm", path=town)


def test_legs_follow_the_streets_and_their_direction(source):
    """Against the one-way street, the way back goes round a block."""
    legs = build_network(sites_at([(10.0025, 0), (10.0075, 0)]), source).legs
    assert legs.distances == pytest.approx(np.array([[0, 5], [9, 0]]) * BLOCK_KM, rel=0.01)
    assert legs.durations[0, 1] == pytest.approx(5 * BLOCK_KM / 25 * 60, rel=0.25)  # the profile's 25 km/h


def test_a_trace_is_as_long_as_its_legs_and_stays_on_the_streets(source):
    network = build_network(sites_at([(10.0025, 0), (10.0075, 0)]), source)
    line = shapely.from_wkb(source.trace(network.sites, [[1]])[0])
    assert line.coords[0] == line.coords[-1] == (10.0025, 0)
    assert line.length / BLOCK == pytest.approx(5 + 9)
    assert np.isclose(np.diff(line.coords, axis=0), 0).any(axis=1).all()
    assert source.notes == ()


def test_a_dealer_far_from_any_road_is_unreachable_and_the_rest_are_not(source):
    network = build_network(sites_at([*in_town(3), (10.01, 0.5), ISLAND]), source)
    assert list(network.unreachable) == [3, 4]
    assert "from dealer 000003, and network.max_snap_m is 1,000" in network.unreachable[3]
    assert network.unreachable[4] == "No way is known from depot D to dealer 000004."
    assert np.isinf(network.legs.distances[:3, 3:]).all()
    assert np.isfinite(network.legs.durations[:3, :3]).all()
    tables = network.tables()
    assert tables["distances"]["distance_km"].null_count == 5 * 4 - 3 * 2
    assert_identical(network, Network.from_tables(network.sites, "id", tables, source))


def test_a_depot_off_the_map_is_named_as_the_cause(source):
    network = build_network(sites_at([(11, 1), *in_town(2)]), source)
    assert [("from depot D" in sentence) for sentence in network.unreachable.values()] == [True, True]


def test_sites_on_one_spot_are_no_distance_apart(source):
    assert not build_network(sites_at([(10.0025, 0)] * 3), source).legs.distances.any()


def test_too_many_dealers_are_refused_before_any_work(source):
    with pytest.raises(InputError, match="limited to 5,000"):
        build_network(sites_at(in_town(MAX_ROAD_DEALERS + 2)), source)


def test_plans_side_by_side_leave_one_prepared_map_that_is_then_reused(town, tmp_path, monkeypatch):
    def build(path):
        return network_of(in_town(4), tmp_path, source="osm", path=path)

    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(build, [town, town])
    assert len(list((tmp_path / "warehouse/roads/maps").iterdir())) == 1
    monkeypatch.delattr("tasks.network.osm._run_tool")
    moved = build(shutil.copy(town, tmp_path / "moved.osm"))
    assert first.network_id == second.network_id == moved.network_id
    assert_identical(first, moved)

    next((tmp_path / "warehouse").rglob("*.hsgr")).unlink()
    with pytest.raises(WarehouseError, match="Delete that folder"):
        build(town)


def test_a_file_that_is_no_map_is_named_and_leaves_nothing_behind(town, tmp_path):
    (tmp_path / "broken.osm.pbf").write_bytes(b"no map at all")
    with pytest.raises(InputError, match=r"broken\.osm\.pbf cannot be read as an OpenStreetMap file"):
        network_of(in_town(2), tmp_path, source="osm", path=tmp_path / "broken.osm.pbf")
    assert not list((tmp_path / "warehouse/roads/maps").iterdir())


def test_a_real_server_and_the_map_file_agree_on_monaco(town, shared, tmp_path):
    """More points than the server takes in one table."""
    sites = sites_at(np.random.default_rng(0).uniform([7.413, 43.728], [7.432, 43.748], (130, 2)))
    local = source_for(tmp_path, source="osm", path=shared / "real/osm/monaco.osm.pbf")
    expected = build_network(sites, local)
    with osrm_routed(next((tmp_path / "warehouse/roads/maps").iterdir()) / "map.osrm") as url:
        remote = source_for(tmp_path, source="osrm", url=url)
        network = build_network(sites, remote)
        routes = [range(1, 130), [5]]
        lines, local_lines = (shapely.from_wkb(each.trace(network.sites, routes)) for each in (remote, local))
    assert network.legs.distances == pytest.approx(expected.legs.distances)
    assert network.legs.durations == pytest.approx(expected.legs.durations)
    assert not network.unreachable
    assert 1 < np.median(network.legs.distances) < 5
    assert shapely.equals_exact(lines, local_lines, 1e-6).all()
    assert shapely.get_num_points(lines[0]) > 1000
    assert remote.notes == local.notes == ()
