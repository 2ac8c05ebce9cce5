"""Voronoi neighbours and cells of points on a plane."""

from dataclasses import dataclass

import numpy as np
import scipy  # loads `scipy.spatial` on first use
import shapely
from numpy.typing import NDArray

from solver.legs import Floats, Ints

CROWD = 8
"""Up to this many points on one spot are all neighbours of each other, and share the spot's neighbours."""

# Four far corners are triangulated with the points, so that there is a triangle even for one point or a line
# of points, and every cell is bounded. Cells that meet only some 50 radii away then do not count as touching.
_FRAME = 100 * np.array([[-1.0, -1.1], [1.2, -1.0], [1.0, 1.3], [-1.4, 1.0]])


@dataclass(frozen=True, eq=False)
class _Mesh:
    vertices: Floats
    """The spots, then the corners of the frame."""
    triangles: Ints
    spot_of: Ints
    """Each point's vertex. Points that are equal, or too close to tell apart, share one."""


def voronoi_pairs(points: Floats) -> Ints:
    """(pairs, 2): the points whose cells touch, each pair once and the lower index first, in rising order.

    In a larger crowd than `CROWD`, each point neighbours the next few and only the first few have neighbours
    elsewhere, so that the pairs stay in proportion to the points.
    """
    mesh = _triangulate(points)
    members = np.argsort(mesh.spot_of, kind="stable")
    crowds = np.bincount(mesh.spot_of, minlength=len(mesh.vertices))
    pairs = np.concatenate(
        [_pairs_across_spots(mesh, members, crowds), *_pairs_on_spots(mesh, members, crowds)]
    )
    return _distinct(pairs, len(points))


def voronoi_cells(points: Floats, low: Floats, high: Floats) -> NDArray[np.object_]:
    """Each point's cell as a polygon, clipped to a box that holds the points. A spot's points share one."""
    mesh = _triangulate(points, reach=float(np.max(high - low)) / 10)
    owners = mesh.triangles.ravel()
    corners = np.repeat(_circumcentres(mesh.vertices[mesh.triangles]), 3, axis=0)
    is_spot = owners < len(mesh.vertices) - len(_FRAME)
    owners, corners = owners[is_spot], corners[is_spot]
    spots, owners = np.unique(owners, return_inverse=True)
    # The hull, as nearly equal corners may be out of order by a rounding error.
    order = np.argsort(owners, kind="stable")
    cells = shapely.convex_hull(shapely.linestrings(corners[order], indices=owners[order]))
    return shapely.clip_by_rect(cells, *low, *high)[np.searchsorted(spots, mesh.spot_of)]


def _triangulate(points: Floats, reach: float = 0.0) -> _Mesh:
    """The Delaunay triangles of the points, in a frame that is sized for a radius of at least `reach`."""
    spots, spot_of = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)
    vertices = np.column_stack([spots.real, spots.imag])
    centre = (vertices.min(axis=0) + vertices.max(axis=0)) / 2
    radius = max(float(np.abs(vertices - centre).max()), reach) or 1.0
    delaunay = scipy.spatial.Delaunay(np.concatenate([(vertices - centre) / radius, _FRAME]))
    kept_as = np.arange(len(vertices))
    dropped, _, nearest = delaunay.coplanar.T
    kept_as[dropped] = nearest
    framed = np.concatenate([vertices, centre + radius * _FRAME])
    return _Mesh(framed, delaunay.simplices.astype(np.int64), kept_as[spot_of])


def _pairs_across_spots(mesh: _Mesh, members: Ints, crowds: Ints) -> Ints:
    """For each edge of the mesh, every pair of a point at one end and a point at the other."""
    tails, heads = _distinct(mesh.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), len(mesh.vertices)).T
    starts, sizes = np.cumsum(crowds) - crowds, np.minimum(crowds, CROWD)
    counts = sizes[tails] * sizes[heads]
    rank = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    tails, heads = np.repeat(tails, counts), np.repeat(heads, counts)
    tail_rank, head_rank = np.divmod(rank, sizes[heads])
    return np.column_stack([members[starts[tails] + tail_rank], members[starts[heads] + head_rank]])


def _pairs_on_spots(mesh: _Mesh, members: Ints, crowds: Ints) -> list[Ints]:
    spots = mesh.spot_of[members]
    return [
        np.column_stack([members[:-step], members[step:]])[spots[:-step] == spots[step:]]
        for step in range(1, min(int(crowds.max()), CROWD))
    ]


def _distinct(pairs: Ints, size: int) -> Ints:
    keys = np.sort(pairs.min(axis=1) * size + pairs.max(axis=1))
    return np.column_stack(np.divmod(keys[np.diff(keys, prepend=-1) > 0], size))


def _circumcentres(triangles: Floats) -> Floats:
    first = triangles[:, 0]
    (ax, ay), (bx, by) = (triangles[:, 1] - first).T, (triangles[:, 2] - first).T
    a, b = ax**2 + ay**2, bx**2 + by**2
    return first + np.column_stack([by * a - ay * b, ax * b - bx * a]) / (2 * (ax * by - ay * bx))[:, None]
