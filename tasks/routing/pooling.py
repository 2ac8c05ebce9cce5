"""Which of a dealer's orders share a stop."""

from collections import defaultdict
from collections.abc import Callable, Hashable

from tasks.routing.fleet import Fleet
from tasks.routing.portions import is_oversize
from tasks.routing.visits import Need, Visit


def as_stops(need: Need, fleet: Fleet, *, is_short: bool) -> Need:
    """The need with visits that one truck may make, and with more ways where sharing a stop may not pay.

    A carrier takes no returns, `returns = "last"` would put the delivery last too, and a short fleet may
    have no truck or day left that suits all of the orders.
    """
    settings, ways = fleet.settings, []
    for visits in need:
        pooled = tuple(stop for visit in visits for stop in _pooled(visit, fleet))
        ways.append(pooled)
        if settings.carrier or settings.plan.returns == "last":
            ways.append(tuple(some for stop in pooled for some in _apart(stop, _is_return)))
        if is_short:
            ways.append(tuple(some for stop in visits for some in _kinds(stop, fleet)))
    return tuple({frozenset(way): way for way in reversed(ways)}.values())[::-1]


def _pooled(visit: Visit, fleet: Fleet) -> list[Visit]:
    """Orders of different kinds share a stop only if one truck can take them all, the choosiest first."""
    kinds = _kinds(visit, fleet)
    if len(kinds) == 1:
        return kinds
    stops: list[Visit] = []
    for kind in sorted(kinds, key=lambda kind: _freedom(kind, fleet)):
        for place, stop in enumerate(stops):
            if not is_oversize(both := stop.holding(stop.parts + kind.parts), fleet):
                stops[place] = both
                break
        else:
            stops.append(kind)
    return stops


def kind_of(order: Visit, fleet: Fleet) -> Hashable:
    """Orders are of a kind if they go the same way, at the same times, on the same trucks."""
    return _is_return(order), fleet.calendar.opening_of(order), *fleet.permitted(order)


def _kinds(visit: Visit, fleet: Fleet) -> list[Visit]:
    return _apart(visit, lambda order: kind_of(order, fleet))


def _apart(visit: Visit, key: Callable[[Visit], Hashable]) -> list[Visit]:
    if len(visit.parts) == 1:
        return [visit]
    kinds = defaultdict(list)
    for order in visit.each_part():
        kinds[key(order)].append(order.parts[0])
    return [visit.holding(parts) for parts in kinds.values()]


def _freedom(visit: Visit, fleet: Fleet) -> tuple[int, float, int]:
    """Its last day, its last hour on that day, and how many types may take it."""
    spans = fleet.calendar.opening_of(visit).spans
    day = max((day for day, some in enumerate(spans) if some), default=None)
    return (day or 0, 0.0 if day is None else spans[day][-1][1], len(fleet.permitted(visit)))


def _is_return(visit: Visit) -> bool:
    return bool(visit.returns)
