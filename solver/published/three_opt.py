"""3-opt within a route: cut three arcs, and join the two inner pieces up in a cheaper way."""

from solver.jit import side_step, step
from solver.legs import Ints
from solver.published.model import Model
from solver.published.plan import Plan, set_tour
from solver.published.tours import copy_tour, reverse, tour_sum

REACH = 50
"""The most stops in a piece that trades places, so that a very long route does not cost its cube."""

_JOINS = ((True, True, True), (False, True, True), (True, False, True), (True, True, False))
"""The four joins with three new arcs, as the reversals that `_rejoin` takes."""


@side_step
def three_opt(model: Model, plan: Plan, route: int) -> None:
    """Improve a route until no way of joining is cheaper. The 2-opt moves are among them."""
    size, improved = plan.size[route], True
    while improved:
        improved = False
        for start in range(1, size):
            for middle in range(start + 1, size + 2):
                improved |= _try_reversal(model, plan, route, start, middle)
                if middle - start <= REACH:
                    improved |= _try_joins(model, plan, route, start, middle)


@side_step
def adopt_if_better(model: Model, plan: Plan, route: int, tour: Ints) -> bool:
    """Take another order of a route's stops if it is cheaper and adds no excess duration."""
    size = plan.size[route]
    is_cheaper = tour_sum(model.cost, tour, size) < plan.cost[route] - model.tolerance
    if not is_cheaper or tour_sum(model.time, tour, size) > max(model.limit, plan.time[route]):
        return False
    set_tour(model, plan, route, tour, size)
    return True


@step
def _turning(plan: Plan, route: int, start: int, end: int) -> float:
    """What the arcs inside a piece cost more when it is driven backwards."""
    sums = plan.cost_to
    return sums[1, route, end - 1] - sums[1, route, start] - sums[0, route, end - 1] + sums[0, route, start]


@step
def _try_reversal(model: Model, plan: Plan, route: int, start: int, end: int) -> bool:
    cost, tour = model.cost, plan.tours[route]
    before, first, last, after = tour[start - 1], tour[start], tour[end - 1], tour[end]
    added = cost[before, last] + _turning(plan, route, start, end) + cost[first, after]
    is_cheaper = added < cost[before, first] + cost[last, after] - model.tolerance
    return is_cheaper and _rejoin(model, plan, route, (start, end, end), (True, False, False))


@step
def _try_joins(model: Model, plan: Plan, route: int, start: int, middle: int) -> bool:
    """With the route cut as a | b..c | d..e | f, try every place for the third cut."""
    cost, tour = model.cost, plan.tours[route]
    a, b, c, d = tour[start - 1], tour[start], tour[middle - 1], tour[middle]
    turn_first, two_cuts = _turning(plan, route, start, middle), cost[a, b] + cost[c, d] - model.tolerance
    for end in range(middle + 1, min(middle + REACH, plan.size[route] + 1) + 1):
        e, f = tour[end - 1], tour[end]
        turn_second = 0.0 if model.is_symmetric else _turning(plan, route, middle, end)
        joins = (
            cost[a, d] + cost[e, b] + cost[c, f],
            cost[a, d] + cost[e, c] + cost[b, f] + turn_first,
            cost[a, e] + cost[d, b] + cost[c, f] + turn_second,
            cost[a, c] + cost[b, e] + cost[d, f] + turn_first + turn_second,
        )
        removed = two_cuts + cost[e, f]
        if min(min(joins[0], joins[1]), min(joins[2], joins[3])) < removed:
            for join in range(4):
                if joins[join] < removed and _rejoin(model, plan, route, (start, middle, end), _JOINS[join]):
                    return True
    return False


@side_step
def _rejoin(
    model: Model, plan: Plan, route: int, cuts: tuple[int, int, int], reversals: tuple[bool, bool, bool]
) -> bool:
    """Every join is a choice of reversals: of the first piece, of the second, and then of both as one."""
    (start, middle, end), tour = cuts, plan.drafts[0]
    copy_tour(plan.tours[route], tour, plan.size[route])
    if reversals[0]:
        reverse(tour, start, middle)
    if reversals[1]:
        reverse(tour, middle, end)
    if reversals[2]:
        reverse(tour, start, end)
    return adopt_if_better(model, plan, route, tour)
