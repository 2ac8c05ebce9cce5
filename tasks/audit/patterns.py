"""A dealer that is visited several times gets one of its sets of days, and equal shares."""

from datetime import timedelta
from itertools import combinations
from math import fsum, inf

from tasks.audit.case import DAY, Case, grouped
from tasks.audit.findings import Breach, Breaches, is_above
from tasks.audit.hours import dealer_spans
from tasks.common.weekdays import DaySet, day_sets
from tasks.warehouse.rows import Dealer, Order, Stop


def pattern_breaches(case: Case) -> Breaches:
    """Visits may be fewer, or unequal, where orders have days of their own or some go by no truck."""
    if (rules := case.settings.timetable) is None:
        return
    working = set(rules.weekdays) - set(rules.days_closed(case.monday))
    orders = grouped(case.orders.values(), lambda order: order.dealer_id)
    short = {row.dealer_id for row in case.plan.unplanned}
    for dealer_id, stops in grouped(case.plan.stops, lambda stop: stop.dealer_id).items():
        dealer = case.dealers[dealer_id]
        if dealer_id not in orders or not (sets := visit_sets(case, dealer)):
            continue
        driven = [stop for stop in stops if stop.starts_at]
        days = {stop.starts_at.weekday() for stop in driven if stop.starts_at}
        sets = [each for each in sets if days <= set(each)]
        is_kept = bool(sets)
        if (
            is_kept
            and driven == stops
            and dealer_id not in short
            and not any(map(_is_choosy, orders[dealer_id]))
        ):
            possible = {day for day in working if _is_open(case, dealer, day)}
            due = min(_most_visits(orders[dealer_id]), *(len(possible.intersection(each)) for each in sets))
            is_kept = len(days) >= due and _is_level(case, stops)
        if not is_kept:
            yield Breach(driven[-1].route_id, dealer_id, "visits")


def visit_sets(case: Case, dealer: Dealer) -> list[DaySet]:
    """None for a dealer that is visited once."""
    rules = case.settings.timetable
    if rules is None or case.settings.plan.horizon == "day":
        return []
    if dealer.days and "+" in dealer.days:
        sets = day_sets(dealer.days)
        return _widest([days for days in sets if len(days) == dealer.visits]) or sets
    days = set(rules.weekdays) & _weekdays(dealer.days)
    if rows := case.hours.get(dealer.dealer_id):
        days &= {day for row in rows for day in _weekdays(row.days)}
    count = min(dealer.visits or 1, len(days))
    return _widest(list(combinations(sorted(days), count))) if count > 1 else []


def _widest(sets: list[DaySet]) -> list[DaySet]:
    """Those whose shortest gap round the week is longest."""
    gaps = grouped(sets, lambda days: min(((a - b) % 7 for a in days for b in days if a != b), default=7))
    return gaps[max(gaps)] if gaps else []


def _weekdays(text: str | None) -> set[int]:
    return {day for days in day_sets(text) for day in days} if text else set(range(7))


def _is_open(case: Case, dealer: Dealer, day: int) -> bool:
    spans = dealer_spans(case, dealer, case.monday + timedelta(day))
    return any(opens < DAY - 1 and closes > 0 for opens, closes in spans)


def _is_choosy(order: Order) -> bool:
    return any(limit is not None for limit in (order.earliest, order.due, order.opens, order.closes))


def _most_visits(orders: list[Order]) -> float:
    """No visit is empty, and no unit is cut."""
    ways = grouped(orders, lambda order: order.is_return).values()
    return max(fsum(inf if order.quantity % 1 else order.quantity for order in some) for some in ways)


def _is_level(case: Case, stops: list[Stop]) -> bool:
    """Deliveries and returns, each by themselves, differ from day to day by a whole unit at most."""
    days = grouped(stops, lambda stop: stop.delivery_date).values()
    by_day = [[goods for stop in some for goods in case.goods(stop)] for some in days]
    for is_return in (False, True):
        shares = [[goods for goods in some if bool(goods.order.is_return) == is_return] for some in by_day]
        totals = [fsum(goods.row.quantity for goods in some) for some in shares]
        has_units = any(goods.order.quantity % 1 == 0 for some in shares for goods in some)
        if is_above(max(totals), min(totals) + has_units):
            return False
    return True
