"""A problem in the form that the kernels read, from which a search over any of its stops can be set up."""

from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.typing import NDArray

from solver.auto import state, travel
from solver.auto.neighbours import candidate_lists
from solver.auto.places import NEAR
from solver.auto.state import MOST_TABULATED, NONE, OUT, OUT_LOAD, Record, Records, Search, Travel
from solver.legs import Floats, Ints, Legs, MatrixLegs, PointLegs, as_matrices
from solver.padding import all_apart
from solver.problem import Problem, VehicleType
from solver.rng import Rng

MOST_IN_MATRICES = 500
"""Up to this many nodes, looking an exact leg up is quicker than working it out."""
MOST_EDITS_PER_STOP = 5
"""In one trial a stop may be unlinked and linked by a crossing, evicted, and placed again."""


@dataclass(frozen=True)
class Model:
    """Arrays have a row for each node of the problem."""

    problem: Problem
    terms: Record
    travel: Travel
    stop: Records
    vehicle: Records
    allowed: NDArray[np.bool_]
    neighbours: Ints


def build_model(problem: Problem, *, keeps_routes: bool) -> Model:
    stop, vehicle = _stops(problem), _vehicles(problem)
    allowed = np.ones((problem.size, len(vehicle)), dtype=bool)
    if problem.allowed is not None:
        allowed[1:] = problem.allowed[1:]
    legs = problem.legs
    if isinstance(legs, MatrixLegs) and not np.isfinite(legs.durations).all():
        legs, longest = _without_missing_legs(legs, stop)
        vehicle["max_duration"] = np.minimum(vehicle["max_duration"], longest)
    terms = _terms(stop, vehicle, allowed)
    terms.has_rules |= keeps_routes
    terms.is_uniform = len(vehicle) == 1 and not (terms.has_windows or keeps_routes)
    neighbours = candidate_lists(problem)
    terms.time_per_cost = _time_per_cost(problem.legs, terms, neighbours)
    if terms.has_rules and problem.size <= MOST_IN_MATRICES:
        legs = as_matrices(legs)
    return Model(problem, terms, _travel(legs, terms), stop, vehicle, allowed, neighbours)


def _stops(problem: Problem) -> Records:
    stop = np.zeros(problem.size, state.STOP)
    stop["origin"], stop["home"], stop["closes"] = np.arange(problem.size), NONE, inf
    stop["load"][1:], stop["service"][1:] = problem.load[1:], problem.service[1:]
    stop["remoteness"] = _standing(problem.legs.distance(0 * stop["origin"], stop["origin"]))
    stop["heaviness"] = _standing(stop["load"])
    if problem.volume is not None:
        stop["volume"][1:] = problem.volume[1:]
    if problem.windows is not None:
        stop["opens"][1:], stop["closes"][1:] = problem.windows[1:].T
    if problem.priority is not None:
        stop["rank"][1:] = np.unique(-problem.priority[1:], return_inverse=True)[1]
    return stop


def _standing(values: Floats) -> Floats:
    """The share of the values that are below each."""
    return np.searchsorted(np.sort(values), values) / len(values)


def _vehicles(problem: Problem) -> Records:
    def row(kind: VehicleType) -> tuple[float, ...]:
        volume = inf if kind.volume is None or problem.volume is None else kind.volume
        idle = problem.size if kind.count is None else min(kind.count, problem.size)
        hours = kind.max_duration, kind.opens, kind.closes
        return kind.capacity, volume, *hours, kind.fixed_cost, kind.distance_cost, kind.duration_cost, idle

    return np.array([row(kind) for kind in problem.fleet], state.VEHICLE)


def _without_missing_legs(legs: MatrixLegs, stop: Records) -> tuple[MatrixLegs, float]:
    """Legs in which a missing one takes longer than any real route, and a duration between the two."""
    exists = np.isfinite(legs.durations)
    driving = legs.durations.max(axis=1, where=exists, initial=0).sum()
    longest = driving + stop["service"].sum() + stop["opens"].max() + 1
    distances = np.where(exists, legs.distances, legs.distances.max(where=exists, initial=0))
    return MatrixLegs(distances, np.where(exists, legs.durations, 2 * longest)), longest


def _terms(stop: Records, vehicle: Records, allowed: NDArray[np.bool_]) -> Record:
    terms, first = np.zeros(1, state.TERMS)[0], vehicle[0]
    terms.has_windows = stop["opens"].any() or np.isfinite(stop["closes"]).any()
    terms.has_bans = not allowed.all()
    has_limits = min(first.volume, first.max_duration, first.closes) < inf or first.idle < len(stop) - 1
    terms.has_rules = terms.has_windows or has_limits or len(vehicle) > 1
    terms.distance_cost = vehicle["distance_cost"].min()
    # Where a truck would otherwise wait, a detour takes no time.
    terms.duration_cost = 0 if terms.has_windows else vehicle["duration_cost"].min()
    terms.fixed_cost = vehicle["fixed_cost"].min()
    terms.capacity = vehicle["capacity"].max()
    terms.volume, terms.duration = first.volume, min(first.max_duration, first.closes - first.opens)
    terms.load_per_volume = max(stop["load"].sum(), 1) / max(stop["volume"].sum(), 1)
    return terms


def _time_per_cost(legs: Legs, terms: Record, neighbours: Ints) -> float:
    tails, heads = np.arange(1, len(neighbours))[:, None], neighbours[1:, :NEAR]
    distances, durations = legs.distance(tails, heads), legs.duration(tails, heads)
    exists = np.isfinite(durations)
    time = durations.sum(where=exists)
    cost = distances.sum(where=exists) * terms.distance_cost + time * terms.duration_cost
    return time / cost if cost else 0.0


def _travel(legs: MatrixLegs | PointLegs, terms: Record) -> Travel:
    """Also notes in `terms` how to read it. One type of array for all cases means one compilation."""
    unused = np.empty((0, 0))
    if isinstance(legs, MatrixLegs):
        terms.metric, arrays = travel.MATRIX, (legs.distances, legs.durations, unused)
    else:
        terms.metric = travel.METRICS[legs.metric]
        terms.scale, terms.pace, arrays = legs.scale, legs.pace, (unused, unused, legs.points)
    return Travel(*(np.require(array, np.float64, ["C", "W"]) for array in arrays))


def new_search(model: Model, stops: Ints, kept: int, rng: Rng) -> Search:
    """Room to search over some of the problem's stops, numbered in the order given. `clear` it first."""
    size, sites = len(stops), np.append(stops, 0)
    routes = size + kept + 2
    nodes = size + routes
    table = np.empty((size + 1, size + 1) if size <= MOST_TABULATED else (0, 0), np.float32)
    stop = model.stop[sites]
    travel.tabulate_costs(model.travel, model.terms, stop, table)
    is_symmetric = model.terms.metric != travel.MATRIX or np.array_equal(table, table.T)
    search = Search(
        terms=model.terms,
        travel=model.travel,
        stop=stop,
        vehicle=model.vehicle.copy(),
        allowed=model.allowed[sites],
        neighbours=_neighbours_among(model.neighbours, stops),
        cost_from=table,
        cost_to=table if is_symmetric else table.T.copy(),
        status=np.zeros(1, state.STATUS)[0],
        rng=rng,
        node=np.zeros(nodes, state.NODE),
        route=np.zeros(routes, state.ROUTE),
        price=np.ones(routes, state.PRICE),
        accepted_node=np.zeros(nodes, state.NODE),
        accepted_route=np.zeros(routes, state.ROUTE),
        best=np.zeros((size, 2), np.int32),
        shortfall=np.zeros((3, int(model.stop["rank"].max()) + 2), np.int64),
        segments=np.tile([0, 0, 0, inf], (nodes, 2, 1)),
        removed=np.zeros(size, np.uint32),
        edited=np.zeros(3 * MOST_EDITS_PER_STOP * size, np.uint32),
        touched=np.zeros(routes + 1, np.uint32),
        scratch=np.zeros(nodes + 1, np.uint32),
        keys=np.zeros(size, np.int64),
        seen=np.zeros(nodes, np.int64),
    )
    return all_apart(search)


def _neighbours_among(lists: Ints, stops: Ints) -> NDArray[np.uint32]:
    own = np.arange(len(stops))
    number = np.full(len(lists), NONE)
    number[stops] = own
    among = number[lists[stops]]
    if len(stops) < len(lists) - 1:
        among = np.take_along_axis(among, np.argsort(among == NONE, axis=1, kind="stable"), axis=1)
    return np.where(among == NONE, own[:, None], among).astype(np.uint32)


def clear(s: Search, idle: Ints) -> None:
    """Leave every stop out, with `idle` vehicles of each type, and forget the best plan."""
    size, status = len(s.best), s.status
    s.node[:] = s.route[:] = 0
    s.node["next"] = s.node["prev"] = np.arange(len(s.node))
    s.node["next_site"] = s.node["prev_site"] = size
    s.node["leg_out"] = s.node["leg_in"] = -s.terms.fixed_cost
    s.node["route"][size:] = np.arange(len(s.route))
    s.route["vehicle"], s.route["latest"], s.route["load"][OUT] = NONE, inf, OUT_LOAD
    s.accepted_node[:], s.accepted_route[:] = s.node, s.route
    s.vehicle["idle"], s.stop["home"], s.best[:] = idle, NONE, NONE
    s.shortfall[:] = 0
    np.add.at(s.shortfall[0], s.stop["rank"][:size], s.stop["load"][:size].astype(np.int64))
    s.shortfall[0, -1] = size
    s.shortfall[1:] = s.shortfall[0]
    status.stops, status.spare, status.best_cost = size, OUT + 1, inf
    status.cost = status.routes = status.overloaded = status.delayed = 0
