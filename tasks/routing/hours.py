"""When a visit may start: the working days, and the days and hours of its dealer and its orders."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from math import ceil, inf
from typing import NamedTuple

from tasks.common.weekdays import day_sets
from tasks.common.weeks import monday_of
from tasks.routing.job import DepotJob
from tasks.routing.spans import ALWAYS, DAY, Span, Spans, common, merged
from tasks.routing.trucks import Truck
from tasks.routing.visits import Visit, or_else
from tasks.warehouse.rows import Dealer, Hours, Order

_LAST_SECOND = DAY - 1 / 60
_WEEK = frozenset(range(7))
_DATES = range(-1, 15)
"""All that a week's shifts can reach, and the Sunday before, whose hours may run past midnight."""


class Daily(NamedTuple):
    """Hours on some weekdays. They may run past midnight."""

    opens: float
    closes: float
    weekdays: frozenset[int] = _WEEK


class Limits(NamedTuple):
    """What a visit must keep. Days count from 0 for the week's Monday."""

    hours: frozenset[tuple[Daily, ...]] = frozenset()
    """It starts within some hours of each of these."""
    dates: frozenset[int] | None = None
    release: float = 0.0
    """The earliest departure, from the start of day 0."""
    shift: int | None = None
    """The day of its shift, where that is settled."""


class Opening(NamedTuple):
    spans: tuple[Spans, ...]
    """For each day's shift, counted from the start of that day. With no timetable there is one day."""
    release: float = 0.0


class Calendar:
    def __init__(self, job: DepotJob, trucks: list[Truck]) -> None:
        self.rules = rules = job.settings.timetable
        self.monday = monday_of(job.week)
        self.closed = rules.days_closed(self.monday) if rules else []
        self.working = [day for day in rules.weekdays if day not in self.closed] if rules else []
        self._is_by_day = job.settings.plan.horizon == "day"
        self._night = max([_LAST_SECOND, *map(self._reach, trucks)])
        rows = defaultdict(list)
        for row in job.demand.hours:
            rows[row.dealer_id].append(row)
        self._dealers = [Limits(), *(self._of_dealer(row, rows[row.dealer_id]) for row in job.demand.dealers)]
        self._openings: dict[Limits, Opening] = {}
        self.depot = self._depot_spans(job.demand.depot.opens, job.demand.depot.closes)

    def date_of(self, day: int) -> date:
        return self.monday + timedelta(day)

    def day_of(self, when: date) -> int:
        return (when - self.monday).days

    def open_weekdays(self, node: int) -> frozenset[int]:
        """On which the dealer takes goods and has hours."""
        limits = self._dealers[node]
        with_hours = (frozenset().union(*(each.weekdays for each in hours)) for hours in limits.hours)
        return (limits.dates or _WEEK).intersection(*with_hours)

    def limits(self, visit: Visit) -> Limits:
        hours, dates, release, _ = self._dealers[visit.node]
        if visit.day is not None:
            dates = _both(dates, frozenset([visit.day]))
        for order, _quantity in visit.parts:
            if order.opens or order.closes is not None:
                hours |= {(self._daily(order.opens, order.closes),)}
            if order.earliest and order.ready_min is not None:
                release = max(release, DAY * self.day_of(order.earliest) + order.ready_min)
            dates = _both(dates, self._dates_of(order))
        shift = visit.shift
        if self._is_by_day and not self.rules:
            shift = self.day_of(visit.parts[0].order.date or self.monday)
        return Limits(hours, dates, release, shift)

    def opening(self, limits: Limits) -> Opening:
        if limits not in self._openings:
            self._openings[limits] = self._by_shift(limits) if self.rules else self._on_one_day(limits)
        return self._openings[limits]

    def opening_of(self, visit: Visit) -> Opening:
        return self.opening(self.limits(visit))

    def _by_shift(self, limits: Limits) -> Opening:
        """A shift reaches the next date only where the trucks' hours or the visit's run past midnight."""
        is_open = ALWAYS
        for hours in limits.hours:
            is_open = common(is_open, _repeated(hours, _DATES))
        if limits.dates is not None:
            is_open = common(is_open, merged((DAY * day, DAY * day + _LAST_SECOND) for day in limits.dates))
        is_free = not limits.hours and limits.dates is None
        spans: list[Spans] = [()] * 7
        for day in (day for day in self.working if limits.shift in (None, day)):
            ends = (each.closes for hours in limits.hours for each in hours if day in each.weekdays)
            reach = inf if is_free else max([self._night, *(end for end in ends if end > DAY)])
            spans[day] = common(_seen_from(day, is_open), ((0.0, reach),))
        return Opening(tuple(spans), limits.release)

    def _on_one_day(self, limits: Limits) -> Opening:
        """Hours do not repeat, but the evening before may still be open."""
        day = limits.shift or 0
        if limits.dates is not None and day not in limits.dates:
            return Opening(((),))
        spans = ALWAYS
        for hours in limits.hours:
            overnight = [each for each in hours if each.opens < DAY < each.closes < each.opens + DAY]
            today = merged([*_repeated(hours, [day]), *_repeated(overnight, [day - 1])])
            spans = common(spans, _seen_from(day, today))
        return Opening((spans,), max(limits.release - DAY * day, 0.0))

    def _of_dealer(self, dealer: Dealer, rows: list[Hours]) -> Limits:
        hours = {tuple(Daily(row.opens, row.closes, _weekdays(row.days) or _WEEK) for row in rows)}
        if dealer.opens or dealer.closes is not None:
            own = self._daily(dealer.opens, dealer.closes)
            hours.add((own,) if self.rules else _only_once(own))
        return Limits(frozenset(hours - {()}), _weekdays(dealer.days))

    def _daily(self, opens: float | None, closes: float | None) -> Daily:
        return Daily(opens or 0.0, or_else(closes, _LAST_SECOND if self.rules else inf))

    def _dates_of(self, order: Order) -> frozenset[int] | None:
        dates = frozenset([self.day_of(order.date)]) if self._is_by_day and order.date else None
        first = self.day_of(order.earliest) if order.earliest else 0
        last = self.day_of(order.due) if order.due else inf
        if first > 0 or last < _DATES[-1]:
            return _both(dates, frozenset(day for day in _WEEK if first <= day <= last))
        return dates

    def _reach(self, truck: Truck) -> float:
        """How far the truck's hours run past midnight. Those of an evening shift need not say so."""
        end = truck.closes
        if self.rules and end == inf and truck.opens >= DAY / 2:
            end = truck.opens + self.rules.max_shift_min
        return end if DAY < end < inf else 0.0

    def _depot_spans(self, opens: float | None, closes: float | None) -> Spans:
        """For any day's shift, which may end on the next."""
        if not self.rules or not (opens or closes is not None):
            return ALWAYS
        days = range(-1, 1 + ceil(self.rules.max_shift_min / DAY))
        return common(_repeated([Daily(opens or 0.0, or_else(closes, DAY))], days), ALWAYS)


def _only_once(hours: Daily) -> tuple[Daily, ...]:
    """The same hours, in pieces that do not pass for a night's, which are open on the morning before too."""
    if hours.opens < DAY < hours.closes:
        return hours._replace(closes=DAY), hours._replace(opens=DAY)
    return (hours,)


def _repeated(hours: Iterable[Daily], days: Iterable[int]) -> Spans:
    pairs = ((day, each) for day in days for each in hours if day % 7 in each.weekdays)
    return merged((DAY * day + each.opens, DAY * day + each.closes) for day, each in pairs)


def _seen_from(day: int, spans: Iterable[Span]) -> Spans:
    return tuple((start - DAY * day, end - DAY * day) for start, end in spans)


def _weekdays(text: str | None) -> frozenset[int] | None:
    return frozenset(day for days in day_sets(text) for day in days) if text else None


def _both(some: frozenset[int] | None, others: frozenset[int] | None) -> frozenset[int] | None:
    return others if some is None else some if others is None else some & others
