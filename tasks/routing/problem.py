"""Put visits and trucks in the solver's terms. Visit `i` is the problem's node `i + 1`."""

from collections.abc import Sequence
from math import floor, inf, log10

import numpy as np
from scipy.spatial import KDTree

from solver.legs import Floats, Ints, Legs, MatrixLegs, as_matrices
from solver.problem import Problem, VehicleType
from tasks.common.errors import InputError
from tasks.network import Network
from tasks.routing.fleet import Fleet, Truck
from tasks.routing.visits import Visit

MAX_MIXED_VISITS = 5_000
"""Products that share a limited fleet are kept apart in a full matrix."""


def build_problem(visits: list[Visit], fleet: Fleet) -> Problem:
    """A rule that binds none of these visits is left out, so that the search need not pay for it."""
    nodes = np.array([0, *(visit.node for visit in visits)])
    trucks = fleet.trucks
    load, capacities = whole_units([v.load for v in visits], [truck.row.capacity for truck in trucks])
    volume, volumes = whole_units([v.volume or 0 for v in visits], [truck.volume for truck in trucks])
    windows = np.array([fleet.windows[node] for node in nodes.tolist()])
    has_windows = bool((windows != (0, inf)).any())
    allowed = np.array([[fleet.may_visit(truck, node) for truck in trucks] for node in nodes.tolist()])
    levels, priority = np.unique([visit.priority for visit in visits], return_inverse=True)
    types = zip(trucks, capacities, volumes, strict=True)
    return Problem(
        legs=_keep_products_apart(fleet.network.legs.take(nodes), visits),
        load=load,
        service=np.array([0.0, *map(fleet.service_min, visits)]),
        fleet=tuple(_vehicle_type(*each, has_windows=has_windows) for each in types),
        volume=volume if volume.any() else None,
        windows=windows if has_windows else None,
        allowed=None if allowed.all() else allowed,
        priority=np.r_[0, priority] if fleet.is_limited and len(levels) > 1 else None,
        points=fleet.network.points[nodes],
        voronoi=_voronoi_among(fleet.network, nodes),
    )


def whole_units(amounts: Sequence[float], limits: Sequence[float]) -> tuple[Ints, list[int | None]]:
    """Amounts by node, and limits, as the smallest whole numbers that keep twelve digits of the limits.

    Decimals are exact. Endless ones round down, so that three thirds still fill one truck.
    """
    largest = max([limit for limit in limits if limit < inf] + [*amounts])
    if min(limits) == inf or largest == 0:
        return np.zeros(len(amounts) + 1, np.int64), [None] * len(limits)
    scale = 10.0 ** floor(12 - log10(largest))
    units = np.floor(np.array([0, *amounts]) * scale + 0.01).astype(np.int64)
    divisor = int(np.gcd.reduce(units)) or 1
    whole_limits = [floor(limit * scale + 0.5) // divisor if limit < inf else None for limit in limits]
    return units // divisor, whole_limits


def _vehicle_type(
    truck: Truck, capacity: int | None, volume: int | None, *, has_windows: bool
) -> VehicleType:
    """Where no dealer has hours, a truck's hours only bound its duration, which every method honours."""
    return VehicleType(
        capacity=capacity or 0,
        volume=volume,
        count=truck.row.count,
        max_duration=min(truck.max_duration, truck.closes - truck.opens),
        opens=truck.opens if has_windows else 0.0,
        closes=truck.closes if has_windows else inf,
        fixed_cost=truck.row.fixed_cost,
        distance_cost=truck.row.cost_per_km,
        duration_cost=truck.row.cost_per_hour / 60,
    )


def _keep_products_apart(legs: Legs, visits: list[Visit]) -> Legs:
    """No leg joins the visits of two products."""
    names, product = np.unique([visit.product_id or "" for visit in visits], return_inverse=True)
    if len(names) == 1:
        return legs
    if len(visits) > MAX_MIXED_VISITS:
        raise InputError(
            f"A depot has {len(visits):,} stops. With one_product_per_truck and a count of vehicles, "
            f"the limit is {MAX_MIXED_VISITS:,}. Drop either setting, or plan by day."
        )
    barrier: Floats = np.pad(np.where(product[:, None] == product, 0, inf), (1, 0))
    matrices = as_matrices(legs)
    return MatrixLegs(matrices.distances + barrier, matrices.durations + barrier)


def _voronoi_among(network: Network, nodes: Ints) -> Ints:
    """The stored pairs, renumbered. A site that is not visited leaves its cell to the nearest that is."""
    sites, first_visit, site_of = np.unique(nodes, return_index=True, return_inverse=True)
    owner = np.empty(len(network.points), np.int64)
    if len(sites) < len(owner):
        owner = first_visit[KDTree(network.points[sites]).query(network.points)[1]]
    owner[sites] = first_visit
    repeats = np.column_stack([first_visit[site_of], np.arange(len(nodes))])
    pairs = np.sort(np.vstack([owner[network.voronoi], repeats]), axis=1)
    return np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0)
