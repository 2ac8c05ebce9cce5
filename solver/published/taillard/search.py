"""The tabu search in a region: feasible interchanges, a penalty on frequent ones, and exact tours."""

from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from solver.jit import kernel, side_step, step
from solver.legs import Ints
from solver.parameters import Taillard, TaillardTree
from solver.published.interchange import (
    NO_INTERCHANGE,
    Interchange,
    find_places,
    make_interchange,
    price_interchange,
    shift,
    swap,
)
from solver.published.memory import (
    Memory,
    Record,
    aspiration,
    draw_expiry,
    forget_route,
    is_tabu,
    keep_if_best,
)
from solver.published.model import Model
from solver.published.moves import stays_feasible
from solver.published.plan import Plan, total_cost
from solver.published.taillard.exact import solve_tour
from solver.rng import uniform

UNDELIVERED = -1
"""The last column of the tabu and frequency tables, which stands for every route of one stop."""


class Search(NamedTuple):
    vehicles: int
    min_weight: float
    max_weight: float
    exact_period: int
    exact_margin: float
    entries: Ints
    """(stops, routes): how often a move has put the stop on the route."""
    is_exact: np.ndarray
    """Whether a route is unchanged since it was solved exactly."""
    places: Ints
    """Room for `find_places`."""
    now: Record


_NOW = [
    ("largest_change", "f8"),  # Of any feasible move so far.
    ("price", "f8"),  # The penalty for each earlier entry.
    ("aspiration", "f8"),
    ("tours", "i8"),  # Vehicles in use.
    ("best_tours", "i8"),
    ("value", "f8"),  # Of the best move so far.
    ("floor", "f8"),  # Of the two routes being scanned.
]


def new_search(memory: Memory, vehicles: int, parameters: Taillard | TaillardTree) -> Search:
    return Search(
        vehicles,
        float(parameters.min_frequency_weight),
        float(parameters.max_frequency_weight),
        parameters.exact_period,
        float(parameters.exact_margin),
        entries=np.zeros_like(memory.tabu_until),
        is_exact=np.zeros(len(memory.floors), np.bool_),
        places=np.zeros(len(memory.tabu_until), np.int64),
        now=np.zeros(1, _NOW)[0],
    )


@kernel
def iterate(model: Model, plan: Plan, memory: Memory, search: Search, iterations: int) -> None:
    for _ in range(iterations):
        _begin_iteration(model, plan, memory, search)
        move = _best_move(model, plan, memory, search)
        if move.stop:
            _make(model, plan, memory, search, move)
        is_near_best = total_cost(plan) < memory.status["best_cost"] * (1 + search.exact_margin)
        if is_near_best or memory.status["iteration"] % search.exact_period == 0:
            for route in range(len(plan.size)):
                if not search.is_exact[route]:
                    solve_tour(model, plan, route)
                    search.is_exact[route] = True
                    forget_route(memory, route)
        keep_if_best(model, plan, memory)


@side_step
def _begin_iteration(model: Model, plan: Plan, memory: Memory, search: Search) -> None:
    now, status = search.now, memory.status
    now["tours"] = 0
    for size in plan.size:
        now["tours"] += size > 1
    if status["improved_at"] == status["iteration"]:
        now["best_tours"] = now["tours"]
    status["iteration"] += 1
    weight = search.min_weight + uniform(memory.rng) * (search.max_weight - search.min_weight)
    scale = now["largest_change"] * sqrt((len(model.load) - 1) * now["best_tours"])
    now["price"], now["aspiration"] = weight * scale / status["iteration"], aspiration(model, plan, memory)


@side_step
def _best_move(model: Model, plan: Plan, memory: Memory, search: Search) -> Interchange:
    best, search.now["value"] = NO_INTERCHANGE, inf
    for one in range(len(plan.size)):
        for other in range(one):
            if memory.floors[one, other] < search.now["value"]:
                search.now["floor"] = inf
                best = _scan(model, plan, memory, search, one, other, best)
                memory.floors[one, other] = search.now["floor"]
    return best


@step
def _scan(
    model: Model, plan: Plan, memory: Memory, search: Search, one: int, other: int, best: Interchange
) -> Interchange:
    places, load = search.places, model.load
    find_places(model, plan, one, other, places)
    for origin, target in ((one, other), (other, one)):
        for stop in plan.tours[origin, 1 : plan.size[origin] + 1]:
            best = _weigh(model, plan, memory, search, shift(stop, target, places[stop]), best)
    room, other_room = model.capacity - plan.load[one], model.capacity - plan.load[other]
    for stop in plan.tours[one, 1 : plan.size[one] + 1]:
        for partner in plan.tours[other, 1 : plan.size[other] + 1]:
            if -other_room <= load[partner] - load[stop] <= room:
                move = swap(model, plan, stop, places[stop], partner, places[partner])
                best = _weigh(model, plan, memory, search, move, best)
    return best


@step
def _weigh(
    model: Model, plan: Plan, memory: Memory, search: Search, move: Interchange, best: Interchange
) -> Interchange:
    """Return the better of the two moves."""
    now, effect = search.now, price_interchange(model, plan, move)
    value, origin = effect.cost, plan.route_of[move.stop]
    if abs(value) <= model.tolerance or not stays_feasible(model, plan, origin, move.route, effect):
        return best
    now["largest_change"], now["floor"] = max(now["largest_change"], abs(value)), min(now["floor"], value)
    if value >= now["value"] or (now["tours"] >= search.vehicles and _takes_a_vehicle(plan, move)):
        return best
    if value >= now["aspiration"]:
        value += _penalty(plan, memory, search, move)
    if value >= now["value"]:
        return best
    now["value"] = value
    return move


@step
def _takes_a_vehicle(plan: Plan, move: Interchange) -> bool:
    return move.partner == 0 and plan.size[move.route] == 1 and plan.size[plan.route_of[move.stop]] != 2


@step
def _penalty(plan: Plan, memory: Memory, search: Search, move: Interchange) -> float:
    """Infinite for a tabu move: one that puts every stop it moves back where it recently was."""
    origin, target = _columns(plan, move)
    if is_tabu(memory, move.stop, target) and (move.partner == 0 or is_tabu(memory, move.partner, origin)):
        return inf
    entries = float(search.entries[move.stop, target])
    if move.partner:
        entries = (entries + search.entries[move.partner, origin]) / 2
    return search.now["price"] * entries


@step
def _columns(plan: Plan, move: Interchange) -> tuple[int, int]:
    """Where the tables keep the route that the move's stop leaves, and the one that it joins."""
    origin, companions = plan.route_of[move.stop], plan.size[move.route] - (move.partner > 0)
    return origin if plan.size[origin] > 1 else UNDELIVERED, move.route if companions else UNDELIVERED


@side_step
def _make(model: Model, plan: Plan, memory: Memory, search: Search, move: Interchange) -> None:
    (origin, target), expiry = _columns(plan, move), draw_expiry(memory)
    memory.tabu_until[move.stop, origin] = memory.tabu_until[move.partner, target] = expiry
    search.entries[move.stop, target] += 1
    search.entries[move.partner, origin] += 1
    for route in (plan.route_of[move.stop], move.route):
        search.is_exact[route] = False
        forget_route(memory, route)
    make_interchange(model, plan, move)
