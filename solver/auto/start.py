"""The first plan, which breaks no rule: the given routes, repaired, with the other stops added."""

from collections.abc import Sequence

from solver.auto.annealer import Annealer, Plan
from solver.auto.model import Model
from solver.auto.state import NONE
from solver.problem import Route


def first_plan(annealer: Annealer, start: Sequence[Route]) -> Plan:
    stops = [stop for route in start for stop in route.stops]
    if len(set(stops).intersection(annealer.stops.tolist())) < len(stops):
        raise ValueError("The start plan visits a stop twice, or one that the problem does not have.")
    routes = within_fleet(annealer.model, start, annealer.kept)
    annealer.lay(routes)
    if broken := set(annealer.broken()):
        sound = [Route(route.vehicle, ()) if index in broken else route for index, route in enumerate(routes)]
        annealer.lay(sound, kept=len(sound))
        for index in sorted(broken):
            annealer.fill_route(index, routes[index].stops)
        annealer.lay(_without_empty(annealer.current().routes, annealer.kept))
    annealer.fill()
    return annealer.current()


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
    surplus = []
    for index, route in enumerate(routes):
        if idle[route.vehicle] > 0:
            idle[route.vehicle] -= 1
        else:
            surplus.append(index)
    for index in surplus:
        largest = max((vehicle for vehicle, count in enumerate(idle) if count > 0), default=NONE)
        result[index] = Route(largest, routes[index].stops if largest != NONE else ())
        idle[largest] -= 1
    return result


def _without_banned(model: Model, routes: list[Route]) -> list[Route]:
    if not model.terms.has_bans:
        return routes
    return [
        Route(route.vehicle, tuple(stop for stop in route.stops if model.allowed[stop, route.vehicle]))
        for route in routes
    ]
