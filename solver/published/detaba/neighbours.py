"""TANE and TANEC: exchanges of a few stops between two routes, picked at random or for being strays."""

from math import inf
from typing import NamedTuple

import numpy as np

from solver.jit import side_step, step
from solver.legs import Floats, Ints
from solver.published.detaba.rebuild import rebuild
from solver.published.detaba.strays import first_subset, next_subset, rank_strays
from solver.published.memory import NEVER, Memory, Record, aspiration
from solver.published.model import Model
from solver.published.plan import Plan
from solver.published.tours import copy_tour
from solver.rng import Rng, below

ATTEMPTS = 10
"""How often TANE picks stops, and how many sets of each route TANEC tries, before giving two routes up."""


class Sampler(NamedTuple):
    """Arrays with two rows have one for each route of a move."""

    most_stops: int
    neighbours: int
    points: Floats
    """Empty if there are none."""
    picked: Ints
    """The stops that the move takes from each route."""
    ranks: Ints
    """Their places in `ranked`, under TANEC."""
    ranked: Ints
    """Each route's stops, the worst stray first."""
    ratios: Floats
    """Room for `rank_strays`."""
    chosen: Ints
    """The tours of the best move so far."""
    chosen_routes: Ints
    chosen_sizes: Ints
    best: Record
    """That move's change in cost, when its tabu ends (0 if it has none), and the iteration's `aspiration`."""


Pair = tuple[int, int]


def new_sampler(plan: Plan, points: Floats | None, most_stops: int, neighbours: int) -> Sampler:
    return Sampler(
        most_stops,
        neighbours,
        np.zeros((0, 2)) if points is None else np.array(points, np.float64, order="C"),
        picked=np.zeros((2, most_stops), np.int64),
        ranks=np.zeros((2, most_stops), np.int64),
        ranked=np.zeros_like(plan.drafts),
        ratios=np.zeros(len(plan.position)),
        chosen=np.zeros_like(plan.drafts),
        chosen_routes=np.zeros(2, np.int64),
        chosen_sizes=np.zeros(2, np.int64),
        best=np.zeros(1, [("change", "f8"), ("expiry", "i8"), ("aspiration", "f8")])[0],
    )


@side_step
def best_neighbour(model: Model, plan: Plan, memory: Memory, sampler: Sampler) -> float:
    """Leave the best move drawn in `sampler`, and return its change in cost: infinity if there is none."""
    best = sampler.best
    best["change"], best["expiry"], best["aspiration"] = inf, NEVER, aspiration(model, plan, memory)
    for _ in range(sampler.neighbours):
        _tane(model, plan, memory, sampler)
    for _ in range(sampler.neighbours):
        _tanec(model, plan, memory, sampler)
    return best["change"]


@step
def _tane(model: Model, plan: Plan, memory: Memory, sampler: Sampler) -> None:
    routes = _draw_routes(plan, memory.rng)
    for _ in range(ATTEMPTS):
        counts = _draw_counts(plan, sampler, routes, memory.rng)
        for side in range(2):
            _draw_stops(plan, routes[side], sampler.picked[side, : counts[side]], memory.rng)
        if _loads_fit(model, plan, sampler, routes, counts):
            change = _draft(model, plan, sampler, routes, counts)
            if change < inf:
                _offer(model, plan, memory, sampler, routes, counts, change)
                return


@step
def _tanec(model: Model, plan: Plan, memory: Memory, sampler: Sampler) -> None:
    """Two routes have few such moves, so the first draw after a change finds the floor of them all."""
    routes = _draw_routes(plan, memory.rng)
    drawn, floor = _draw_counts(plan, sampler, routes, memory.rng), memory.floors[routes]
    if sampler.best["expiry"] == 0 and floor >= sampler.best["change"]:
        return
    for side in range(2):
        route, other = routes[side], routes[1 - side]
        rank_strays(model, plan, sampler.points, route, other, sampler.ranked[side], sampler.ratios)
    least = inf
    for count in range(min(sampler.most_stops, plan.size[routes[0]]) + 1):
        for other_count in range(min(sampler.most_stops, plan.size[routes[1]]) + 1):
            counts = (count, other_count)
            if counts == drawn or floor == -inf:
                change = _draft_strays(model, plan, sampler, routes, counts)
                least = min(least, change)
                if counts == drawn and change < inf:
                    _offer(model, plan, memory, sampler, routes, counts, change)
    if floor == -inf:
        memory.floors[routes] = least


@step
def _draw_routes(plan: Plan, rng: Rng) -> Pair:
    one, other = below(rng, len(plan.size)), below(rng, len(plan.size) - 1)
    return (other + 1, one) if other >= one else (one, other)


@step
def _draw_counts(plan: Plan, sampler: Sampler, routes: Pair, rng: Rng) -> Pair:
    """How many stops leave each route: not both none, unless both routes are empty."""
    most = min(sampler.most_stops, plan.size[routes[0]])
    other_most = min(sampler.most_stops, plan.size[routes[1]])
    choices = (most + 1) * (other_most + 1)
    return divmod((1 + below(rng, choices - 1)) % choices, other_most + 1)


@step
def _draw_stops(plan: Plan, route: int, picked: Ints, rng: Rng) -> None:
    count = 0
    while count < len(picked):
        picked[count] = plan.tours[route, 1 + below(rng, plan.size[route])]
        is_new = True
        for earlier in range(count):
            is_new &= picked[earlier] != picked[count]
        count += is_new


@side_step
def _draft_strays(model: Model, plan: Plan, sampler: Sampler, routes: Pair, counts: Pair) -> float:
    """The first feasible exchange on a search down both routes' orders."""
    ranks, other_ranks = sampler.ranks[0, : counts[0]], sampler.ranks[1, : counts[1]]
    first_subset(ranks)
    for _ in range(ATTEMPTS):
        first_subset(other_ranks)
        for _ in range(ATTEMPTS):
            for side in range(2):
                for index in range(counts[side]):
                    sampler.picked[side, index] = sampler.ranked[side, sampler.ranks[side, index]]
            if _loads_fit(model, plan, sampler, routes, counts):
                change = _draft(model, plan, sampler, routes, counts)
                if change < inf:
                    return change
            if not next_subset(other_ranks, plan.size[routes[1]]):
                break
        if not next_subset(ranks, plan.size[routes[0]]):
            break
    return inf


@step
def _loads_fit(model: Model, plan: Plan, sampler: Sampler, routes: Pair, counts: Pair) -> bool:
    gained = 0
    for index in range(counts[0]):
        gained -= model.load[sampler.picked[0, index]]
    for index in range(counts[1]):
        gained += model.load[sampler.picked[1, index]]
    return max(plan.load[routes[0]] + gained, plan.load[routes[1]] - gained) <= model.capacity


@step
def _draft(model: Model, plan: Plan, sampler: Sampler, routes: Pair, counts: Pair) -> float:
    """Write the exchange's tours into `plan.drafts` and price it: infinity if it is infeasible or idle."""
    if counts[0] + counts[1] == 0:
        return inf
    change = 0.0
    for side in range(2):
        leavers, comers = sampler.picked[side, : counts[side]], sampler.picked[1 - side, : counts[1 - side]]
        change += rebuild(model, plan, routes[side], leavers, comers, plan.drafts[side])
    return change if abs(change) > model.tolerance else inf


@step
def _offer(
    model: Model, plan: Plan, memory: Memory, sampler: Sampler, routes: Pair, counts: Pair, change: float
) -> None:
    """Keep the drafted move if it is the best so far. Among tabu moves, the best is the oldest.

    A move is tabu while every stop that it moves is barred from the route that it would join.
    """
    best, expiry = sampler.best, NEVER
    for side in range(2):
        for stop in sampler.picked[side, : counts[side]]:
            expiry = min(expiry, memory.tabu_until[stop, routes[1 - side]])
    if expiry < memory.status["iteration"] or change < best["aspiration"]:
        expiry = 0
    if (expiry, change) < (best["expiry"], best["change"]):
        best["expiry"], best["change"] = expiry, change
        for side in range(2):
            size = plan.size[routes[side]] - counts[side] + counts[1 - side]
            sampler.chosen_routes[side], sampler.chosen_sizes[side] = routes[side], size
            copy_tour(plan.drafts[side], sampler.chosen[side], size)
