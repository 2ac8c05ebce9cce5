"""TANEC's order of a route's stops: first those far from their own route and close to the other."""

from math import hypot

from solver.jit import side_step, step
from solver.legs import Floats, Ints
from solver.published.model import Model
from solver.published.plan import Plan


@side_step
def rank_strays(
    model: Model, plan: Plan, points: Floats, route: int, other: int, ranked: Ints, ratios: Floats
) -> None:
    """Sort the route's stops into `ranked`, by insertion."""
    for count in range(plan.size[route]):
        stop = plan.tours[route, count + 1]
        from_own = _remoteness(model, plan, points, stop, route)
        ratio = from_own / (_remoteness(model, plan, points, stop, other) + model.tolerance)
        place = count
        while place > 0 and ratios[place - 1] < ratio:
            ranked[place], ratios[place] = ranked[place - 1], ratios[place - 1]
            place -= 1
        ranked[place], ratios[place] = stop, ratio


@step
def _remoteness(model: Model, plan: Plan, points: Floats, stop: int, route: int) -> float:
    """From a stop to the centroid of a route's other vertices; with no points, its mean cost to them."""
    x = y = 0.0
    for node in plan.tours[route, : plan.size[route] + 1]:
        if len(points):
            x, y = x + points[node, 0] - points[stop, 0], y + points[node, 1] - points[stop, 1]
        else:
            x += model.cost[stop, node]
    return hypot(x, y) / (plan.size[route] + (plan.route_of[stop] != route))


@step
def next_subset(ranks: Ints, size: int) -> bool:
    """Step to the next set of ranks below `size`, such that sets of better ranks come first."""
    for index in range(len(ranks)):
        if ranks[index] + 1 < (ranks[index + 1] if index + 1 < len(ranks) else size):
            ranks[index] += 1
            first_subset(ranks[:index])
            return True
    return False


@step
def first_subset(ranks: Ints) -> None:
    for index in range(len(ranks)):
        ranks[index] = index
