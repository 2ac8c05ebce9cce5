"""A network's arrays as warehouse tables, and back. Reading does not depend on the order of the rows."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import shapely
from numpy.typing import NDArray

from solver.legs import Floats, Ints, Legs, MatrixLegs
from tasks.common.errors import WarehouseError
from tasks.common.sphere import Plane
from tasks.network.sites import Sites
from tasks.network.voronoi import voronoi_cells
from tasks.warehouse.tables import NETWORK_TABLES, TEXT, WKB

_MARGIN_SHARE, _LEAST_MARGIN_M = 0.05, 500.0  # how far the cells reach beyond the outermost sites
_CHUNK_ROWS = 2**20  # one chunk of text holds 2 GB at most
_PIECES_ACROSS = 100  # a straight edge curves in longitude and latitude, so long ones are stored in pieces


def distances_table(sites: Sites, legs: Legs, voronoi: Ints) -> pa.Table:
    """Every leg of a matrix, null where it is missing; else only the depot's and those of neighbours."""
    if isinstance(legs, MatrixLegs):
        tails, heads = np.nonzero(~np.eye(len(sites), dtype=bool))
    else:
        dealers = np.arange(1, len(sites))
        spokes = np.column_stack([np.zeros_like(dealers), dealers])
        tails, heads = _both_ways(np.concatenate([spokes, voronoi[voronoi[:, 0] > 0]]))
    distances, durations = legs.distance(tails, heads), legs.duration(tails, heads)
    measures = [pa.array(values, mask=np.isinf(distances)) for values in (distances, durations)]
    return pa.table([*_ends(sites, tails, heads), *measures], schema=NETWORK_TABLES["distances"])


def neighbours_table(sites: Sites, voronoi: Ints) -> pa.Table:
    """Each pair both ways round, so that one filter finds a site's neighbours."""
    return pa.table(_ends(sites, *_both_ways(voronoi)), schema=NETWORK_TABLES["neighbours"])


def cells_table(sites: Sites, unreachable: dict[int, str]) -> pa.Table:
    lon_lat = sites.lon_lat
    kinds, ids = _labels(sites)
    columns = {
        "kind": kinds,
        "site_id": ids,
        "lat": lon_lat[:, 1],
        "lon": lon_lat[:, 0],
        "unreachable": pa.array([unreachable.get(node) for node in range(len(sites))], TEXT),
        "geometry": pa.array(shapely.to_wkb(_cells(lon_lat)), WKB),
    }
    return pa.table(columns, schema=NETWORK_TABLES["cells"])


def read_legs(sites: Sites, table: pa.Table) -> MatrixLegs | None:
    """`None` if the table holds only some of the legs."""
    size = len(sites)
    if len(table) != size * (size - 1):
        return None
    ends = _read_ends(sites, table)

    def matrix(name: str) -> Floats:
        values = np.zeros((size, size))
        values[ends] = table[name].to_numpy()
        values[np.isnan(values)] = np.inf
        return values

    return MatrixLegs(matrix("distance_km"), matrix("duration_min"))


def read_voronoi(sites: Sites, table: pa.Table) -> Ints:
    tails, heads = _read_ends(sites, table)
    keys = np.sort((tails * len(sites) + heads)[tails < heads])
    return np.column_stack(np.divmod(keys, len(sites)))


def read_unreachable(sites: Sites, table: pa.Table) -> dict[int, str]:
    nodes = _read_nodes(sites, table["kind"], table["site_id"]).tolist()
    return dict(sorted(row for row in zip(nodes, table["unreachable"].to_pylist(), strict=True) if row[1]))


def _both_ways(pairs: Ints) -> Ints:
    """(2, twice the pairs): tails and heads."""
    return np.concatenate([pairs, pairs[:, ::-1]]).T


def _labels(sites: Sites) -> tuple[pa.Array, pa.Array]:
    return pa.array(["depot"] + ["dealer"] * len(sites.dealer_ids), TEXT), pa.array(sites.ids, TEXT)


def _ends(sites: Sites, tails: Ints, heads: Ints) -> list[pa.ChunkedArray]:
    labels, chunks = _labels(sites), len(tails) // _CHUNK_ROWS + 1
    ends = (pa.chunked_array(np.array_split(nodes, chunks)) for nodes in (tails, heads))
    return [label.take(nodes) for nodes in ends for label in labels]


def _read_ends(sites: Sites, table: pa.Table) -> tuple[Ints, Ints]:
    tails = _read_nodes(sites, table["from_kind"], table["from_id"])
    return tails, _read_nodes(sites, table["to_kind"], table["to_id"])


def _read_nodes(sites: Sites, kinds: pa.ChunkedArray, ids: pa.ChunkedArray) -> Ints:
    dealers = pc.index_in(ids, value_set=pa.array(sites.dealer_ids, TEXT)).to_numpy()
    nodes = np.where(pc.equal(kinds, pa.scalar("depot", TEXT)).to_numpy(), 0, dealers + 1)
    if np.isnan(nodes).any():
        raise WarehouseError(
            f"The stored network of depot {sites.depot_id} names dealers that are not its own."
        )
    return nodes.astype(np.int64)


def _cells(lon_lat: Floats) -> NDArray[np.object_]:
    """Each site's cell in longitude and latitude. One that spans the antimeridian runs on beyond 180."""
    plane = Plane.around(lon_lat)
    points = plane.project(lon_lat)
    low, high = points.min(axis=0), points.max(axis=0)
    margin = max(_MARGIN_SHARE * np.max(high - low), _LEAST_MARGIN_M)
    cells = voronoi_cells(points, low - margin, high + margin)
    cells = shapely.segmentize(cells, max(np.max(high - low) / _PIECES_ACROSS, 4 * _LEAST_MARGIN_M))
    corners, owners = shapely.get_coordinates(cells, return_index=True)
    corners = plane.unproject(corners)
    corners[:, 0] += 360 * np.round((lon_lat[owners, 0] - corners[:, 0]) / 360)
    return shapely.set_coordinates(cells, corners)
