"""What a route carries, from the depot to each stop and back."""

from itertools import accumulate
from math import fsum

from tasks.audit.case import Case, Goods
from tasks.audit.findings import Breach, Breaches, Faults, Findings, above, differences
from tasks.warehouse.rows import Ban, Route, Stop


def cargo_findings(case: Case, route: Route) -> Findings:
    stops = case.stops[route.route_id]
    goods = [case.goods(stop) for stop in stops]
    loads, volumes = _on_board(goods, "load"), _on_board(goods, "volume")
    yield from differences(route, load=loads[0], volume=volumes[0], stop_count=len(stops))
    for sequence, stop in enumerate(stops, 1):
        yield from differences(stop, sequence=sequence)
        yield from _stop_faults(case, stop, loads[sequence])
    if not case.is_shipment(route):
        vehicle = case.vehicle(route)
        yield from differences(route, capacity=vehicle.capacity, volume_capacity=vehicle.volume or 0)
        yield from above(route.route_id, "capacity", max(loads), vehicle.capacity)
        yield from above(route.route_id, "volume", max(volumes), vehicle.volume)
        yield from _mixing_breaches(case, route, goods)


def _stop_faults(case: Case, stop: Stop, on_board: float) -> Faults:
    goods = case.goods(stop)
    yield from differences(stop, load=_sum(goods, "load"), volume=_sum(goods, "volume"))
    if case.settings.plan.returns != "none":
        yield from differences(stop, pickup_load=_sum(goods, "load", is_return=True), on_board=on_board)
    for each in goods:
        yield from differences(each.row, load=each.load, volume=each.volume)
        if {each.order.dealer_id, each.row.dealer_id} != {stop.dealer_id}:
            yield f"it brings another dealer's order to {stop.dealer_id}."
        if each.row.product_id != each.order.product_id:
            yield f"it has the wrong product for order {each.order.order_id}."


def _mixing_breaches(case: Case, route: Route, goods: list[list[Goods]]) -> Breaches:
    rules, has_collected = case.settings.plan, False
    if rules.one_product_per_truck:
        products = {each.order.product_id for some in goods for each in some}
        yield from above(route.route_id, "one_product_per_truck", len(products), 1)
    for some in goods:
        for order in (each.order for each in some):
            if case.bans and _is_banned(case, route.vehicle_type, order.dealer_id, order.product_id):
                yield Breach(route.route_id, order.dealer_id, "ban")
            if has_collected and rules.returns == "last" and not order.is_return:
                yield Breach(route.route_id, order.dealer_id, "returns")
        has_collected |= any(each.order.is_return for each in some)


def _is_banned(case: Case, vehicle_type: str, dealer_id: str, product_id: str | None) -> bool:
    pairs = (dealer_id, None), (None, product_id), (dealer_id, product_id)
    return any(Ban(dealer, vehicle_type, product) in case.bans for dealer, product in pairs)


def _on_board(goods: list[list[Goods]], measure: str) -> list[float]:
    """The load or the volume on leaving the depot, and on leaving each stop."""
    to_deliver = list(accumulate((_sum(some, measure) for some in reversed(goods)), initial=0.0))
    collected = accumulate((_sum(some, measure, is_return=True) for some in goods), initial=0.0)
    return [out + back for out, back in zip(reversed(to_deliver), collected, strict=True)]


def _sum(goods: list[Goods], measure: str, *, is_return: bool = False) -> float:
    return fsum(getattr(each, measure) for each in goods if bool(each.order.is_return) == is_return)
