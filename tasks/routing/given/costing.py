"""A depot's given routes as the rows of a plan, with the orders left and the rules broken."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from math import fsum, inf

from tasks.demand.book import Obstacle
from tasks.demand.given.routes import GivenRoute, Problems, grouped
from tasks.routing.carrier import Shipment, price, shipping_day
from tasks.routing.given.breaches import worst
from tasks.routing.given.dispatch import dispatch
from tasks.routing.given.duty import Duty
from tasks.routing.given.fleet import GivenFleet, Tour, orders_on
from tasks.routing.given.hour_rules import day_breaches
from tasks.routing.given.ordering import drivable, in_order
from tasks.routing.given.plan_rules import plan_breaches
from tasks.routing.given.visit_days import with_visits_kept
from tasks.routing.job import DepotJob, DepotPlan
from tasks.routing.record import Outcome, record
from tasks.routing.timing import Timed
from tasks.routing.visits import Part, Visit, tidy
from tasks.warehouse.rows import InputProblem, Order, Unplanned, Violation

NOT_ROUTED = Obstacle("not_routed", "No given route has it. Put it on one, or let --fill fit it in.")
_NO_LEG = Obstacle("unreachable", "Its given route would take a leg that the network does not have.")


@dataclass(frozen=True)
class GivenPlan(DepotPlan):
    problems: list[InputProblem] = field(default_factory=list)
    """Those of the routes that only the network or the clock shows."""


def cost_routes(
    job: DepotJob,
    routes: list[GivenRoute],
    on_progress: Callable[[float], None],
    obstacles: Mapping[Order, Obstacle] = {},
) -> GivenPlan:
    """`obstacles` say why orders are on no route, where that is known."""
    fleet, problems, obstacles, tours = GivenFleet(job), Problems(), dict(obstacles), []
    for done, route in enumerate(routes):
        on_progress(0.9 * done / len(routes))
        tour, lost = _as_driven(fleet.tour(route), fleet)
        tours += [tour] if tour.visits else []
        for visit in lost:
            obstacles |= dict.fromkeys(orders_on(visit), _NO_LEG)
            for row in [row for row in route.rows if row.dealer_id == visit.parts[0].order.dealer_id][:1]:
                problems.add(row, "dealer_id", "The network has no leg for this stop, so it is left out.")
    duties = with_visits_kept(dispatch([tour for tour in tours if not tour.given.is_shipment], fleet), fleet)
    for row in (row for duty in duties for tour in duty.moved for row in tour.given.rows[:1]):
        problems.add(row, "date", "The route's truck cannot leave on this day, so it leaves on another.")
    shipped = [tour for tour in tours if tour.given.is_shipment]
    plan = _recorded(duties, shipped, fleet)
    plan.unplanned.extend(_left_out(job.demand.orders, tours, obstacles))
    plan.violations.extend(_violations(plan, duties, shipped, fleet))
    return GivenPlan(**vars(plan), problems=list(problems))


def _as_driven(tour: Tour, fleet: GivenFleet) -> tuple[Tour, list[Visit]]:
    """The route with its order and a shipment with its day, and the stops that cannot be made."""
    if not tour.given.is_shipment:
        return drivable(in_order(tour, fleet), fleet)
    (visit,) = tour.visits
    if price(_undated(visit), fleet) == inf:
        return replace(tour, visits=()), [visit]
    if tour.day is None and fleet.calendar.rules:
        tour = replace(tour, day=shipping_day(visit if price(visit, fleet) < inf else _undated(visit), fleet))
    return tour, []


def _undated(visit: Visit) -> Visit:
    """A carrier has a price for it, even if no day suits its orders."""
    orders = (
        Part(order._replace(date=None, earliest=None, due=None), amount) for order, amount in visit.parts
    )
    return replace(visit, parts=tuple(orders))


def _recorded(duties: list[Duty], shipped: list[Tour], fleet: GivenFleet) -> DepotPlan:
    def date_of(tour: Tour) -> date | None:
        return None if tour.day is None else fleet.calendar.date_of(tour.day)

    def batch_of(tour: Tour) -> date | None:
        return None if fleet.calendar.rules else date_of(tour)

    weeks = grouped(
        zip(duties, _numbered(duties, fleet), strict=True), lambda pair: batch_of(pair[0].tours[0])
    )
    shipments = grouped(shipped, batch_of)
    outcomes = [
        Outcome(
            day=day,
            product_id=None,
            weeks=[week for _, week in weeks.get(day, ())],
            shipments=[
                Shipment(_undated(tour.visits[0]), tour.given.route_id) for tour in shipments.get(day, ())
            ],
            left_out=[],
        )
        for day in sorted(weeks.keys() | shipments.keys(), key=str) or [None]
    ]
    plan = record(outcomes, fleet.job, fleet)
    dates = {tour.given.route_id: date_of(tour) for tour in shipped}
    return replace(
        plan,
        routes=[
            row._replace(delivery_date=dates.get(row.route_id, row.delivery_date)) for row in plan.routes
        ],
        stops=[row._replace(delivery_date=dates.get(row.route_id, row.delivery_date)) for row in plan.stops],
        deliveries=[row for row in plan.deliveries if row.order_id],
    )


def _numbered(duties: list[Duty], fleet: GivenFleet) -> Iterator[list[Timed]]:
    """Each duty on a truck of its own, which has the file's name if it gives one."""
    numbers = Counter[int]()
    for duty in duties:
        is_one_truck = fleet.trucks[duty.vehicle].row.truck_id is not None
        number = 0 if is_one_truck else numbers[duty.vehicle]
        numbers[duty.vehicle] += 1
        name = next((tour.given.truck_id for tour in duty.tours if tour.given.truck_id), None)
        if name:
            fleet.names[duty.vehicle, number] = name
        yield [replace(timed, trip=timed.trip._replace(truck=number)) for timed in duty.timed]


def _left_out(
    orders: list[Order], tours: list[Tour], obstacles: Mapping[Order, Obstacle]
) -> Iterator[Unplanned]:
    carried = defaultdict(list)
    for order, quantity in (part for tour in tours for visit in tour.visits for part in visit.parts):
        carried[order].append(quantity)
    for order in orders:
        if (rest := order.quantity - fsum(carried[order])) > 5e-10 * order.quantity:
            yield obstacles.get(order, NOT_ROUTED).leave_out(order, tidy(rest) if carried[order] else rest)


def _violations(
    plan: DepotPlan, duties: list[Duty], shipped: list[Tour], fleet: GivenFleet
) -> list[Violation]:
    breaches = [breach for duty in duties for breach in duty.breaches]
    for tour in shipped:
        if tour.day is not None:
            breaches += day_breaches(
                tour.given.route_id, tour.visits[0], fleet.calendar.date_of(tour.day), fleet
            )
    breaches += plan_breaches(plan, [timed for duty in duties for timed in duty.timed], fleet)
    place = {route.route_id: place for place, route in enumerate(plan.routes)}
    return [
        Violation(fleet.depot.depot_id, *row)
        for row in sorted(worst(breaches), key=lambda row: place[row[0]])
    ]
