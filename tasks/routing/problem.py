"""Put a layout and the trucks in the solver's terms."""

from dataclasses import replace
from math import inf

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from solver.legs import Floats, Ints, Legs, MatrixLegs, as_matrices
from solver.problem import Problem, VehicleType
from tasks.common.errors import InputError
from tasks.network import Network
from tasks.routing.carrier import tariff
from tasks.routing.fleet import Fleet
from tasks.routing.goods import Goods
from tasks.routing.layout import Layout
from tasks.routing.shifts import needs_shifts, solver_timetable, vehicle_type
from tasks.routing.spans import ALWAYS
from tasks.routing.trucks import Truck
from tasks.routing.visits import Visit

MAX_MIXED_VISITS = 5_000
"""Products that share a limited fleet are kept apart in a full matrix."""


def build_problem(layout: Layout, fleet: Fleet) -> Problem:
    """A rule that binds none of these nodes is left out, so that the search need not pay for it."""
    visits, goods = [node.visit for node in layout.nodes], Goods(layout.nodes, fleet)
    nodes = np.array([0, *(visit.node for visit in visits)])
    has_returns = any(visit.returns for visit in visits)
    volume, pickup_volume = goods.amounts("volume"), goods.amounts("volume", is_pickup=True)
    problem = Problem(
        legs=_keep_products_apart(fleet.network.legs.take(nodes), visits),
        load=goods.amounts("load"),
        service=np.array([0.0, *map(fleet.service_min, visits)]),
        fleet=tuple(
            vehicle_type(truck, goods.weight.at_most(truck.row.capacity), goods.space.at_most(truck.volume))
            for truck in fleet.trucks
        ),
        volume=volume if volume.any() or pickup_volume.any() else None,
        allowed=_allowed(visits, fleet),
        priority=goods.priority(),
        points=fleet.network.points[nodes],
        voronoi=_voronoi_among(fleet.network, nodes),
        pickup=goods.amounts("load", is_pickup=True) if has_returns else None,
        pickup_volume=pickup_volume if pickup_volume.any() else None,
        pickups_last=has_returns and fleet.settings.plan.returns == "last",
        shipping=_shipping(layout, goods.weight.unit, fleet),
        cuts=goods.cuts(),
        choices=tuple(layout.choices),
    )
    return _with_hours(problem, visits, fleet)


def _with_hours(problem: Problem, visits: list[Visit], fleet: Fleet) -> Problem:
    calendar = fleet.calendar
    openings = list(map(calendar.opening_of, visits))
    if needs_shifts(openings, calendar):
        return replace(problem, timetable=solver_timetable(openings, fleet.trucks, calendar))
    has_windows = any(opening.spans[0] != ALWAYS for opening in openings)
    windows = np.array([*ALWAYS, *(opening.spans[0][0] for opening in openings)]) if has_windows else None
    types = (_on_duty(*pair, has_windows) for pair in zip(problem.fleet, fleet.trucks, strict=True))
    return replace(problem, windows=windows, fleet=tuple(types))


def _on_duty(vehicle: VehicleType, truck: Truck, has_windows: bool) -> VehicleType:
    """Where no dealer has hours, a truck's hours only bound its duration, which every method honours."""
    vehicle = replace(vehicle, max_duration=min(truck.max_duration, truck.closes - truck.opens))
    return replace(vehicle, opens=truck.opens, closes=truck.closes) if has_windows else vehicle


def _allowed(visits: list[Visit], fleet: Fleet) -> NDArray[np.bool_] | None:
    permitted = [list(range(len(fleet.trucks))), *map(fleet.permitted, visits)]
    if all(len(types) == len(fleet.trucks) for types in permitted):
        return None
    return np.array([[vehicle in types for vehicle in permitted[0]] for types in permitted])


def _shipping(layout: Layout, unit_load: float, fleet: Fleet) -> Floats | None:
    """What is kept stays on its truck."""
    if fleet.settings.carrier is None:
        return None
    prices = np.tile([inf, 0.0, 0.0], (len(layout.nodes) + 1, 1))
    kept = sum(len(trip.visits) for trip in layout.kept)
    for number, node in enumerate(layout.nodes[kept:], kept + 1):
        if terms := tariff(node.visit, fleet):
            prices[number] = terms.fixed, terms.per_load * unit_load, terms.least
    return prices if np.isfinite(prices[:, 0]).any() else None


def _keep_products_apart(legs: Legs, visits: list[Visit]) -> Legs:
    """No leg joins the visits of two products."""
    names, product = np.unique([visit.product_id or "" for visit in visits], return_inverse=True)
    if len(names) == 1:
        return legs
    if len(visits) > MAX_MIXED_VISITS:
        raise InputError(
            f"A depot has {len(visits):,} stops. With one_product_per_truck and a timetable or a count of "
            f"vehicles, the limit is {MAX_MIXED_VISITS:,}. Drop one of these settings."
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
