"""The rows of one route or shipment: its own, and those of its stops, goods and activities."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from math import fsum, isfinite

from tasks.routing.carrier import CARRIER, price, shipping_day
from tasks.routing.fleet import Fleet
from tasks.routing.job import DepotJob, DepotPlan
from tasks.routing.spans import DAY
from tasks.routing.timing import Call, Timed, on_board
from tasks.routing.visits import Part, Visit, tidy, total_volume
from tasks.warehouse.rows import Activity, Delivery, Route, Stop


class Writer:
    """Adds rows to `plan`. A column stays null while its feature is off."""

    def __init__(self, job: DepotJob, fleet: Fleet) -> None:
        self.plan = DepotPlan()
        self._job, self._fleet, self._depot_id = job, fleet, job.demand.depot.depot_id
        self._week_start = datetime.combine(fleet.calendar.monday, time())

    def add_route(self, route_id: str, timed: Timed, cost: float, day: date | None) -> None:
        trip = timed.trip
        vehicle = self._fleet.trucks[trip.vehicle].row_of(trip.truck)
        departs_at = self._at(timed.departure if timed.steps else 0)
        midnight = DAY * self._fleet.calendar.day_of(departs_at.date())
        route = self._route(route_id, trip.visits, day, cost)._replace(
            vehicle_type=vehicle.vehicle_type,
            capacity=vehicle.capacity,
            volume_capacity=vehicle.volume,
            distance_km=timed.distance,
            return_km=timed.leg_km[-1],
            departure_min=round(timed.departure - midnight, 9),
            return_min=round(timed.back - midnight, 9),
            driving_min=fsum(timed.leg_min),
            service_min=fsum(map(self._fleet.service_min, trip.visits)),
            waiting_min=round(timed.waiting, 9),
            duration_min=round(timed.duration, 9),
            truck_id=self._fleet.truck_id(trip.vehicle, trip.truck),
        )
        if timed.steps:
            route = route._replace(
                delivery_date=departs_at.date(),
                departs_at=departs_at,
                returns_at=self._at(timed.back),
                night_count=timed.night_count,
                break_min=round(timed.minutes("break"), 9),
            )
        self.plan.routes.append(route)
        self.plan.timeline.extend(self._activities(route, timed))
        stops = zip(trip.visits, timed.calls, timed.leg_km, on_board(trip)[1:], strict=False)
        for sequence, (visit, call, leg_km, (load, _)) in enumerate(stops, 1):
            clock = Call(*(round(minutes - midnight, 9) for minutes in call))
            starts_at = self._at(call.start) if timed.steps else None
            stop = self._stop(route, sequence, visit, clock, load)._replace(
                leg_km=leg_km, starts_at=starts_at
            )
            self._add_stop(stop._replace(delivery_date=starts_at.date()) if starts_at else stop, visit)

    def add_shipment(self, route_id: str, visit: Visit, day: date | None) -> None:
        fleet = self._fleet
        day = fleet.calendar.date_of(shipping_day(visit, fleet)) if fleet.calendar.rules else day
        route = self._route(route_id, (visit,), day, price(visit, fleet))
        self.plan.routes.append(
            route._replace(night_count=0, break_min=0.0) if fleet.calendar.rules else route
        )
        self._add_stop(self._stop(route, 1, visit, Call(0.0, 0.0, 0.0), 0.0), visit)

    def _route(self, route_id: str, visits: tuple[Visit, ...], day: date | None, cost: float) -> Route:
        """As a shipment has it, with no truck, distance or time."""
        return Route(
            depot_id=self._depot_id,
            route_id=route_id,
            network_id=self._job.network.network_id,
            delivery_date=day,
            vehicle_type=CARRIER,
            stop_count=len(visits),
            load=tidy(fsum(visit.load for visit in visits)),
            capacity=0.0,
            volume=total_volume(visit.volume for visit in visits),
            volume_capacity=None,
            distance_km=0.0,
            return_km=0.0,
            departure_min=0.0,
            return_min=0.0,
            driving_min=0.0,
            service_min=0.0,
            waiting_min=0.0,
            duration_min=0.0,
            cost=cost,
        )

    def _stop(self, route: Route, sequence: int, visit: Visit, clock: Call, load_left: float) -> Stop:
        sites, direct_km = self._job.network.sites, self._fleet.out_km[visit.node]
        has_returns = self._job.settings.plan.returns != "none"
        return Stop(
            depot_id=route.depot_id,
            route_id=route.route_id,
            sequence=sequence,
            dealer_id=visit.parts[0].order.dealer_id,
            lat=float(sites.lat[visit.node]),
            lon=float(sites.lon[visit.node]),
            load=tidy(visit.load),
            volume=visit.volume,
            leg_km=0.0,
            direct_km=direct_km if isfinite(direct_km) else 0.0,
            arrival_min=clock.arrival,
            start_min=clock.start,
            departure_min=clock.departure,
            delivery_date=route.delivery_date,
            pickup_load=tidy(visit.pickup) if has_returns else None,
            on_board=tidy(load_left) if has_returns else None,
        )

    def _add_stop(self, stop: Stop, visit: Visit) -> None:
        self.plan.stops.append(stop)
        self.plan.deliveries.extend(_goods(stop, part) for part in visit.deliveries)
        self.plan.collections.extend(_goods(stop, part) for part in visit.returns)

    def _activities(self, route: Route, timed: Timed) -> Iterator[Activity]:
        for kind, stop, start, end in timed.steps:
            share = (end - start) / timed.leg_min[stop] if kind == "drive" else None
            yield Activity(
                depot_id=route.depot_id,
                truck_id=route.truck_id or "",
                route_id=route.route_id,
                activity=kind,
                starts_at=self._at(start),
                ends_at=self._at(end),
                dealer_id=timed.trip.visits[stop].parts[0].order.dealer_id if kind == "service" else None,
                distance_km=None if share is None else timed.leg_km[stop] * share,
            )

    def _at(self, minutes: float) -> datetime:
        return self._week_start + timedelta(minutes=minutes)


def _goods(stop: Stop, part: Part) -> Delivery:
    return Delivery(
        depot_id=stop.depot_id,
        route_id=stop.route_id,
        sequence=stop.sequence,
        order_id=part.order.order_id,
        dealer_id=part.order.dealer_id,
        product_id=part.order.product_id,
        quantity=part.quantity,
        load=tidy(part.load),
        volume=part.volume,
    )
