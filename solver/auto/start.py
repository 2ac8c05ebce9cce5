"""The first plan, which breaks no rule: the given routes, repaired, with the other stops added."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.auto.annealer import Annealer, Plan
from solver.auto.layout import spared_nodes
from solver.auto.model import Model
from solver.problem import Route
from solver.records import NONE


def first_plan(annealer: Annealer, start: Sequence[Route]) -> Plan:
    visits, parts = Counter(stop for route in start for stop in route.stops), annealer.model.goods.parts
    if not visits.keys() <= set(annealer.stops.tolist()) or any(
        visits[stop] > parts[stop] for stop in visits
    ):
        raise ValueError("The start plan visits a stop twice, or one that the problem does not have.")
    spared = spared_nodes(annealer.model.problem, start)
    routes = [only(route, lambda stop: stop not in spared) for route in start]
    routes = within_fleet(annealer.model, routes, annealer.kept)
    annealer.lay(routes)
    if broken := set(annealer.broken()):
        sound = [
            only(route, lambda _: False) if index in broken else route for index, route in enumerate(routes)
        ]
        annealer.lay(sound, kept=len(sound))
        for index in sorted(broken):
            annealer.fill_route(index, [stop for stop in routes[index].stops if parts[stop] == 1])
        annealer.lay(_without_empty(annealer.current().routes, annealer.kept))
    annealer.fill()
    return annealer.current()


def only(route: Route, is_wanted: Callable[[int], bool]) -> Route:
    """The route with only some of its stops."""
    parts = [part for part in route.parts() if is_wanted(part[0])]
    units = tuple(units for _, units in parts) if route.units else ()
    return replace(route, stops=tuple(stop for stop, _ in parts), units=units)


def _without_empty(routes: Sequence[Route], kept: int) -> list[Route]:
    """A kept route that is empty holds its place in the list, but gives up its vehicle."""
    places = [route if route.stops else Route(NONE, ()) for route in routes[:kept]]
    return places + [route for route in routes[kept:] if route.stops]


def within_fleet(model: Model, routes: Sequence[Route], kept: int = 0) -> list[Route]:
    """Routes that can be laid: each has a vehicle, and no stop that bans it."""
    return _without_empty(_without_banned(model, _with_vehicles(model, routes)), kept)


def _with_vehicles(model: Model, routes: Sequence[Route]) -> list[Route]:
    """Routes beyond their type's count take another type, or are emptied."""
    idle, result = model.vehicle["idle"].tolist(), list(routes)
    surplus, trucks = [], set()
    for index, route in enumerate(routes):
        if route.truck is not None and route.truck in trucks:
            continue
        if idle[route.vehicle] > 0:
            idle[route.vehicle] -= 1
            trucks.add(route.truck)
        else:
            surplus.append(index)
    for index in surplus:
        largest = max((vehicle for vehicle, count in enumerate(idle) if count > 0), default=NONE)
        result[index] = (
            replace(routes[index], vehicle=largest, truck=None) if largest != NONE else Route(NONE, ())
        )
        idle[largest] -= 1
    return result


def _without_banned(model: Model, routes: list[Route]) -> list[Route]:
    def permitted(route: Route) -> Route:
        allowed = model.allowed[:, route.vehicle]
        return route if allowed[list(route.stops)].all() else only(route, lambda stop: allowed[stop])

    return list(map(permitted, routes)) if model.terms.has_bans else routes
