"""Read a solution as trips, shipments and what is left."""

from collections import defaultdict
from typing import NamedTuple

from solver.problem import Solution
from tasks.routing.fleet import Fleet
from tasks.routing.layout import Layout
from tasks.routing.trucks import Garage
from tasks.routing.visits import Part, Trip, Visit, tidy


class Answer(NamedTuple):
    trips: list[Trip]
    """The layout's direct ones too."""
    shipped: list[Visit]
    left: list[Visit]


def read_solution(solution: Solution, layout: Layout, fleet: Fleet) -> Answer:
    """The solution's first routes continue the kept trips, and their trucks keep their numbers."""
    stock, garage = _Stock(layout), Garage(fleet.trucks)
    numbers: dict[object, int] = {}
    turns: dict[object, list[tuple[int, Trip]]] = defaultdict(list)
    for index, route in enumerate(solution.routes):
        if not route.stops:
            continue
        kept = layout.kept[index] if index < len(layout.kept) else None
        truck = (route.vehicle, route.truck) if route.truck is not None else index
        if truck not in numbers:
            wanted = kept.truck if kept and kept.vehicle == route.vehicle else None
            numbers[truck] = garage.take(route.vehicle, wanted)
        units = route.units or [()] * len(route.stops)
        visits = tuple(map(stock.take, route.stops, units))
        trip = Trip(route.vehicle, visits, kept.route_id if kept else None, numbers[truck])
        turns[truck].append((route.turn, trip))
    trips = [trip for week in turns.values() for _, trip in sorted(week, key=lambda pair: pair[0])]
    direct = [trip._replace(truck=garage.take(trip.vehicle)) for trip in layout.direct]
    shipped = [stock.take(node, ()) for node in solution.shipped]
    left = [stock.take(node, ()) for node in _due(solution, layout)]
    return Answer(direct + trips, *([visit for visit in some if visit.parts] for some in (shipped, left)))


def _due(solution: Solution, layout: Layout) -> list[int]:
    """All nodes but those of the ways that were not chosen."""
    touched = {*solution.shipped, *(node for route in solution.routes for node in route.stops)}
    unserved, due = set(solution.unserved), set(range(1, len(layout.nodes) + 1))
    for choice in layout.choices:
        chosen = max(
            choice,
            key=lambda way: (len(touched.intersection(way)), len(unserved.intersection(way)), -len(way)),
        )
        due -= {node for way in choice for node in way} - set(chosen)
    return sorted(due)


class _Stock:
    """What each node still holds."""

    def __init__(self, layout: Layout) -> None:
        self._nodes = dict(enumerate(layout.nodes, 1))
        self._parts: dict[int, list[Part | None]] = {}
        self._units = {number: list(node.units) for number, node in self._nodes.items()}

    def take(self, number: int, units: tuple[int, ...]) -> Visit:
        """So many units of each part, or with none given all that is left."""
        node = self._nodes[number]
        if number not in self._parts and not units:
            self._parts[number] = []
            return node.visit
        parts = self._parts.setdefault(number, list(node.visit.parts))
        if not units:
            self._parts[number] = []
            return node.visit.holding(parts)
        taken = []
        for lot, count in enumerate(units):
            self._units[number][lot] -= count
            if count and (rest := parts[lot]):
                quantity = tidy(node.visit.parts[lot].quantity * count / node.units[lot])
                part, parts[lot] = rest.split(quantity if self._units[number][lot] else rest.quantity)
                taken.append(part)
        return node.visit.holding(taken)
