"""Share the week of a dealer that is visited several times among the days of each of its sets."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, groupby, pairwise
from math import floor, fsum, inf
from typing import NamedTuple

from tasks.common.weekdays import DaySet, day_sets
from tasks.routing.fleet import Fleet
from tasks.routing.portions import useful_rooms
from tasks.routing.visits import Need, Part, Visit, tidy


class _Sharing(NamedTuple):
    """A dealer's week on one set of days."""

    visits: tuple[Visit, ...]
    left: list[Visit]
    """What no truck can bring on these days."""
    is_full: bool

    @property
    def rank(self) -> tuple[float, float]:
        lost = fsum(part.quantity for visit in self.left for part in visit.parts)
        return -lost, inf if self.is_full else len({visit.day for visit in self.visits})


def needs_of(visits: list[Visit], fleet: Fleet) -> tuple[list[Need], list[Visit]]:
    """The visits, sorted by dealer, as needs. Also returns what the best of a dealer's sets cannot bring."""
    needs: list[Need] = []
    left = []
    for node, group in groupby(visits, lambda visit: visit.node):
        week, sets = list(group), visit_sets(node, fleet)
        if not sets:
            needs += [((visit,),) for visit in week]
            continue
        sharings = [sharing for days in sets for sharing in _sharings(week, days, fleet)]
        best = max(sharings, key=lambda sharing: sharing.rank)
        equals = [best] if best.left else [sharing for sharing in sharings if sharing.rank == best.rank]
        needs.append(tuple(dict.fromkeys(sharing.visits for sharing in equals)))
        left += best.left
    return needs, left


def visit_sets(node: int, fleet: Fleet) -> list[DaySet]:
    """None for a dealer that is visited once, or whose orders' dates settle the days."""
    dealer, rules = fleet.dealers[node - 1], fleet.settings.timetable
    if rules is None or fleet.settings.plan.horizon == "day":
        return []
    sets = day_sets(dealer.days or "")
    if any(len(days) > 1 for days in sets):
        return _best_spread([days for days in sets if len(days) == dealer.visits]) or sets
    days = sorted(fleet.calendar.open_weekdays(node).intersection(rules.weekdays))
    count = min(dealer.visits or 1, len(days))
    return _best_spread(list(combinations(days, count))) if count > 1 else []


def _best_spread(sets: list[DaySet]) -> list[DaySet]:
    """Those whose shortest gap, counted round the week, is longest."""
    gaps = [min(later - day for day, later in pairwise([*days, days[0] + 7])) for days in sets]
    return [days for days, gap in zip(sets, gaps, strict=True) if gap == max(gaps)]


def _sharings(week: list[Visit], days: DaySet, fleet: Fleet) -> Iterator[_Sharing]:
    """One, or where there are fewer things than days, one for each choice of as many days."""
    orders = [order for visit in week for order in visit.each_part()]
    suits = {
        order: [day for day in days if any(fleet.calendar.opening_of(replace(order, day=day)).spans)]
        for order in orders
    }
    usable = sorted({day for some in suits.values() for day in some})
    units = sum(order.parts[0].quantity if _is_whole(order.parts[0]) else inf for order in orders)
    for chosen in combinations(usable, int(min(len(usable), units))):
        shares = _shares({order: [day for day in suits[order] if day in chosen] for order in orders})
        left = [order for order in orders if not set(suits[order]) & set(chosen)]
        visits: dict[tuple[int | None, str], Visit] = {}
        for share in shares:
            key = share.day, share.product_id or ""
            if not useful_rooms(share, fleet):
                left.append(share)
            else:
                visits[key] = share.holding(share.parts + visits[key].parts) if key in visits else share
        is_full = len({day for day, _ in visits}) == len(days)
        yield _Sharing(tuple(visits[key] for key in sorted(visits)), left, is_full)


def _shares(suits: dict[Visit, list[int]]) -> list[Visit]:
    """Each order's share of each day, so that the days' deliveries are level, and their returns too."""
    levels = {is_return: [0.0] * 7 for is_return in (False, True)}
    shares = []
    for order in sorted(suits, key=lambda order: (len(suits[order]), not _is_whole(order.parts[0]))):
        rest: Part | None = order.parts[0]
        own, other = levels[bool(order.returns)], levels[not order.returns]
        days = sorted(suits[order], key=lambda day: (own[day], other[day]))
        quantities = _levelling(order.parts[0], [own[day] for day in days]) if days else []
        for place, (day, quantity) in enumerate(zip(days, quantities, strict=False), 1):
            share, rest = rest.split(inf if place == len(quantities) else quantity) if rest else (None, None)
            if share:
                own[day] += share.quantity
                shares.append(replace(order, parts=(share,), day=day))
    return shares


def _levelling(part: Part, levels: list[float]) -> list[float]:
    """What to add to the first few of these rising levels to make them as equal as the part can."""
    while (line := (part.quantity + fsum(levels)) / len(levels)) < levels[-1]:
        levels = levels[:-1]
    if not _is_whole(part):
        return [tidy(line - level) for level in levels]
    shares = [float(floor(line - level)) for level in levels]
    for _ in range(round(part.quantity - sum(shares))):
        shares[min(range(len(levels)), key=lambda place: levels[place] + shares[place])] += 1
    return shares


def _is_whole(part: Part) -> bool:
    return part.quantity % 1 == 0
