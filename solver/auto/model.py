"""A problem in the form that the kernels read, from which a search over any of its stops can be set up."""

from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.typing import NDArray

from solver.auto import state, travel
from solver.auto.geography import positions_of
from solver.auto.goods import Goods, goods_of
from solver.auto.neighbours import candidate_lists
from solver.auto.outline import Outline, outline_of
from solver.auto.places import NEAR
from solver.auto.rules.permits import TYPE_BITS
from solver.auto.state import Travel
from solver.auto.style import Style, style_of
from solver.legs import Floats, Ints, Legs, MatrixLegs, PointLegs, as_matrices
from solver.problem import Problem, VehicleType
from solver.records import NONE, Record, Records
from solver.timetable.clock import MOST_DAYS

MOST_IN_MATRICES = 500
"""Up to this many nodes, looking an exact leg up is quicker than working it out."""


@dataclass(frozen=True)
class Model:
    """Arrays have a row for each node of the problem."""

    problem: Problem
    terms: Record
    travel: Travel
    stop: Records
    goods: Goods
    vehicle: Records
    allowed: NDArray[np.bool_]
    neighbours: Ints
    positions: Ints
    style: Style

    @property
    def has_loose_routes(self) -> bool:
        """Whether routes can be taken from one plan into another: they share no node, choice or truck."""
        return not (self.terms.has_cuts or self.terms.has_choices or self.terms.has_timetable)


def build_model(problem: Problem, *, keeps_routes: bool) -> Model:
    outline, goods = outline_of(problem), goods_of(problem)
    vehicle = _vehicles(problem, outline.fleet)
    allowed = np.ones((problem.size, len(vehicle)), dtype=bool)
    if problem.allowed is not None:
        allowed[1:] = problem.allowed[1:]
    stop = _stops(problem, outline, goods.rank)
    stop["permits"] = outline.days | np.bitwise_or.reduce(allowed * vehicle["permit"], axis=1)
    legs = problem.legs
    if isinstance(legs, MatrixLegs) and not np.isfinite(legs.durations).all():
        legs, longest = _without_missing_legs(legs, stop, problem)
        vehicle["max_duration"] = np.minimum(vehicle["max_duration"], longest)
    terms = _terms(stop, vehicle, allowed)
    _note_rules(terms, problem, keeps_routes=keeps_routes)
    style = style_of(problem)
    for name in ("mean_removed", "cross_rate", "disband_rate", "near", "far"):
        terms[name] = getattr(style, name)
    neighbours = candidate_lists(problem, stop)
    terms.time_per_cost = _time_per_cost(problem.legs, terms, neighbours)
    terms.least_time_per_cost = _least_time_per_cost(legs, terms) if terms.has_rules else 0.0
    vehicle["rate"] = _rates(vehicle, terms)
    if terms.has_rules and problem.size <= MOST_IN_MATRICES:
        legs = as_matrices(legs)
    ways, positions = _travel(legs, terms, stop), positions_of(problem)
    return Model(problem, terms, ways, stop, goods, vehicle, allowed, neighbours, positions, style)


def _stops(problem: Problem, outline: Outline, rank: Ints) -> Records:
    stop = np.zeros(problem.size, state.STOP)
    stop["origin"], stop["home"], stop["closes"] = np.arange(problem.size), NONE, inf
    stop["load"][1:], stop["service"][1:] = problem.load[1:], problem.service[1:]
    stop["remoteness"] = _standing(problem.legs.distance(0 * stop["origin"], stop["origin"]))
    stop["heaviness"] = _standing(stop["load"] + (0 if problem.pickup is None else problem.pickup))
    stop["rank"], stop["twin"] = rank, NONE
    for name in ("volume", "pickup", "pickup_volume"):
        if (amounts := getattr(problem, name)) is not None:
            stop[name][1:] = amounts[1:]
    if outline.windows is not None:
        stop["opens"][1:], stop["closes"][1:] = outline.windows[1:].T
    return stop


def _standing(values: Floats) -> Floats:
    """The share of the values that are below each."""
    return np.searchsorted(np.sort(values), values) / len(values)


def _vehicles(problem: Problem, fleet: tuple[VehicleType, ...]) -> Records:
    has_volumes = problem.volume is not None or problem.pickup_volume is not None
    most = problem.size + (sum(problem.cuts.most_parts.values()) if problem.cuts else 0)

    def row(index: int, kind: VehicleType) -> tuple[float, ...]:
        volume = kind.volume if kind.volume is not None and has_volumes else inf
        idle = most if kind.count is None else min(kind.count, most)
        hours = kind.max_duration, kind.opens, kind.closes
        costs = kind.fixed_cost, kind.distance_cost, kind.duration_cost
        return kind.capacity, volume, *hours, *costs, idle, 1 << (MOST_DAYS + index % TYPE_BITS), 1

    return np.array([row(*pair) for pair in enumerate(fleet)], state.VEHICLE)


def _without_missing_legs(legs: MatrixLegs, stop: Records, problem: Problem) -> tuple[MatrixLegs, float]:
    """Legs in which a missing one takes longer than any real route, and a duration between the two."""
    exists = np.isfinite(legs.durations)
    driving = legs.durations.max(axis=1, where=exists, initial=0).sum()
    longest = driving + stop["service"].sum() + stop["opens"].max() + 1
    longest *= max(problem.cuts.most_parts.values(), default=1) if problem.cuts else 1
    distances = np.where(exists, legs.distances, legs.distances.max(where=exists, initial=0))
    return MatrixLegs(distances, np.where(exists, legs.durations, 2 * longest)), longest


def _terms(stop: Records, vehicle: Records, allowed: NDArray[np.bool_]) -> Record:
    terms, first = np.zeros(1, state.TERMS)[0], vehicle[0]
    terms.has_windows = stop["opens"].any() or np.isfinite(stop["closes"]).any()
    terms.has_bans, terms.has_volumes = not allowed.all(), np.isfinite(vehicle["volume"]).any()
    terms.has_durations = np.isfinite(vehicle["max_duration"]).any()
    has_limits = min(first.volume, first.max_duration, first.closes) < inf or first.idle < len(stop) - 1
    terms.has_rules = terms.has_windows or terms.has_bans or has_limits or len(vehicle) > 1
    terms.distance_cost = vehicle["distance_cost"].min()
    # Where a truck would otherwise wait, a detour takes no time.
    terms.duration_cost = 0 if terms.has_windows else vehicle["duration_cost"].min()
    terms.fixed_cost = vehicle["fixed_cost"].min()
    terms.capacity = vehicle["capacity"].max()
    terms.volume, terms.duration = first.volume, min(first.max_duration, first.closes - first.opens)
    load, volume = stop["load"] + stop["pickup"], stop["volume"] + stop["pickup_volume"]
    terms.load_per_volume = max(load.sum(), 1) / max(volume.sum(), 1)
    return terms


def _note_rules(terms: Record, problem: Problem, *, keeps_routes: bool) -> None:
    terms.has_pickups = problem.pickup is not None or problem.pickup_volume is not None
    terms.pickups_last, terms.delivery_first = problem.pickups_last, problem.delivery_first
    terms.has_shipping = problem.shipping is not None
    terms.has_choices, terms.has_timetable = bool(problem.choices), problem.timetable is not None
    terms.has_detours, terms.is_dense = (
        _has_detours(problem.legs),
        not (terms.has_shipping or terms.has_choices),
    )
    if cuts := problem.cuts:
        terms.has_cuts, terms.cuts_freely = bool(cuts.lots), cuts.is_free
        terms.has_full_loads = terms.has_cuts and not cuts.is_free
        terms.least_load, terms.service_per_load = cuts.least_load, cuts.service_per_load
    beyond_sums = terms.has_windows or terms.has_pickups or terms.has_cuts or terms.has_timetable
    is_special = beyond_sums or keeps_routes or not terms.is_dense
    terms.has_rules |= is_special
    terms.is_uniform = len(problem.fleet) == 1 and not (is_special or terms.has_bans)


def _has_detours(legs: Legs) -> bool:
    """Whether a way by another stop saves more than a tenth of the time from the depot, or to it."""
    if isinstance(legs, PointLegs):
        return False
    sides = legs.durations, legs.durations.T
    return any(((side[0][:, None] + side).min(axis=0) < 0.9 * side[0] - 1).any() for side in sides)


def _time_per_cost(legs: Legs, terms: Record, neighbours: Ints) -> float:
    tails, heads = np.arange(1, len(neighbours))[:, None], neighbours[1:, :NEAR]
    distances, durations = legs.distance(tails, heads), legs.duration(tails, heads)
    exists = np.isfinite(durations)
    time = durations.sum(where=exists)
    cost = distances.sum(where=exists) * terms.distance_cost + time * terms.duration_cost
    return time / cost if cost else 0.0


def _least_time_per_cost(legs: Legs, terms: Record) -> float:
    """Of any leg, with a margin for the table's single precision."""
    if isinstance(legs, PointLegs):
        distances, durations = np.ones(1), np.full(1, legs.pace)
    else:
        distances, durations = legs.distances, legs.durations
    costs = distances * terms.distance_cost + durations * terms.duration_cost
    with np.errstate(divide="ignore", invalid="ignore"):
        most = (costs / durations).max(where=costs > 0, initial=0)
    return (1 - 1e-5) / most if most else 0.0


def _rates(vehicle: Records, terms: Record) -> Floats:
    """For each type, what its legs cost at least, as a multiple of the table's."""
    ratios = [vehicle[name] / terms[name] for name in ("distance_cost", "duration_cost") if terms[name]]
    return np.min(ratios, axis=0) if ratios else np.ones(len(vehicle))


def _travel(legs: Legs, terms: Record, stop: Records) -> Travel:
    """Also notes in `terms` and `stop` how to read it. One type for all cases means one compilation."""
    arrays = np.empty((0, 0)), np.empty((0, 0))
    if isinstance(legs, MatrixLegs):
        terms.metric, arrays = travel.MATRIX, (legs.distances, legs.durations)
    else:
        terms.metric, terms.scale, terms.pace = travel.METRICS[legs.metric], legs.scale, legs.pace
        for axis, values in zip("xyz", legs.points.T, strict=False):
            stop[axis] = values
    return Travel(*(np.require(array, np.float64, ["C", "W"]) for array in arrays))
