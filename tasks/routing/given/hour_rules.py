"""The rules that a timed trip breaks by when it leaves, serves and returns."""

from datetime import date, timedelta
from math import inf

from tasks.common.weekdays import WEEKDAYS
from tasks.common.wording import counted
from tasks.routing.given.breaches import TIME_SLACK, Breach, Breaches, clock, figure, is_over, over
from tasks.routing.given.fleet import GivenFleet, orders_on
from tasks.routing.spans import DAY, Spans, common, merged
from tasks.routing.timing import Timed
from tasks.routing.visits import Visit, or_else
from tasks.warehouse.rows import Dealer, Depot, Order


def day_and_time(minutes: float) -> tuple[int, float]:
    """As a timestamp has them, which is rounded to microseconds."""
    day = timedelta(minutes=minutes).days
    return day, minutes - DAY * day


def hour_breaches(timed: Timed, day: int | None, fleet: GivenFleet) -> Breaches:
    """`day` is the route's where there is no timetable."""
    route_id, row, rules = (
        timed.trip.route_id or "",
        fleet.trucks[timed.trip.vehicle].row,
        fleet.calendar.rules,
    )
    for visit, call in zip(timed.trip.visits, timed.calls, strict=True):
        today, start = day_and_time(call.start) if rules else (day, call.start)
        when = None if today is None else fleet.calendar.date_of(today)
        if when:
            yield from day_breaches(route_id, visit, when, fleet)
            yield from _unready(route_id, visit, timed.departure + (0 if rules else DAY * (day or 0)), fleet)
        dealer_id = fleet.dealers[visit.node - 1].dealer_id
        yield from _outside(route_id, dealer_id, "Its service starts", start, _open_spans(visit, when, fleet))
    yield from over(
        route_id, "max_duration_min", timed.duration, row.max_duration_min, "It takes {} min", TIME_SLACK
    )
    if rules:
        for event, moment in (
            ("It leaves the depot", timed.departure),
            ("It is back at the depot", timed.back),
        ):
            yield from _outside(route_id, None, event, day_and_time(moment)[1], _daily(fleet.depot, fleet))
        return
    closes = min(or_else(row.closes, inf), or_else(fleet.depot.closes, inf))
    if is_over(timed.back, closes):
        detail = f"It is back at {clock(timed.back)}, and is due back by {clock(closes)}."
        yield Breach(route_id, None, "closes", timed.back - closes, detail)


def day_breaches(route_id: str, visit: Visit, day: date, fleet: GivenFleet) -> Breaches:
    dealer, weekday = fleet.dealers[visit.node - 1], WEEKDAYS[day.weekday()]
    if dealer.days and weekday not in dealer.days:
        yield Breach(
            route_id, dealer.dealer_id, "days", None, f"It comes on {weekday}, not on {dealer.days}."
        )
    for order in orders_on(visit):
        own_day = order.date if fleet.settings.plan.horizon == "day" else None
        limits = [
            ("date", own_day, own_day != day, "is for"),
            ("earliest", order.earliest, day < (order.earliest or day), "may not come before"),
            ("due", order.due, day > (order.due or day), "is due on"),
        ]
        for rule, limit, is_broken, words in limits:
            if limit and is_broken:
                days = abs((day - limit).days)
                off = f"{counted(days, 'day')} {'late' if day > limit else 'early'}"
                detail = f"The order {order.order_id} {words} {limit}, and is {off}."
                yield Breach(route_id, dealer.dealer_id, rule, days, detail)


def dealer_spans(dealer: Dealer, day: date | None, fleet: GivenFleet) -> Spans:
    """In minutes since the day began."""
    once = ((dealer.opens or 0.0, or_else(dealer.closes, inf)),)
    spans = _daily(dealer, fleet) if fleet.calendar.rules else once
    if dealer.dealer_id not in fleet.hours:
        return spans
    listed = (
        (row.opens + DAY * step, row.closes + DAY * step)
        for step in _days_around(fleet)
        for row in fleet.hours[dealer.dealer_id]
        if not (day and row.days) or WEEKDAYS[(day.weekday() + step) % 7] in row.days
    )
    return common(spans, merged(listed))


def _open_spans(visit: Visit, day: date | None, fleet: GivenFleet) -> Spans:
    spans = dealer_spans(fleet.dealers[visit.node - 1], day, fleet)
    for order in orders_on(visit):
        if order.opens or order.closes is not None:
            spans = common(spans, _daily(order, fleet))
    return spans


def _daily(row: Dealer | Depot | Order, fleet: GivenFleet) -> Spans:
    opens, closes = row.opens or 0.0, or_else(row.closes, DAY if fleet.calendar.rules else inf)
    steps = _days_around(fleet) if closes < inf else range(1)
    return merged((opens + DAY * step, closes + DAY * step) for step in steps)


def _days_around(fleet: GivenFleet) -> range:
    return range(-1, 2 if fleet.calendar.rules else 1)


def _outside(route_id: str, dealer_id: str | None, event: str, moment: float, spans: Spans) -> Breaches:
    if any(opens - TIME_SLACK <= moment <= closes + TIME_SLACK for opens, closes in spans):
        return
    closed = max((closes for _, closes in spans if 0 < closes < moment), default=None)
    opening = min((opens for opens, _ in spans if moment < opens < DAY), default=None)
    rule, excess, words = "days", None, "on a day with no hours that suit it"
    if closed is not None:
        rule, excess, words = (
            "closes",
            moment - closed,
            f"{figure(moment - closed)} min after {clock(closed)}",
        )
    elif opening is not None:
        rule, excess, words = (
            "opens",
            opening - moment,
            f"{figure(opening - moment)} min before {clock(opening)}",
        )
    yield Breach(route_id, dealer_id, rule, excess, f"{event} at {clock(moment)}, {words}.")


def _unready(route_id: str, visit: Visit, departure: float, fleet: GivenFleet) -> Breaches:
    for order in orders_on(visit):
        if order.earliest and order.ready_min is not None:
            early = DAY * fleet.calendar.day_of(order.earliest) + order.ready_min - departure
            if early > TIME_SLACK:
                detail = f"It leaves {figure(early)} min before the order {order.order_id} is ready."
                yield Breach(route_id, order.dealer_id, "earliest", early / DAY, detail)
