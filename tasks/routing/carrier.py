"""What a carrier charges, and the shipments that it takes."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from tasks.routing.fleet import Fleet
from tasks.routing.visits import Visit

CARRIER = "carrier"
"""The `vehicle_type` of a shipment."""


class Tariff(NamedTuple):
    fixed: float
    per_load: float = 0.0
    least: float = 0.0

    def price(self, load: float) -> float:
        return max(self.fixed + self.per_load * load, self.least)


class Shipment(NamedTuple):
    visit: Visit
    route_id: str | None = None
    """Set where it continues a shipment of an earlier plan."""


def tariff(visit: Visit, fleet: Fleet) -> Tariff | None:
    """`None` if there is no carrier, or it cannot take the visit."""
    carrier, dealer = fleet.settings.carrier, fleet.dealers[visit.node - 1]
    if carrier is None or visit.returns or not _days(visit, fleet):
        return None
    if dealer.carrier_cost is not None:
        return Tariff(dealer.carrier_cost)
    by_distance = carrier.cost_per_unit_km and carrier.cost_per_unit_km * fleet.out_km[visit.node]
    if by_distance == inf:
        return None
    return Tariff(carrier.fixed_cost, carrier.cost_per_unit + by_distance, carrier.min_cost)


def price(visit: Visit, fleet: Fleet) -> float:
    terms = tariff(visit, fleet)
    return terms.price(visit.load) if terms else inf


def shipping_day(visit: Visit, fleet: Fleet) -> int:
    """The first that suits, and a working day if one does."""
    return min(_days(visit, fleet), key=lambda day: (day not in fleet.calendar.working, day))


def gathered(shipments: Iterable[Shipment], fleet: Fleet) -> list[Shipment]:
    """What goes to one dealer goes together if one day suits it all, since that is never dearer."""
    by_dealer: dict[Visit, list[Shipment]] = {}
    for shipment in shipments:
        others = by_dealer.setdefault(shipment.visit.holding([]), [])
        for place, (visit, route_id) in enumerate(others):
            if tariff(both := visit.holding(visit.parts + shipment.visit.parts), fleet):
                others[place] = Shipment(both, route_id or shipment.route_id)
                break
        else:
            others.append(shipment)
    return [shipment for some in by_dealer.values() for shipment in some]


def _days(visit: Visit, fleet: Fleet) -> frozenset[int]:
    dates, days = fleet.calendar.limits(visit).dates, fleet.calendar.open_weekdays(visit.node)
    return days if dates is None else days & dates
