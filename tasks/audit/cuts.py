"""Orders are cut only where they may be, into whole units, and into parts that are large enough."""

from math import fsum

from tasks.audit.case import Case, Goods, grouped
from tasks.audit.findings import Breach, Breaches, is_above, is_close
from tasks.audit.patterns import visit_sets
from tasks.warehouse.rows import Order, Vehicle


def cut_breaches(case: Case) -> Breaches:
    """What a kept plan has carried stays as it was cut, whatever today's orders and rules."""
    kept = {row.order_id for row in (*case.job.kept.deliveries, *case.job.kept.collections)}
    parts = [
        (stop, goods)
        for route in case.driven
        for stop in case.stops[route.route_id]
        for goods in case.goods(stop)
        if not is_close(goods.row.quantity, goods.order.quantity, 0) and goods.order.order_id not in kept
    ]
    least, free = case.settings.plan.min_split_load or 0, []
    for stop, goods in parts:
        if _is_in_units(case, goods.order) and not is_close(goods.row.quantity, round(goods.row.quantity)):
            yield Breach(stop.route_id, stop.dealer_id, "quantity")
        if not visit_sets(case, case.dealers[stop.dealer_id]):
            free.append(goods)
            if is_above(least, handled := fsum(each.load for each in case.goods(stop))):
                yield Breach(stop.route_id, stop.dealer_id, "min_split_load", least - handled)
    yield from _needless_cuts(case, free)


def _is_in_units(case: Case, order: Order) -> bool:
    """A whole quantity counts things, unless the trucks show that it measures bulk."""
    trucks = [vehicle for vehicle in case.vehicles.values() if vehicle.count != 0]
    unit_load, unit_volume = order.load / order.quantity, (order.volume or 0) / order.quantity
    is_bulk = is_close(unit_load, 1) and any(truck.capacity % 1 for truck in trucks)
    fits = any(_holds(truck, unit_load, unit_volume) for truck in trucks)
    return order.quantity % 1 == 0 and fits and not is_bulk


def _needless_cuts(case: Case, parts: list[Goods]) -> Breaches:
    """An order is on several trucks, each of which could have taken all that its dealer ordered.

    Where service takes longer with the load, time may be what cut it, and no cut is called needless.
    """
    if not parts or case.settings.plan.split == "any" or case.settings.fleet.service_min_per_unit:
        return
    pools = grouped(case.orders.values(), lambda order: _pool(case, order))
    for order, shares in grouped(parts, lambda goods: goods.order).items():
        pool = pools[_pool(case, order)]
        load, volume = fsum(each.load for each in pool), fsum(each.volume or 0 for each in pool)
        trucks = [case.vehicle(case.routes[goods.row.route_id]) for goods in shares]
        if len(shares) > 1 and all(_holds(truck, load, volume) for truck in trucks):
            yield Breach(shares[-1].row.route_id, order.dealer_id, "split")


def _pool(case: Case, order: Order) -> tuple[object, ...]:
    rules = case.settings.plan
    day, product = rules.horizon == "day" and order.date, rules.one_product_per_truck and order.product_id
    return order.dealer_id, order.is_return, day, product


def _holds(truck: Vehicle, load: float, volume: float) -> bool:
    """With no tolerance, so that what is a hair too large may be cut."""
    return load <= truck.capacity and (truck.volume is None or volume <= truck.volume)
