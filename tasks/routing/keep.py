"""Put an earlier plan's orders back on their routes, so that late orders disturb nothing."""

from collections import defaultdict
from dataclasses import replace
from math import isclose

from tasks.routing.carrier import Shipment, tariff
from tasks.routing.earlier import Earlier, EarlierRoute, EarlierStop
from tasks.routing.fleet import Fleet
from tasks.routing.timing import can_stand
from tasks.routing.trucks import Garage
from tasks.routing.visits import NOISE, Need, Part, Trip, Visit

_Key = tuple[str, bool, int | None]
"""An order's id, whether it is a return, and the day of its share if it has one."""


def restore(
    earlier: Earlier, needs: list[Need], fleet: Fleet
) -> tuple[list[Trip], list[Shipment], list[Need]]:
    """The earlier trips and shipments with what is still ordered, and the needs of everything else."""
    if not earlier.trucks and not earlier.shipments:
        return [], [], needs
    days = earlier.days_by_dealer()
    open_needs: list[Need] = []
    settled: list[Visit] = []
    for need in needs:
        if were := days.get(next((visit.parts[0].order.dealer_id for visit in need[0]), "")):
            settled += max(need, key=lambda way: len(were & {visit.day for visit in way}))
        else:
            open_needs.append(need)
    owed, garage = _Owed(settled), Garage(fleet.trucks)
    weeks = [week for routes in earlier.trucks if (week := _restore_truck(routes, owed, garage, fleet))]
    shipments = [each for route in earlier.shipments for each in _restore_shipment(route, owed, fleet)]
    new = _top_up(weeks, owed.visits(), fleet)
    return [trip for week in weeks for trip in week], shipments, [((visit,),) for visit in new] + open_needs


def with_earlier_ids(shipments: list[Shipment], earlier: Earlier) -> list[Shipment]:
    """What no truck can take is shipped again without being restored, and keeps its route id all the same."""
    taken, ids_of = {shipment.route_id for shipment in shipments}, defaultdict(list)
    for row, (stop,) in earlier.shipments:
        for order_id, *_ in stop.goods:
            ids_of[stop.dealer_id, order_id].append(row.route_id)
    named = []
    for visit, route_id in shipments:
        ids = (each for order, _ in visit.parts for each in ids_of[order.dealer_id, order.order_id])
        named.append(Shipment(visit, route_id or next((each for each in ids if each not in taken), None)))
        taken.add(named[-1].route_id)
    return named


class _Owed:
    """What is ordered and not yet on a trip."""

    def __init__(self, visits: list[Visit]) -> None:
        self._visits = visits
        self._visit_of = {_key(part, visit): visit for visit in visits for part in visit.parts}
        self._parts = {_key(part, visit): part for visit in visits for part in visit.parts}

    def take(self, stops: list[EarlierStop]) -> tuple[Visit, ...]:
        """One route's earlier stops as visits, as far as they are still owed."""
        found = defaultdict(list)
        for sequence, stop in enumerate(stops):
            for order_id, is_return, quantity in stop.goods:
                key: _Key = order_id, is_return, stop.day
                key = key if key in self._visit_of else (order_id, is_return, None)
                if part := self._take_one(key, stop.dealer_id, quantity):
                    found[sequence, replace(self._visit_of[key], parts=(), shift=stop.shift)].append(part)
        return tuple(visit.holding(parts) for (_, visit), parts in found.items())

    def give_back(self, visit: Visit) -> None:
        for part in visit.parts:
            rest = self._parts.get(key := _key(part, visit))
            self._parts[key] = Part(part.order, part.quantity + (rest.quantity if rest else 0))

    def visits(self) -> list[Visit]:
        rests = (v.holding(self._parts.get(_key(part, v)) for part in v.parts) for v in self._visits)
        return [visit for visit in rests if visit.parts]

    def _take_one(self, key: _Key, dealer_id: str, quantity: float) -> Part | None:
        part = self._parts.get(key)
        if part is None or part.order.dealer_id != dealer_id:
            return None
        taken, rest = (
            (part, None) if isclose(quantity, part.quantity, rel_tol=NOISE) else part.split(quantity)
        )
        del self._parts[key]
        if rest:
            self._parts[key] = rest
        return taken


def _key(part: Part, visit: Visit) -> _Key:
    return part.order.order_id, bool(part.order.is_return), visit.day


def _restore_truck(routes: list[EarlierRoute], owed: _Owed, garage: Garage, fleet: Fleet) -> list[Trip]:
    """On the same truck, or if that is gone on another of its type."""
    first, offers = routes[0].row, []
    for vehicle, truck in enumerate(fleet.trucks):
        number = truck.number_of(first.truck_id)
        is_same_type = any(row.vehicle_type == first.vehicle_type for row in truck.rows)
        if garage.has(vehicle) and (is_same_type or number is not None):
            offers.append((number is None, vehicle, number))
    if not offers:
        return []
    _, vehicle, number = min(offers)
    trips = (Trip(vehicle, owed.take(route.stops), route.row.route_id) for route in routes)
    if week := _trimmed([trip for trip in trips if trip.visits], owed, fleet):
        number = garage.take(vehicle, number)
        return [trip._replace(truck=number) for trip in week]
    return []


def _restore_shipment(route: EarlierRoute, owed: _Owed, fleet: Fleet) -> list[Shipment]:
    shipments: list[Shipment] = []
    for visit in owed.take(route.stops):
        if tariff(visit, fleet) and not shipments:
            shipments.append(Shipment(visit, route.row.route_id))
        else:
            owed.give_back(visit)
    return shipments


def _trimmed(trips: list[Trip], owed: _Owed, fleet: Fleet) -> list[Trip]:
    """One truck's trips, without the visits that today's sites and rules no longer allow on them."""
    if not trips or can_stand(trips, fleet):
        return trips
    week: list[Trip] = []
    for trip in trips:
        shorter = trip if can_stand([*week, trip], fleet) else _shortened(trip, week, owed, fleet)
        week += [shorter] if shorter.visits else []
    return week


def _shortened(trip: Trip, before: list[Trip], owed: _Owed, fleet: Fleet) -> Trip:
    shorter = trip._replace(visits=())
    for visit in trip.visits:
        longer = shorter._replace(visits=(*shorter.visits, visit))
        if can_stand([*before, longer], fleet):
            shorter = longer
        else:
            owed.give_back(visit)
    return shorter


def _top_up(weeks: list[list[Trip]], visits: list[Visit], fleet: Fleet) -> list[Visit]:
    """A new order rides with its dealer's kept visit where the truck can bear it. Returns the others."""
    new = {(visit.node, visit.product_id, visit.day): visit for visit in visits}
    for week in weeks:
        for turn, trip in enumerate(week):
            for place, visit in enumerate(trip.visits):
                if extra := new.get(key := (visit.node, visit.product_id, visit.day)):
                    now, larger = week[turn].visits, visit.holding(visit.parts + extra.parts)
                    fuller = trip._replace(visits=(*now[:place], larger, *now[place + 1 :]))
                    if can_stand([*week[:turn], fuller, *week[turn + 1 :]], fleet):
                        week[turn] = fuller
                        del new[key]
    return list(new.values())
