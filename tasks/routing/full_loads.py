"""Cut what no truck can deliver alone into full direct loads and a remainder."""

from dataclasses import dataclass, field
from math import floor, inf, isclose

from tasks.demand.book import Obstacle
from tasks.routing.fleet import Fleet, Room, Truck
from tasks.routing.visits import NOISE, Part, Trip, Visit

MAX_FULL_LOADS = 10_000
"""Of one order. More than this is a slip in a quantity or a unit, and would fill the memory."""

_BRIM = 1 + NOISE / 10
"""Loading a hair beyond the limit keeps rounding from leaving a crumb for one more truck."""

FLEET_FULL = Obstacle(
    "fleet_full", "Every truck that could deliver it is in use and has no room or time left."
)
_TOO_LARGE = Obstacle(
    "no_vehicle", f"It would take more than {MAX_FULL_LOADS:,} full trucks. Check the quantity and its unit."
)


@dataclass
class Loads:
    direct: list[Trip] = field(default_factory=list)
    to_route: list[Visit] = field(default_factory=list)
    """Some truck can deliver each of these alone."""
    left_out: list[tuple[Visit, Obstacle]] = field(default_factory=list)


def cut_loads(visits: list[Visit], fleet: Fleet, idle: list[float]) -> Loads:
    """Full loads take idle trucks, higher priorities first. `idle` holds the trucks left of each type."""
    loads, idle = Loads(), list(idle)
    for visit in _by_priority(visits):
        rest = _set_aside_hopeless(visit, fleet, loads)
        while rest.parts and not _fits_an_idle_truck(rest, fleet, idle):
            trip, rest = _fullest_load(rest, fleet, idle)
            if trip is None:
                break
            idle[trip.vehicle] -= 1
            if fleet.trucks[trip.vehicle].available == inf:
                loads.direct.append(trip)
            else:  # The search decides whether this is the best use of a scarce truck.
                loads.to_route += trip.visits
        if rest.parts and fleet.some_truck_can_deliver(rest):
            loads.to_route.append(rest)
        elif rest.parts:
            loads.left_out.append((rest, FLEET_FULL))
    return loads


def load_idle_trucks(left_out: list[tuple[Visit, Obstacle]], fleet: Fleet, idle: list[float]) -> Loads:
    """Send each idle truck with as much as it can take of what the fleet had no room for."""
    loads, idle = Loads(left_out=[pair for pair in left_out if pair[1] != FLEET_FULL]), list(idle)
    waiting: dict[tuple[int, str | None], Visit] = {}
    for visit in (visit for visit, obstacle in left_out if obstacle == FLEET_FULL):
        same = waiting.get((visit.node, visit.product_id))
        waiting[visit.node, visit.product_id] = visit.holding(visit.parts + same.parts) if same else visit
    for rest in _by_priority(list(waiting.values())):
        while rest.parts:
            trip, rest = _fullest_load(rest, fleet, idle)
            if trip is None:
                loads.left_out.append((rest, FLEET_FULL))
                break
            idle[trip.vehicle] -= 1
            loads.direct.append(trip)
    return loads


def _by_priority(visits: list[Visit]) -> list[Visit]:
    return sorted(visits, key=lambda visit: (-visit.priority, -visit.load))


def _fits_an_idle_truck(visit: Visit, fleet: Fleet, idle: list[float]) -> bool:
    return any(
        left and fleet.can_deliver(truck, visit) for truck, left in zip(fleet.trucks, idle, strict=True)
    )


def _set_aside_hopeless(visit: Visit, fleet: Fleet, loads: Loads) -> Visit:
    """The visit without the orders that no number of trucks could deliver."""
    if fleet.some_truck_can_deliver(visit):
        return visit
    hopeful = []
    for part in visit.parts:
        alone = visit.holding([part])
        most = max((_most_of(part, truck, fleet, visit.node) for truck in fleet.trucks), default=0)
        if most == 0:
            loads.left_out.append((alone, fleet.obstacle(alone)))
        elif part.quantity / most > MAX_FULL_LOADS:
            loads.left_out.append((alone, _TOO_LARGE))
        else:
            hopeful.append(part)
    return visit.holding(hopeful)


def _most_of(part: Part, truck: Truck, fleet: Fleet, node: int) -> float:
    room = fleet.room(truck, node)
    if room is None:
        return 0
    return _quantity_that_fits(part, Room(room.load * _BRIM, room.volume * _BRIM), truck, fleet)


def _fullest_load(visit: Visit, fleet: Fleet, idle: list[float]) -> tuple[Trip | None, Visit]:
    """The most of the visit that one idle truck can deliver, on the cheapest that can, and what remains."""
    offers = []
    for vehicle, truck in enumerate(fleet.trucks):
        if idle[vehicle] and (room := fleet.room(truck, visit.node)):
            taken, rest = _fill(visit, room, truck, fleet)
            if taken.parts:
                rank = (-taken.load, -(taken.volume or 0), fleet.direct_cost(truck, taken), vehicle)
                offers.append((rank, Trip(vehicle, (taken,)), rest))
    return min(offers)[1:] if offers else (None, visit)


def _fill(visit: Visit, room: Room, truck: Truck, fleet: Fleet) -> tuple[Visit, Visit]:
    """Load order after order, each as far as it fits."""
    taken, rest = [], []
    load = volume = 0.0
    for part in visit.parts:
        left = Room(room.load * _BRIM - load, room.volume * _BRIM - volume)
        on, off = part.split(_quantity_that_fits(part, left, truck, fleet))
        if on:
            load, volume = load + on.load, volume + (on.volume or 0)
        taken.append(on)
        rest.append(off)
    return visit.holding(taken), visit.holding(rest)


def _quantity_that_fits(part: Part, room: Room, truck: Truck, fleet: Fleet) -> float:
    unit_load, unit_volume = part.load / part.quantity, (part.volume or 0) / part.quantity
    most = min(room.load / unit_load if unit_load else inf, room.volume / unit_volume if unit_volume else inf)
    if most >= part.quantity:
        return part.quantity
    if _is_in_pieces(part, unit_load, unit_volume, truck, fleet):
        return floor(most)
    decimal = round(most, 6)  # 2.5 is to be stored, and not the brim's 2.500000000000025.
    return decimal if decimal <= most and isclose(decimal, most, rel_tol=NOISE, abs_tol=5e-8) else most


def _is_in_pieces(part: Part, unit_load: float, unit_volume: float, truck: Truck, fleet: Fleet) -> bool:
    """Whole quantities count things that cannot be cut, unless the trucks show that they measure bulk."""
    fits_a_truck = any(
        Room(each.row.capacity, each.volume).holds(unit_load, unit_volume) for each in fleet.trucks
    )
    is_bulk = unit_load == 1 and not truck.row.capacity.is_integer()
    return float(part.order.quantity).is_integer() and fits_a_truck and not is_bulk
