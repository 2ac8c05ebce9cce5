import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely
from pyproj import Geod

from solver.legs import PointLegs
from tasks.common.errors import InputError, WarehouseError
from tasks.network import Network, build_network
from tasks.network.network import MAX_MATRIX_DEALERS
from tasks.warehouse.tables import NETWORK_TABLES
from tests.network.helpers import assert_identical, network_of, sites_at, source_for


def scattered(count, seed=0):
    return np.random.default_rng(seed).uniform([28, 38], [30, 40], (count, 2))


def test_a_straight_leg_is_the_great_circle_times_the_detour():
    legs = network_of([(29, 41), (32.9, 39.9)], detour=1.5, speed_kmh=30).legs
    km = 1.5 * Geod(a=6371008.8, f=0).inv(29, 41, 32.9, 39.9)[2] / 1000
    assert legs.distances == pytest.approx(np.array([[0, km], [km, 0]]))
    assert legs.durations == pytest.approx(2 * legs.distances)


@pytest.mark.parametrize("dealers", [0, 1, 2, 40, MAX_MATRIX_DEALERS + 1])
def test_tables_in_any_row_order_give_back_the_identical_network(dealers):
    network = network_of(scattered(dealers + 1))
    tables = network.tables()
    assert {name: table.schema for name, table in tables.items()} == NETWORK_TABLES
    rng = np.random.default_rng(0)
    shuffled = {name: table.take(rng.permutation(len(table))) for name, table in tables.items()}
    assert_identical(network, Network.from_tables(network.sites, "id", shuffled, source_for(".")))
    assert_identical(network, pickle.loads(pickle.dumps(network)))


def test_a_large_network_stores_only_the_legs_of_the_depot_and_of_neighbours():
    dealers = MAX_MATRIX_DEALERS + 1
    network = network_of(scattered(dealers + 1))
    rows = network.tables()["distances"].to_pandas()
    assert isinstance(network.legs, PointLegs)
    assert (rows["from_kind"] == "depot").sum() == (rows["to_kind"] == "depot").sum() == dealers
    assert len(rows) == 2 * dealers + 2 * (network.voronoi[:, 0] > 0).sum()
    assert not rows.duplicated(["from_id", "to_id"]).any()


def test_a_depot_and_a_dealer_with_one_id_stay_apart():
    network = network_of([(29, 41), (30, 41), (29, 42)], ids=["7", "7", "8"])
    tables = network.tables()
    assert tables["distances"].slice(0, 1).to_pylist()[0]["distance_km"] == network.legs.distances[0, 1] > 0
    assert_identical(network, Network.from_tables(network.sites, "id", tables, source_for(".")))


def test_the_tables_of_other_sites_are_refused():
    tables = network_of(scattered(3)).tables()
    with pytest.raises(WarehouseError, match="not its own"):
        Network.from_tables(sites_at(scattered(3), ["D", "a", "b"]), "id", tables, source_for("."))


def test_the_id_follows_the_sites_and_the_settings_that_matter():
    def id_of(lon_lat=((29, 41), (30, 41)), folder=".", ids=None, **network):
        return source_for(folder, **network).network_id(sites_at(lon_lat, ids))

    assert id_of() == id_of(folder="elsewhere", max_snap_m=5)
    changed = [id_of([(29, 41), (30, 41.001)]), id_of(ids=["D", "x"]), id_of(detour=1.2), id_of(speed_kmh=9)]
    assert len({id_of(), *changed}) == 5


def test_threads_build_what_one_thread_builds():
    source, all_sites = source_for("."), [sites_at(scattered(30, seed)) for seed in range(12)]
    with ThreadPoolExecutor(4) as pool:
        tables = list(pool.map(lambda sites: build_network(sites, source).tables(), all_sites))
    assert tables == [build_network(sites, source).tables() for sites in all_sites]


def test_a_straight_trace_runs_from_the_depot_through_the_stops_and_back():
    (line,) = source_for(".").trace(network_of([(29, 41), (30, 41), (29, 42)]).sites, [(2, 1)])
    assert list(shapely.from_wkb(line).coords) == [(29, 41), (29, 42), (30, 41), (29, 41)]


@pytest.mark.parametrize(
    ("network", "words"),
    [
        ({"source": "osm", "path": "absent.osm.pbf"}, "absent.osm.pbf, but there is no such file"),
        ({"source": "osm", "path": __file__}, "should be an OpenStreetMap file"),
        ({"source": "osrm", "url": "localhost:5000"}, "network.url should be"),
        ({"source": "osrm", "url": "http://localhost:port"}, "network.url should be"),
    ],
)
def test_settings_that_cannot_work_are_refused_at_once(network, words):
    with pytest.raises(InputError, match=words):
        source_for(".", **network)


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "osrm", None)
    (tmp_path / "map.osm.pbf").touch()
    with pytest.raises(InputError, match="the extra `osm`"):
        source_for(tmp_path, source="osm", path=tmp_path / "map.osm.pbf")


def test_importing_the_package_loads_nothing_heavy():
    heavy = "{'pandas', 'scipy.spatial', 'numba', 'httpx', 'pyproj'}"
    code = f"import sys, tasks.network; print(sorted({heavy} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
