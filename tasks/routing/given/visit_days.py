"""Hold stops to days where the cheapest times of each truck alone would miss a dealer's set of days."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product
from math import fsum

from tasks.routing.given.duty import Duty, any_duty, finished, punctual_duty
from tasks.routing.given.fleet import GivenFleet, Tour
from tasks.routing.given.visit_rules import Stop, stops_by_node, visit_fault
from tasks.routing.patterns import visit_sets

_MOST_WAYS = 2000
_MOST_TIMED = 24
"""Of the ways to give one dealer's stops the days of a set: how many are looked at, and how many timed."""


def with_visits_kept(duties: list[Duty], fleet: GivenFleet) -> list[Duty]:
    """A dealer at a time, by the way that leaves the fewest dealers wrong, and then costs least."""
    nodes = {node for node in fleet.node_of.values() if visit_sets(node, fleet)}
    tried: set[int] = set()
    wrong = _wrong(duties, nodes, fleet) if nodes else {}
    best = len(wrong), duties
    while untried := wrong.keys() - tried:
        tried.add(node := min(untried))
        ways = islice(_ways(wrong[node], duties, fleet), _MOST_TIMED)
        offers = filter(None, (_held(duties, stops, fleet) for stops in ways))
        judged = [(_wrong(offer, nodes, fleet), offer) for offer in offers]
        if judged:
            wrong, duties = min(judged, key=lambda pair: (len(pair[0]), fsum(each.cost for each in pair[1])))
            best = min(best, (len(wrong), duties), key=lambda pair: pair[0])
    return best[1]


def _wrong(duties: list[Duty], nodes: set[int], fleet: GivenFleet) -> dict[int, list[Stop]]:
    stops = stops_by_node(timed for duty in duties for timed in duty.timed)
    return {node: stops[node] for node in nodes & stops.keys() if visit_fault(stops[node], fleet)}


def _ways(stops: list[Stop], duties: list[Duty], fleet: GivenFleet) -> Iterator[list[Stop]]:
    """One dealer's stops on days that suit it, and that their routes' own days allow."""
    leaves = {tour.given.route_id: tour.day for duty in duties for tour in duty.tours}
    nights = fleet.calendar.rules.max_nights if fleet.calendar.rules else 0

    def on_days(stop: Stop, days: tuple[int, ...]) -> list[Stop]:
        first = leaves[stop.route_id]
        possible = (day for day in days if first is None or first <= day <= first + nights + 1)
        return [stop._replace(day=day) for day in sorted(possible, key=lambda day: abs(day - stop.day))]

    for days in visit_sets(stops[0].visit.node, fleet):
        ways = map(list, islice(product(*(on_days(stop, days) for stop in stops)), _MOST_WAYS))
        yield from (way for way in ways if not visit_fault(way, fleet))


def _held(duties: list[Duty], stops: list[Stop], fleet: GivenFleet) -> list[Duty] | None:
    """With these stops on their days. `None` if that breaks another rule."""
    days = {(stop.route_id, stop.place): stop.day for stop in stops}
    route_ids, held = {stop.route_id for stop in stops}, list(duties)

    def on_days(tour: Tour) -> Tour:
        visits = (
            replace(visit, day=days.get((tour.given.route_id, place), visit.day))
            for place, visit in enumerate(tour.visits)
        )
        return replace(tour, visits=tuple(visits))

    for place, duty in enumerate(duties):
        if any(tour.given.route_id in route_ids for tour in duty.tours):
            timing = punctual_duty if duty.is_on_time else any_duty
            again = timing(list(map(on_days, duty.tours)), duty.vehicle, fleet)
            if again is None or (again := finished(again, fleet)).rank[:2] > duty.rank[:2]:
                return None
            held[place] = again
    return held
