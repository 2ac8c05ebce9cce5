"""Why a finished plan leaves out goods that a truck could have served, and what would help."""

from collections.abc import Iterator
from math import fsum

from tasks.common.wording import counted
from tasks.demand.book import Obstacle
from tasks.routing.fleet import Fleet, Room
from tasks.routing.hopeless import obstacle
from tasks.routing.portions import direct_rooms, most_of, useful_rooms
from tasks.routing.timing import on_board
from tasks.routing.trucks import Garage
from tasks.routing.visits import Trip, Visit, tidy

_TOO_SMALL = Obstacle(
    "no_vehicle", "A truck is idle, but its part would be below min_split_load. A lower one would help."
)


def explain(left: list[Visit], trips: list[Trip], fleet: Fleet) -> Iterator[tuple[Visit, Obstacle]]:
    """Idle trucks must have been sent with all that they can take."""
    garage, spare = Garage(fleet.trucks, trips), _spare_rooms(trips, fleet) if left else {}
    for visit in left:
        for order in visit.each_part():
            vehicles = list(direct_rooms(order, fleet))
            if not vehicles:
                yield order, _no_direct_trip(order, fleet)
            elif any(map(garage.has, vehicles)):
                yield order, _TOO_SMALL
            else:
                rooms = [room for vehicle in vehicles for room in spare.get((vehicle, order.product_id), ())]
                count = sum(fleet.trucks[vehicle].available for vehicle in vehicles)
                yield order, Obstacle("fleet_full", _why_full(order, int(count), rooms, fleet))


def _no_direct_trip(order: Visit, fleet: Fleet) -> Obstacle:
    if not useful_rooms(order, fleet):
        return obstacle(order, fleet.quickest[order.node], fleet)
    reason, detail = obstacle(order, fleet.direct[order.node], fleet)
    is_auto = fleet.settings.solver.method == "auto"
    others = "The search found no route for it" if is_auto else "The method auto would also try a route"
    return Obstacle(reason, f"On a trip of its own: {detail} {others} by way of other stops.")


def _why_full(order: Visit, count: int, spare: list[Room], fleet: Fleet) -> str:
    """`spare` is what the routes that may carry the order have to spare where they are fullest."""
    (part,), rules = order.parts, fleet.settings.plan
    trucks = (
        "The one truck that could serve it is"
        if count == 1
        else f"All {count} trucks that could serve it are"
    )
    fits = [most_of(part, room, fleet) for room in spare]
    if fleet.calendar.rules:
        finding = "the search found no room or time for it on a day that suits it"
    elif part.quantity in fits or (order.returns and any(fits)):
        finding = "the search found no route that can make this stop too"
    elif any(fits):
        total = counted(sum(map(bool, fits)), "route")
        finding = f"none has room for all of it, though there is room for {fsum(fits):g} on {total}"
    else:
        finding = "none has room for it" if not order.returns else "the search found no room for it"
    may_cut = any(fits) and part.quantity not in fits
    advice = ""
    if may_cut and rules.split == "oversize":
        advice = ' So may plan.split = "any", which shares an order among trucks.'
    elif may_cut and rules.min_split_load:
        advice = " So may a lower min_split_load."
    return f"{trucks} in use, and {finding}. More trucks would help.{advice}"


def _spare_rooms(trips: list[Trip], fleet: Fleet) -> dict[tuple[int, str | None], list[Room]]:
    """By type and product."""
    spare: dict[tuple[int, str | None], list[Room]] = {}
    for trip in trips:
        truck, (load, volume) = fleet.trucks[trip.vehicle], map(max, zip(*on_board(trip), strict=True))
        left = max(tidy(truck.row.capacity - load), 0), max(truck.volume - volume, 0)
        room = Room(truck.row.capacity, left[1], handled=left[0])
        spare.setdefault((trip.vehicle, trip.visits[0].product_id), []).append(room)
    return spare
