"""The days and hours of dealers, orders and the depot."""

from collections.abc import Iterable
from datetime import date, timedelta
from math import inf

from tasks.audit.case import DAY, Case, clock
from tasks.audit.findings import TIME_SLACK, Breach, Breaches
from tasks.common.weekdays import WEEKDAYS
from tasks.warehouse.rows import Dealer, Depot, Order, Route, Stop

Spans = list[tuple[float, float]]
"""When something is open, in minutes since a given day began."""


def day_breaches(case: Case, route: Route) -> Breaches:
    is_by_day = case.settings.plan.horizon == "day"
    for stop in case.stops[route.route_id]:
        if (day := stop.delivery_date) is None:
            continue
        if not _is_among(day, case.dealers[stop.dealer_id].days):
            yield Breach(route.route_id, stop.dealer_id, "days")
        for order in (goods.order for goods in case.goods(stop)):
            days_off = {
                "date": abs((day - order.date).days) if is_by_day and order.date else 0,
                "earliest": (order.earliest - day).days if order.earliest else 0,
                "due": (day - order.due).days if order.due else 0,
            }
            yield from (
                Breach(route.route_id, stop.dealer_id, *pair) for pair in days_off.items() if pair[1] > 0
            )


def hour_breaches(case: Case, route: Route) -> Breaches:
    for stop in case.stops[route.route_id]:
        start = clock(stop.starts_at, stop.starts_at.date()) if stop.starts_at else stop.start_min
        yield from _outside(route, stop.dealer_id, start, opening_spans(case, stop))
        for order in (goods.order for goods in case.goods(stop)):
            if order.earliest and order.ready_min is not None and route.delivery_date:
                ready = DAY * (order.earliest - route.delivery_date).days + order.ready_min
                if (early := ready - route.departure_min) > TIME_SLACK:
                    yield Breach(route.route_id, stop.dealer_id, "earliest", early / DAY)
    for moment in filter(None, (route.departs_at, route.returns_at)):
        yield from _outside(route, None, clock(moment, moment.date()), _own_spans(case, case.depot))


def opening_spans(case: Case, stop: Stop) -> Spans:
    """When the dealer and all of the stop's orders allow its service to start, on its date."""
    spans = dealer_spans(case, case.dealers[stop.dealer_id], stop.delivery_date)
    for order in (goods.order for goods in case.goods(stop)):
        if order.opens or order.closes is not None:
            spans = _common(spans, _own_spans(case, order))
    return spans


def dealer_spans(case: Case, dealer: Dealer, day: date | None) -> Spans:
    if case.settings.timetable:
        spans = _own_spans(case, dealer)
    else:
        spans = [(dealer.opens or 0, inf if dealer.closes is None else dealer.closes)]
    if rows := case.hours.get(dealer.dealer_id):
        listed = [
            (row.opens + DAY * shift, row.closes + DAY * shift)
            for row in rows
            for shift in _neighbouring_days(case)
            if day is None or _is_among(day + timedelta(shift), row.days)
        ]
        spans = _common(spans, listed)
    return spans


def _own_spans(case: Case, row: Dealer | Depot | Order) -> Spans:
    closes = row.closes
    if closes is None:
        closes = DAY if case.settings.timetable else inf
    shifts = _neighbouring_days(case) if closes < inf else [0]
    return [((row.opens or 0) + DAY * shift, closes + DAY * shift) for shift in shifts]


def _neighbouring_days(case: Case) -> Iterable[int]:
    """The evening before may still be open, and under a timetable the next day may begin within the slack."""
    return (-1, 0, 1) if case.settings.timetable else (-1, 0)


def _common(some: Spans, others: Spans) -> Spans:
    overlaps = ((max(a[0], b[0]), min(a[1], b[1])) for a in some for b in others)
    return [(opens, closes) for opens, closes in overlaps if opens <= closes + TIME_SLACK]


def _outside(route: Route, dealer_id: str | None, moment: float, spans: Spans) -> Breaches:
    if any(opens - TIME_SLACK <= moment <= closes + TIME_SLACK for opens, closes in spans):
        return
    if since := [moment - closes for _, closes in spans if 0 < closes < moment]:
        yield Breach(route.route_id, dealer_id, "closes", min(since))
    elif until := [opens - moment for opens, _ in spans if moment < opens < DAY]:
        yield Breach(route.route_id, dealer_id, "opens", min(until))
    else:
        yield Breach(route.route_id, dealer_id, "days")


def _is_among(day: date, days: str | None) -> bool:
    return not days or WEEKDAYS[day.weekday()] in days
