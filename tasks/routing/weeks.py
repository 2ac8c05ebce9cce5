"""The trips of a finished plan, truck by truck."""

from itertools import pairwise
from math import fsum

from tasks.common.errors import AuditError
from tasks.routing.fleet import Fleet
from tasks.routing.timing import Timed, can_stand, costs, time_truck
from tasks.routing.visits import Trip, by_truck


def timed_weeks(trips: list[Trip], fleet: Fleet) -> list[list[Timed]]:
    return [_timed(week, fleet) for week in by_truck(trips)]


def total_cost(weeks: list[list[Timed]], fleet: Fleet) -> float:
    return fsum(cost for week in weeks for cost in costs(week, fleet))


def with_stops_joined(week: list[Trip], fleet: Fleet) -> list[Trip]:
    """One truck's trips, with two stops in a row at one dealer as one, unless that is illegal or dearer."""
    for turn, trip in enumerate(week):
        for place, (first, second) in enumerate(pairwise(trip.visits)):
            if (first.node, first.day) != (second.node, second.day):
                continue
            both = (second if first.shift is None else first).holding(first.parts + second.parts)
            shorter = trip._replace(visits=(*trip.visits[:place], both, *trip.visits[place + 2 :]))
            joined = [*week[:turn], shorter, *week[turn + 1 :]]
            if can_stand(joined, fleet) and _cost(joined, fleet) <= _cost(week, fleet) * (1 + 1e-9):
                return with_stops_joined(joined, fleet)
    return week


def _cost(week: list[Trip], fleet: Fleet) -> float:
    return total_cost([_timed(week, fleet)], fleet)


def _timed(week: list[Trip], fleet: Fleet) -> list[Timed]:
    if (timed := time_truck(week, fleet)) is None:
        stops = "; ".join(", ".join(fleet.network.sites.label(v.node) for v in trip.visits) for trip in week)
        raise AuditError(f"The search gave one truck routes that no times allow: {stops}.")
    return timed
