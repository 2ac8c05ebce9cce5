from itertools import combinations

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import ConvexHull

from tasks.common.sphere import Plane, unit_vectors
from tasks.network.voronoi import CROWD, voronoi_cells, voronoi_pairs
from tests.network.helpers import network_of


def pairs_of(points):
    return set(map(tuple, voronoi_pairs(np.array(points, dtype=float)).tolist()))


def cells_of(network):
    return shapely.from_wkb(network.tables()["cells"]["geometry"].to_pylist())


def is_connected(pairs, size):
    return connected_components(coo_array((np.ones(len(pairs)), pairs.T), shape=(size, size)))[0] == 1


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ([(0, 0)], set()),
        ([(0, 0), (5, 1)], {(0, 1)}),
        ([(0, 0), (3, 3), (1, 1), (2, 2)], {(0, 2), (2, 3), (1, 3)}),
        ([(7, 7)] * 3, {(0, 1), (0, 2), (1, 2)}),
        ([(0, 0), (1, 0), (2, 0), (1, 0)], {(0, 1), (0, 3), (1, 2), (2, 3), (1, 3)}),
        ([(-3, 0), (3, 0), (0, 1), (0, -1)], {(0, 2), (0, 3), (1, 2), (1, 3), (2, 3)}),
    ],
    ids=["one", "two", "line", "one spot", "shared spot", "kite"],
)
def test_neighbours_of_shapes_that_can_be_checked_by_hand(points, expected):
    assert pairs_of(points) == expected


def test_points_too_close_to_tell_apart_are_neighbours_with_the_same_neighbours():
    assert pairs_of([(0, 0), (1e6, 0), (1e6, 1e-9), (2e6, 0)]) == {(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)}


def test_thousands_on_one_spot_are_connected_by_few_pairs():
    points = np.repeat([[0.0, 0], [1, 0], [0, 1]], 2000, axis=0)
    pairs = voronoi_pairs(points)
    assert len(pairs) < CROWD * len(points) + 3 * CROWD**2
    assert is_connected(pairs, len(points))


def test_cells_that_share_an_edge_are_neighbours():
    points = np.random.default_rng(1).uniform(0, 1000, (60, 2))
    cells = shapely.voronoi_polygons(shapely.multipoints(points), ordered=True).geoms
    touching = {(a, b) for a, b in combinations(range(60), 2) if cells[a].intersection(cells[b]).length > 0}
    assert touching <= pairs_of(points)
    assert len(pairs_of(points)) <= 3 * 60 - 6


def test_neighbours_are_those_on_the_globe_even_far_north():
    """On a sphere, the Delaunay triangles are the faces of the convex hull."""
    lon_lat = np.random.default_rng(2).uniform([-60, 60], [60, 85], (80, 2))
    faces = ConvexHull(unit_vectors(lon_lat)).simplices
    on_globe = {pair for face in faces.tolist() for pair in combinations(sorted(face), 2)}
    found = set(map(tuple, network_of(lon_lat).voronoi.tolist()))
    assert found <= on_globe
    assert len(found) > 0.9 * len(on_globe)


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=30))
def test_cells_tile_their_box_and_all_points_are_connected(places):
    """Points on a small grid are often equal, in line, or on one circle."""
    points = np.array(places, dtype=float)
    pairs, cells = voronoi_pairs(points), voronoi_cells(points, np.array([-1, -1]), np.array([7, 7]))
    assert (pairs[:, 0] < pairs[:, 1]).all()
    assert len(np.unique(pairs, axis=0)) == len(pairs)
    assert is_connected(pairs, len(points))
    assert shapely.contains_xy(cells, *points.T).all()
    assert sum(dict(zip(places, shapely.area(cells), strict=True)).values()) == pytest.approx(64)


def test_the_plane_is_in_metres_and_can_be_undone():
    lon_lat = np.array([[30.0, 60], [30.02, 60], [30, 60.01]])
    plane = Plane.around(lon_lat)
    points = plane.project(lon_lat)
    assert points[1:] - points[0] == pytest.approx(np.array([[1112, 0], [0, 1112]]), abs=1)
    assert plane.unproject(points) == pytest.approx(lon_lat)


def test_the_antimeridian_changes_neither_neighbours_nor_cells():
    offsets = np.random.default_rng(3).uniform(-0.5, 0.5, (25, 2))
    here = network_of(offsets)
    there = network_of(np.column_stack([offsets[:, 0] % 360 - 180, offsets[:, 1]]))
    assert np.array_equal(here.voronoi, there.voronoi)
    assert there.legs.distances == pytest.approx(here.legs.distances)
    assert shapely.area(cells_of(there)) == pytest.approx(shapely.area(cells_of(here)))
    assert shapely.contains_xy(cells_of(there), there.sites.lon, there.sites.lat).all()


def test_towns_far_apart_have_valid_cells_around_their_own_sites():
    rng = np.random.default_rng(4)
    lon_lat = np.repeat([[27.0, 41], [44, 38], [35, 36]], 20, axis=0) + rng.normal(0, 0.01, (60, 2))
    cells = cells_of(network_of(lon_lat))
    assert shapely.is_valid(cells).all()
    assert shapely.contains_xy(cells, *lon_lat.T).all()
