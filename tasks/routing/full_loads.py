"""Cut off the full loads that need no search, and send idle trucks with what a search has left."""

from collections.abc import Iterable
from math import ceil, floor, inf

from tasks.routing.fleet import Fleet, Room
from tasks.routing.pooling import kind_of
from tasks.routing.portions import direct_rooms, fill, loads_needed, useful_rooms
from tasks.routing.trucks import Garage
from tasks.routing.visits import NOISE, Trip, Visit

LAST_LOADS = 4
"""Of a huge visit, the search cuts only so many of the largest trucks' loads, and what scarce trucks take."""
LAST_LOADS_WITH_CARRIER = 100
"""A carrier's price is for the whole, so the search should see the whole."""


def cut_all(visit: Visit, fleet: Fleet) -> tuple[list[Trip], Visit]:
    """Full loads until the rest fits a truck, or the trucks run out. Returns them and the rest."""
    rooms, garage, loads = useful_rooms(visit, fleet), Garage(fleet.trucks), []
    while visit.parts and not any(room.takes(visit) for room in rooms.values()):
        idle = {key: room for key, room in rooms.items() if fleet.calendar.rules or garage.has(key)}
        trip, visit = _fullest_load(visit, idle, fleet, inf if fleet.calendar.rules else _idle(idle, garage))
        if trip is None:
            break
        garage.take(trip.vehicle)
        loads.append(trip)
    return loads, visit


def cut_all_but_last(visit: Visit, fleet: Fleet) -> tuple[list[Trip], Visit]:
    """Full loads on the cheapest type that has no count, leaving enough for the search to choose."""
    rooms = useful_rooms(visit, fleet)
    share = {vehicle: 1 / max(loads_needed(visit, room, fleet), 1) for vehicle, room in rooms.items()}
    ample = [vehicle for vehicle in rooms if fleet.trucks[vehicle].available == inf]
    if not ample:
        return [], visit
    cost = {vehicle: fleet.direct_cost(vehicle, fill(visit, rooms[vehicle], fleet)[0]) for vehicle in ample}
    cheapest = min(ample, key=lambda vehicle: (cost[vehicle] / share[vehicle], vehicle))
    days = len(fleet.calendar.working) or 1
    left = (LAST_LOADS_WITH_CARRIER if fleet.settings.carrier else LAST_LOADS) * max(share.values())
    left += sum(share[key] * fleet.trucks[key].available * days for key in rooms if key not in ample)
    loads = []
    for _ in range(floor((1 - left) / share[cheapest])):
        trip, visit = _fullest_load(visit, {cheapest: rooms[cheapest]}, fleet, inf)
        loads += [trip] if trip else []
    return loads, visit


def load_idle_trucks(left: Iterable[Visit], garage: Garage, fleet: Fleet) -> tuple[list[Trip], list[Visit]]:
    """Send each idle truck with as much as it can take. Returns the trips, and what is still left."""
    waiting: dict[object, Visit] = {}
    for order in (order for visit in left for order in visit.each_part()):
        kind = order.holding([]), kind_of(order, fleet)
        waiting[kind] = order.holding(order.parts + waiting[kind].parts) if kind in waiting else order
    trips, still_left = [], []
    for rest in sorted(waiting.values(), key=lambda visit: (-visit.priority, -visit.handled)):
        while rest.parts:
            idle = {key: room for key, room in direct_rooms(rest, fleet).items() if garage.has(key)}
            trip, rest = _fullest_load(rest, idle, fleet, _idle(idle, garage))
            if trip is None:
                still_left.append(rest)
                break
            trips.append(trip._replace(truck=garage.take(trip.vehicle)))
    return trips, still_left


def is_too_small(visit: Visit, fleet: Fleet) -> bool:
    """Whether `min_split_load` forbids the visit, as what remains of an order that was cut."""
    is_cut = visit.day is None and any(part.quantity < part.order.quantity for part in visit.parts)
    return is_cut and visit.handled < (fleet.settings.plan.min_split_load or 0) * (1 - NOISE)


def _idle(vehicles: Iterable[int], garage: Garage) -> float:
    return sum(map(garage.idle, vehicles))


def _fullest_load(
    visit: Visit, rooms: dict[int, Room], fleet: Fleet, trucks: float
) -> tuple[Trip | None, Visit]:
    """The most of the visit that one truck can take, on the cheapest that can, and what remains."""
    offers = []
    for vehicle, room in rooms.items():
        taken, rest = _fill_leaving_enough(visit, room, fleet, trucks)
        if taken.parts and not is_too_small(taken, fleet):
            volume = (taken.volume or 0) + (taken.pickup_volume or 0)
            rank = (-taken.handled, -volume, fleet.direct_cost(vehicle, taken), vehicle)
            offers.append((rank, Trip(vehicle, (taken,)), rest))
    return min(offers)[1:] if offers else (None, visit)


def _fill_leaving_enough(visit: Visit, room: Room, fleet: Fleet, trucks: float) -> tuple[Visit, Visit]:
    """Where so many trucks can take it all, a load leaves enough for each later one to reach the least."""
    taken, rest = fill(visit, room, fleet)
    least = fleet.settings.plan.min_split_load
    if least and rest.parts and taken.handled:
        later = ceil(rest.handled / taken.handled - NOISE)
        most = visit.handled - least * later
        if later < trucks and least <= most < taken.handled:
            smaller, larger_rest = fill(visit, room._replace(handled=most), fleet)
            if smaller.handled >= least * (1 - NOISE):
                return smaller, larger_rest
    return taken, rest
