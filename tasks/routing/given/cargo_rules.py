"""The rules that a trip breaks by what it carries, whenever it is driven."""

from tasks.routing.given.breaches import Breach, Breaches, over
from tasks.routing.given.fleet import GivenFleet, orders_on
from tasks.routing.timing import on_board
from tasks.routing.visits import Trip


def cargo_breaches(trip: Trip, fleet: GivenFleet) -> Breaches:
    route_id, row, rules = trip.route_id or "", fleet.trucks[trip.vehicle].row, fleet.settings.plan
    load, volume = map(max, zip(*on_board(trip), strict=True))
    yield from over(route_id, "capacity", load, row.capacity, "It carries a load of {}")
    yield from over(route_id, "volume", volume, row.volume, "It carries a volume of {}")
    if rules.one_product_per_truck:
        products = {order.product_id for visit in trip.visits for order in orders_on(visit)}
        yield from over(route_id, "one_product_per_truck", len(products), 1, "It carries {} products")
    if fleet.bans:
        yield from _bans(trip, fleet)
    if rules.returns == "last":
        yield from _late_deliveries(trip)


def _bans(trip: Trip, fleet: GivenFleet) -> Breaches:
    name = fleet.trucks[trip.vehicle].row.vehicle_type
    for order in (order for visit in trip.visits for order in orders_on(visit)):
        dealer, product = order.dealer_id, order.product_id
        if (dealer, name, None) in fleet.bans:
            yield Breach(trip.route_id or "", dealer, "ban", None, f"The type {name} may not go there.")
        elif not fleet.bans.isdisjoint([(None, name, product), (dealer, name, product)]):
            yield Breach(
                trip.route_id or "", dealer, "ban", None, f"The type {name} may not bring {product}."
            )


def _late_deliveries(trip: Trip) -> Breaches:
    first = next((place for place, visit in enumerate(trip.visits) if visit.returns), len(trip.visits))
    for visit in trip.visits[first + 1 :]:
        if visit.deliveries and orders_on(visit):
            dealer_id = visit.parts[0].order.dealer_id
            yield Breach(
                trip.route_id or "", dealer_id, "returns", None, "It delivers after it has collected."
            )
