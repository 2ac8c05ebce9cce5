"""A VRPLIB file as the solver's problem."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from pathlib import Path

import numpy as np

from solver.legs import Floats, Ints
from solver.problem import TIME_TOLERANCE, Problem, Route, VehicleType
from tasks.common.errors import InputError
from tasks.instances.document import Document, read_document
from tasks.instances.weights import read_legs, read_points
from tasks.network.voronoi import voronoi_pairs

_TYPES = ("CVRP", "ACVRP", "DCVRP", "VRP", "VRPTW", "CVRPTW")
_KEYWORDS = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION"),
    *("DEPOT_SECTION", "SERVICE_TIME_SECTION", "TIME_WINDOW_SECTION"),
}
_MAX_LOAD = 10**13


@dataclass(frozen=True)
class Instance:
    name: str
    problem: Problem
    numbers: Ints
    """Each node's number in a solution file, which is its number in the instance less one."""

    def cost(self, routes: Sequence[Route]) -> float:
        """The total distance. Service counts toward a route's limit, but not toward its cost."""
        tour = np.array([0, *(node for route in routes for node in (*route.stops, 0))])
        return float(self.problem.legs.distance(tour[:-1], tour[1:]).sum())

    def numbered(self, routes: Sequence[Route]) -> list[list[int]]:
        """The routes as a solution file lists them."""
        return [self.numbers[list(route.stops)].tolist() for route in routes if route.stops]

    def write_solution(self, path: Path | str, routes: Sequence[Route]) -> None:
        lines = solution_lines(self.numbered(routes), self.cost(routes))
        try:
            Path(path).write_text("\n".join(lines) + "\n")
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def solution_lines(routes: Sequence[Sequence[int]], cost: float) -> list[str]:
    """A `.sol` file: a line for each route, and a last one for the cost."""
    lines = [f"Route #{number}: {' '.join(map(str, stops))}" for number, stops in enumerate(routes, start=1)]
    return [*lines, f"Cost {round(cost, 6):.15g}"]


def read_instance(path: Path | str, *, exact: bool = False, vehicles: int | None = None) -> Instance:
    """`exact` leaves distances between coordinates unrounded. `vehicles` overrides the file's VEHICLES."""
    document = read_document(Path(path))
    _refuse_unknown_rules(document)
    demands = document.per_node("DEMAND_SECTION", 1)[:, 0]
    numbers = _depot_first(document)
    load, capacity = _whole_loads(document, demands[numbers], numbers)
    points = read_points(document)
    windows, opens, closes = _read_windows(document, numbers)
    if vehicles is None and "VEHICLES" in document.values:
        vehicles = document.count("VEHICLES")
    limit = document.number("DISTANCE", 0) or inf
    problem = Problem(
        legs=read_legs(document, points, exact=exact).take(numbers),
        load=load,
        service=_read_service(document, numbers),
        fleet=(VehicleType(capacity, count=vehicles, max_duration=limit, opens=opens, closes=closes),),
        windows=windows,
        points=None if points is None else points[numbers],
        voronoi=None if points is None else voronoi_pairs(points[numbers]),
    )
    _refuse_small_fleet(document, problem)
    _refuse_slow_stops(document, problem, numbers)
    return Instance(document.values.get("NAME") or document.path.stem, problem, numbers)


def _refuse_unknown_rules(document: Document) -> None:
    """A keyword that is skipped could be a rule that the answer then breaks."""
    if "DIMENSION" not in document.values:
        raise document.fault("this is not a VRPLIB instance, as it has no DIMENSION.")
    document.choice("TYPE", _TYPES, default="CVRP")
    unknown = [keyword for keyword in (*document.values, *document.sections) if keyword not in _KEYWORDS]
    if unknown:
        raise document.fault(f"the keyword {unknown[0][:40]} is not supported.")


def _depot_first(document: Document) -> Ints:
    size = document.count("DIMENSION")
    listed = document.numbers("DEPOT_SECTION", signed=True) if "DEPOT_SECTION" in document.sections else [1]
    depots = [number for number in listed if number != -1]
    if len(depots) != 1:
        raise document.fault(f"DEPOT_SECTION should name one depot, but names {len(depots)}.")
    if not 1 <= depots[0] <= size or depots[0] % 1:
        raise document.fault(f"DEPOT_SECTION names node {depots[0]:g}, but nodes go from 1 to {size}.")
    depot = int(depots[0]) - 1
    return np.concatenate([[depot], np.delete(np.arange(size), depot)])


def _whole_loads(document: Document, demands: Floats, numbers: Ints) -> tuple[Ints, int]:
    """The demands and the capacity, times the least power of ten that makes them whole."""
    capacity = document.number("CAPACITY")
    if capacity == 0:
        raise document.fault("CAPACITY should be above 0.")
    if demands[0]:
        raise document.fault(f"the depot, node {numbers[0] + 1}, has a demand of {demands[0]:g} and not 0.")
    if demands.max() > capacity:
        node, demand = numbers[demands.argmax()] + 1, demands.max()
        raise document.fault(f"node {node} has a demand of {demand:.15g}, but CAPACITY is {capacity:.15g}.")
    amounts, scale = np.append(demands, capacity), 1.0
    while not np.array_equal(np.rint(amounts * scale) / scale, amounts):
        if capacity * scale * 10 > _MAX_LOAD:
            return np.ceil(demands * scale).astype(np.int64), int(np.ceil(capacity * scale))
        scale *= 10
    return np.rint(demands * scale).astype(np.int64), round(capacity * scale)


def _read_service(document: Document, numbers: Ints) -> Floats:
    if "SERVICE_TIME_SECTION" in document.sections:
        service = document.per_node("SERVICE_TIME_SECTION", 1)[numbers, 0]
    else:
        service = np.full(len(numbers), document.number("SERVICE_TIME", 0.0))
    service[0] = 0
    return service


def _read_windows(document: Document, numbers: Ints) -> tuple[Floats | None, float, float]:
    """The stops' windows, and when the depot opens and closes."""
    if "TIME_WINDOW_SECTION" not in document.sections:
        return None, 0.0, inf
    windows = document.per_node("TIME_WINDOW_SECTION", 2)[numbers]
    backward = numbers[windows[:, 0] > windows[:, 1]]
    if len(backward):
        raise document.fault(f"the time window of node {backward[0] + 1} closes before it opens.")
    opens, closes = windows[0].tolist()
    windows[0] = 0, inf
    return windows, opens, closes


def _refuse_small_fleet(document: Document, problem: Problem) -> None:
    truck = problem.fleet[0]
    needed = max(-(-sum(problem.load.tolist()) // truck.capacity), 1)
    if truck.count is not None and truck.count < needed:
        raise document.fault(f"the demands need at least {needed} vehicles, but the limit is {truck.count}.")


def _refuse_slow_stops(document: Document, problem: Problem, numbers: Ints) -> None:
    truck, nodes = problem.fleet[0], np.arange(problem.size)
    depot = np.zeros_like(nodes)
    out, rest = problem.legs.duration(depot, nodes), problem.service + problem.legs.duration(nodes, depot)
    slowest = int(np.argmax(out + rest))
    if out[slowest] + rest[slowest] > truck.max_duration + TIME_TOLERANCE:
        raise document.fault(
            f"a trip to node {numbers[slowest] + 1} alone takes {out[slowest] + rest[slowest]:g}, "
            f"but DISTANCE is {truck.max_duration:g}."
        )
    if problem.windows is not None:
        start = np.maximum(truck.opens + out, problem.windows[:, 0])
        late = numbers[start > np.minimum(problem.windows[:, 1], truck.closes - rest) + TIME_TOLERANCE]
        if len(late):
            raise document.fault(
                f"no trip can keep the time windows of both node {late[0] + 1} and the depot."
            )
