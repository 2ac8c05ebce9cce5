"""What the search is to decide: its nodes, which of them it may cut, and which are alternatives."""

from collections import Counter
from dataclasses import dataclass, field
from math import ceil, inf
from typing import NamedTuple

from solver.problem import Choice
from tasks.routing.fleet import Fleet
from tasks.routing.full_loads import cut_all, cut_all_but_last, is_too_small
from tasks.routing.pooling import as_stops
from tasks.routing.portions import is_oversize, loads_needed, unit_count, useful_rooms
from tasks.routing.visits import Need, Trip, Visit

SPARE_PARTS = 2
"""Under `split = "any"`, a stop may have so many more parts than it needs."""
MAX_SMALL_LOADS = 60
"""How many more parts than on the largest trucks a stop may have on smaller ones."""


class Node(NamedTuple):
    visit: Visit
    units: tuple[int, ...] = ()
    """For each part, into how many units it may be cut. Empty if the visit goes whole or not at all."""
    most_parts: int = 1


@dataclass
class Layout:
    kept: list[Trip]
    nodes: list[Node] = field(default_factory=list)
    """The kept trips' visits come first. Entry `i` is the problem's node `i + 1`."""
    choices: list[Choice] = field(default_factory=list)
    direct: list[Trip] = field(default_factory=list)
    """Full loads that compete for nothing, and so stay out of the search."""
    left: list[Visit] = field(default_factory=list)
    """What the search could not serve if it were given it."""


def lay_out(kept: list[Trip], needs: list[Need], fleet: Fleet, *, is_short: bool = False) -> Layout:
    """Unless the fleet `is_short`, no freedom is given that only a short fleet could use."""
    layout = Layout(kept, [Node(visit) for trip in kept for visit in trip.visits])
    has_returns = fleet.settings.plan.returns != "none"
    is_plain = not (fleet.settings.timetable or fleet.settings.carrier or has_returns)
    for need in needs:
        ways = as_stops(need, fleet, is_short=is_short)
        if len(ways) > 1:
            _add_choice(layout, ways, fleet, is_short)
            continue
        for visit in ways[0]:
            loads, rest = _cut(visit, fleet, is_short)
            for trip in loads:
                is_ample = fleet.trucks[trip.vehicle].available == inf
                if is_plain and is_ample and fleet.can_take(trip.visits[0]):
                    layout.direct.append(trip)
                else:
                    layout.nodes.append(Node(trip.visits[0]))
            if rest and _is_servable(rest, fleet):
                layout.nodes.append(rest)
            elif rest:
                layout.left.append(rest.visit)
    return layout


def _add_choice(layout: Layout, ways: Need, fleet: Fleet, is_short: bool) -> None:
    """Ways share their equal nodes."""
    numbers: dict[tuple[Node, int], int] = {}
    choice = []
    for visits in ways:
        seen, way = Counter[Node](), []
        for visit in visits:
            loads, rest = _cut(visit, fleet, is_short)
            for node in [Node(trip.visits[0]) for trip in loads] + ([rest] if rest else []):
                seen[node] += 1
                if (node, seen[node]) not in numbers:
                    layout.nodes.append(node)
                    numbers[node, seen[node]] = len(layout.nodes)
                way.append(numbers[node, seen[node]])
        choice.append(tuple(way))
    layout.choices.append(tuple(choice))


def _cut(visit: Visit, fleet: Fleet, is_short: bool) -> tuple[list[Trip], Node | None]:
    """The full loads that need no search, and the node of the rest."""
    settings = fleet.settings
    is_free = settings.plan.split == "any"
    if not is_oversize(visit, fleet):
        if is_free:
            return [], _in_units(visit, fleet)
        return [], Node(visit, (1,) * len(visit.parts) if is_short and len(visit.parts) > 1 else ())
    trucks = [fleet.trucks[vehicle] for vehicle in useful_rooms(visit, fleet)]
    is_contested = is_short and any(truck.available < inf for truck in trucks)
    if settings.solver.method == "auto" and (is_free or is_contested or settings.carrier or len(trucks) > 1):
        loads, rest = cut_all_but_last(visit, fleet)
        return loads, _in_units(rest, fleet)
    loads, rest = cut_all(visit, fleet)
    return loads, Node(rest) if rest.parts else None


def _in_units(visit: Visit, fleet: Fleet) -> Node:
    rooms = list(useful_rooms(visit, fleet).values())
    units = tuple(unit_count(part, rooms, fleet) for part in visit.parts)
    spare = SPARE_PARTS if fleet.settings.plan.split == "any" else 0
    most_parts = min(sum(units), spare + (_most_loads(visit, fleet) if is_oversize(visit, fleet) else 1))
    return Node(visit, units, most_parts) if sum(units) > 1 else Node(visit)


def _most_loads(visit: Visit, fleet: Fleet) -> int:
    """On the smallest trucks that there are."""
    rooms = useful_rooms(visit, fleet)
    needed = {vehicle: loads_needed(visit, room, fleet) for vehicle, room in rooms.items()}
    loads, share_left = 0, 1.0
    for vehicle in sorted(needed, key=lambda vehicle: -needed[vehicle]):
        available = inf if fleet.calendar.rules else fleet.trucks[vehicle].available
        if share_left > 0 and needed[vehicle]:
            taken = int(min(ceil(share_left * needed[vehicle]), available))
            loads, share_left = loads + taken, share_left - taken / needed[vehicle]
    packing_loss, shipments = len(visit.parts) - 1, fleet.settings.carrier is not None
    return min(loads + packing_loss + shipments, ceil(2 * min(needed.values())) + MAX_SMALL_LOADS)


def _is_servable(node: Node, fleet: Fleet) -> bool:
    """The published methods need a direct trip to be possible."""
    if node.units:
        return True
    ways = fleet.quickest if fleet.settings.solver.method == "auto" else fleet.direct
    return fleet.can_take(node.visit, ways) and not is_too_small(node.visit, fleet)
