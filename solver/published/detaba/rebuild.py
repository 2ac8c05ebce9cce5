"""A route after an exchange: its leavers go, the insertion procedure places the comers, then 2-opt."""

from math import inf

from solver.jit import side_step, step
from solver.legs import Ints
from solver.published.model import Model, is_timed
from solver.published.plan import Plan
from solver.published.tours import cheapest_place, copy_tour, insert, reverse, tour_sum


@side_step
def rebuild(model: Model, plan: Plan, route: int, leavers: Ints, comers: Ints, tour: Ints) -> float:
    """Write the new tour and return what it adds to the cost: infinity if it takes too long."""
    copy_tour(plan.tours[route], tour, plan.size[route])
    for stop in leavers:
        tour[plan.position[stop]] = 0
    size = 0
    for position in range(1, plan.size[route] + 1):
        tour[size + 1] = tour[position]
        size += tour[position] > 0
    tour[size + 1] = 0
    for placed in range(len(comers)):
        _bring_nearest_forward(model, tour, size, comers[placed:])
        insert(tour, size, comers[placed], cheapest_place(model.cost, tour, size, comers[placed], -1))
        size += 1
    two_opt(model, tour, size)
    if is_timed(model) and tour_sum(model.time, tour, size) > model.limit:
        return inf
    return tour_sum(model.cost, tour, size) - plan.cost[route]


@step
def two_opt(model: Model, tour: Ints, size: int) -> None:
    """Make the best reversal until none pays, or until the best would take the tour past the time limit."""
    while True:
        start, end = _best_reversal(model, tour, size)
        if start == end:
            return
        allowed = max(model.limit, tour_sum(model.time, tour, size)) if is_timed(model) else inf
        reverse(tour, start, end)
        if is_timed(model) and tour_sum(model.time, tour, size) > allowed:
            reverse(tour, start, end)
            return


@step
def _best_reversal(model: Model, tour: Ints, size: int) -> tuple[int, int]:
    cost, most, best = model.cost, model.tolerance, (0, 0)
    for start in range(1, size):
        before, first = tour[start - 1], tour[start]
        saved, last = cost[before, first], tour[start + 1]
        for end in range(start + 2, size + 2):
            after = tour[end]
            if not model.is_symmetric:
                saved += cost[tour[end - 2], last] - cost[last, tour[end - 2]]
            gain = saved + cost[last, after] - cost[before, last] - cost[first, after]
            if gain > most:
                most, best = gain, (start, end)
            last = after
    return best


@step
def _bring_nearest_forward(model: Model, tour: Ints, size: int, stops: Ints) -> None:
    if len(stops) > 1:
        least, nearest = inf, 0
        for index, stop in enumerate(stops):
            for node in tour[: size + 1]:
                if model.cost[node, stop] < least:
                    least, nearest = model.cost[node, stop], index
        stops[0], stops[nearest] = stops[nearest], stops[0]
