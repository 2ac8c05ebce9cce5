"""A VRPLIB file as the solver's problem."""

from math import inf
from pathlib import Path

import numpy as np

from solver.legs import Floats, Ints
from solver.problem import Problem
from tasks.common.errors import InputError
from tasks.instances.document import Document, read_document
from tasks.instances.fleet import read_fleet
from tasks.instances.instance import Instance
from tasks.instances.loads import read_loads
from tasks.instances.refusals import refuse_banned_stops, refuse_slow_stops, refuse_small_fleet
from tasks.instances.times import read_max_trips, read_release, read_service, with_timetable, with_windows
from tasks.instances.weights import METRICS, read_legs, read_points
from tasks.network.voronoi import voronoi_pairs

_TYPES = (
    *("CVRP", "ACVRP", "DCVRP", "VRP", "VRPTW", "CVRPTW"),
    *("HFVRP", "SDVRPTW", "MTVRPTW", "MTVRPTWR", "PCVRPTW", "VRPB", "VRPSPD"),
)
_OF_VEHICLES = ("CAPACITY", "VEHICLES_MAX_DURATION", "VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST")
_KEYWORDS = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "DISTANCE", "SERVICE_TIME", "VEHICLES_MAX_RELOADS"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION"),
    *("DEPOT_SECTION", "SERVICE_TIME_SECTION", "TIME_WINDOW_SECTION", "RELEASE_TIME_SECTION"),
    *(
        "BACKHAUL_SECTION",
        "PRIZE_SECTION",
        "VEHICLES_ALLOWED_CLIENTS_SECTION",
        "VEHICLES_RELOAD_DEPOT_SECTION",
    ),
    *_OF_VEHICLES,
    *(f"{keyword}_SECTION" for keyword in _OF_VEHICLES),
}


def read_instance(
    path: Path | str, *, exact: bool = False, rounding: str | None = None, vehicles: int | None = None
) -> Instance:
    """`rounding` is of legs between coordinates, and `exact` is "none". `vehicles` overrides VEHICLES."""
    rounding = _chosen_rounding(rounding, exact=exact)
    document = read_document(Path(path))
    _refuse_unknown_rules(document)
    numbers = _depot_first(document)
    loads, points = read_loads(document, numbers), read_points(document)
    fleet = read_fleet(document, loads.capacities, numbers, vehicles)
    has_backhauls = document.values.get("TYPE", "").upper() == "VRPB" and loads.pickups is not None
    problem = Problem(
        legs=read_legs(document, points, rounding).take(numbers),
        load=loads.demands,
        service=read_service(document, numbers),
        fleet=fleet.types,
        allowed=fleet.allowed,
        points=None if points is None else points[numbers],
        voronoi=None if points is None else voronoi_pairs(points[numbers]),
        pickup=loads.pickups,
        pickups_last=has_backhauls,
        delivery_first=has_backhauls,
        shipping=_read_prizes(document, numbers),
    )
    problem = with_windows(document, problem, numbers)
    release, max_trips = read_release(document, numbers), read_max_trips(document, numbers)
    refuse_small_fleet(document, problem, max_trips)
    refuse_banned_stops(document, problem, numbers)
    refuse_slow_stops(document, problem, numbers, release)
    problem = with_timetable(document, problem, release, max_trips)
    return Instance(document.values.get("NAME") or document.path.stem, problem, numbers, fleet.vehicles)


def _chosen_rounding(rounding: str | None, *, exact: bool) -> str:
    if rounding is None:
        return "none" if exact else "nearest"
    if rounding not in METRICS:
        raise InputError(f"--rounding should be one of {', '.join(METRICS)}, but is {rounding!r}.")
    if exact and rounding != "none":
        raise InputError(f"--exact means --rounding none, so it cannot go with --rounding {rounding}.")
    return rounding


def _refuse_unknown_rules(document: Document) -> None:
    """A keyword that is skipped could be a rule that the answer then breaks."""
    if "DIMENSION" not in document.values:
        raise document.fault("this is not a VRPLIB instance, as it has no DIMENSION.")
    document.choice("TYPE", _TYPES, default="CVRP")
    unknown = [keyword for keyword in (*document.values, *document.sections) if keyword not in _KEYWORDS]
    if unknown:
        raise document.fault(f"the keyword {unknown[0][:40]} is not supported.")


def _depot_first(document: Document) -> Ints:
    size = len(document.per_node("DEMAND_SECTION", 1))
    listed = document.numbers("DEPOT_SECTION", signed=True) if "DEPOT_SECTION" in document.sections else [1]
    depots = [number for number in listed if number != -1]
    if len(depots) != 1:
        raise document.fault(f"DEPOT_SECTION should name one depot, but names {len(depots)}.")
    if not 1 <= depots[0] <= size or depots[0] % 1:
        raise document.fault(f"DEPOT_SECTION names node {depots[0]:g}, but nodes go from 1 to {size}.")
    depot = int(depots[0]) - 1
    return np.concatenate([[depot], np.delete(np.arange(size), depot)])


def _read_prizes(document: Document, numbers: Ints) -> Floats | None:
    """A prize forgone is a carrier's fixed price. A customer with no prize must be visited."""
    if not document.has("PRIZE"):
        return None
    prizes = document.per_node("PRIZE_SECTION", 1)[numbers, 0]
    shipping = np.zeros((len(numbers), 3))
    shipping[:, 0] = np.where(prizes > 0, prizes, inf)
    return shipping
