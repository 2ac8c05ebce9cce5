"""Put an earlier plan's orders back on their routes, so that late orders disturb nothing."""

from collections import defaultdict
from math import isclose

from tasks.routing.fleet import Fleet
from tasks.routing.timetable import is_feasible
from tasks.routing.visits import NOISE, Part, Trip, Visit
from tasks.warehouse.rows import Delivery, Route


def restore_trips(
    routes: list[Route], deliveries: list[Delivery], visits: list[Visit], fleet: Fleet
) -> tuple[list[Trip], list[Visit]]:
    """The earlier routes with what is still ordered, and the visits that bring everything else."""
    if not routes:
        return [], visits
    owed = _Owed(visits)
    on_route = defaultdict(list)
    for delivery in deliveries:
        on_route[delivery.route_id].append(delivery)
    vehicle_of = {truck.row.vehicle_type: vehicle for vehicle, truck in enumerate(fleet.trucks)}
    idle, trips = fleet.idle([]), []
    for route in routes:
        vehicle = vehicle_of.get(route.vehicle_type)
        if vehicle is None or not idle[vehicle]:
            continue
        trip = _trimmed(Trip(vehicle, owed.take(on_route[route.route_id]), route.route_id), owed, fleet)
        if trip.visits:
            idle[vehicle] -= 1
            trips.append(trip)
    return _top_up(trips, owed.visits(), fleet)


class _Owed:
    """What is ordered and not yet on a trip."""

    def __init__(self, visits: list[Visit]) -> None:
        self._visits = visits
        self._visit_of = {part.order.order_id: visit for visit in visits for part in visit.parts}
        self._parts = {part.order.order_id: part for visit in visits for part in visit.parts}

    def take(self, deliveries: list[Delivery]) -> tuple[Visit, ...]:
        """One route's earlier deliveries as visits, as far as they are still owed."""
        stops = defaultdict(list)
        for delivery in deliveries:
            if part := self._take_one(delivery):
                stops[delivery.sequence, self._visit_of[delivery.order_id].product_id].append(part)
        return tuple(self._visit_of[parts[0].order.order_id].holding(parts) for parts in stops.values())

    def give_back(self, visit: Visit) -> None:
        for order, quantity in visit.parts:
            rest = self._parts.get(order.order_id)
            self._parts[order.order_id] = Part(order, quantity + (rest.quantity if rest else 0))

    def visits(self) -> list[Visit]:
        rests = (v.holding(self._parts.get(part.order.order_id) for part in v.parts) for v in self._visits)
        return [visit for visit in rests if visit.parts]

    def _take_one(self, delivery: Delivery) -> Part | None:
        part = self._parts.get(delivery.order_id)
        if part is None or part.order.dealer_id != delivery.dealer_id:
            return None
        is_all = isclose(delivery.quantity, part.quantity, rel_tol=NOISE)
        taken, rest = (part, None) if is_all else part.split(delivery.quantity)
        del self._parts[delivery.order_id]
        if rest:
            self._parts[delivery.order_id] = rest
        return taken


def _trimmed(trip: Trip, owed: _Owed, fleet: Fleet) -> Trip:
    """Without the visits that today's sites and rules no longer allow on it."""
    if not trip.visits or _can_stand(trip, fleet):
        return trip
    shorter = trip._replace(visits=())
    for visit in trip.visits:
        longer = shorter._replace(visits=(*shorter.visits, visit))
        if _can_stand(longer, fleet):
            shorter = longer
        else:
            owed.give_back(visit)
    return shorter


def _top_up(trips: list[Trip], visits: list[Visit], fleet: Fleet) -> tuple[list[Trip], list[Visit]]:
    """A new order rides with its dealer's kept visit where the trip can bear it."""
    new = {(visit.node, visit.product_id): visit for visit in visits}
    for index, trip in enumerate(trips):
        for place, visit in enumerate(trip.visits):
            if extra := new.get((visit.node, visit.product_id)):
                now = trips[index].visits
                larger = visit.holding(visit.parts + extra.parts)
                fuller = trip._replace(visits=(*now[:place], larger, *now[place + 1 :]))
                if _can_stand(fuller, fleet):
                    trips[index] = fuller
                    del new[visit.node, visit.product_id]
    return trips, list(new.values())


def _can_stand(trip: Trip, fleet: Fleet) -> bool:
    """The solver also needs each visit to be possible alone."""
    return all(map(fleet.some_truck_can_deliver, trip.visits)) and is_feasible(trip, fleet)
