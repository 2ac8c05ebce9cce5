"""What one truck does: its routes with their times, their cost and the rules that they break."""

from dataclasses import dataclass
from math import fsum

from tasks.routing.given.breaches import Breach, worst
from tasks.routing.given.cargo_rules import cargo_breaches
from tasks.routing.given.driver_rules import driver_breaches
from tasks.routing.given.fleet import GivenFleet, Tour
from tasks.routing.given.hour_rules import hour_breaches
from tasks.routing.given.leeway import leaves_as_given, time_anyhow, time_legally
from tasks.routing.timing import Timed, by_the_clock, costs, time_truck


@dataclass(frozen=True)
class Duty:
    """With no timetable, it is one route."""

    vehicle: int
    tours: list[Tour]
    timed: list[Timed]
    cost: float
    breaches: list[Breach]
    is_on_time: bool

    @property
    def moved(self) -> list[Tour]:
        """The routes that cannot leave on their days."""
        return [
            tour
            for tour, timed in zip(self.tours, self.timed, strict=True)
            if not leaves_as_given(tour, timed)
        ]

    @property
    def fault_count(self) -> int:
        return len(self.breaches) + len(self.moved)

    @property
    def excess(self) -> float:
        return round(fsum(breach.excess or 0 for breach in self.breaches), 6)

    @property
    def rank(self) -> tuple[int, float, float]:
        """Lower is more in the routes' favour."""
        return self.fault_count, self.excess, round(self.cost, 6)


def punctual_duty(tours: list[Tour], vehicle: int, fleet: GivenFleet) -> Duty | None:
    """`None` if no times keep the rules."""
    if fleet.calendar.rules:
        timed = time_legally(tours, vehicle, fleet)
    else:
        timed = time_truck([tours[0].on(vehicle)], fleet)
    return _judged(tours, timed, fleet, is_on_time=True) if timed else None


def late_duty(tours: list[Tour], vehicle: int, fleet: GivenFleet, *, is_final: bool = False) -> Duty:
    if fleet.calendar.rules:
        return _judged(tours, time_anyhow(tours, vehicle, fleet, is_final=is_final), fleet, is_on_time=False)
    trip = tours[0].on(vehicle)
    ready = max(fleet.calendar.opening_of(visit).release for visit in trip.visits)
    timed = by_the_clock(trip, fleet, max(by_the_clock(trip, fleet).departure, ready))
    return _judged(tours, [timed], fleet, is_on_time=False)


def any_duty(tours: list[Tour], vehicle: int, fleet: GivenFleet) -> Duty:
    return punctual_duty(tours, vehicle, fleet) or late_duty(tours, vehicle, fleet)


def finished(duty: Duty, fleet: GivenFleet) -> Duty:
    if duty.is_on_time or not fleet.calendar.rules:
        return duty
    return min(duty, late_duty(duty.tours, duty.vehicle, fleet, is_final=True), key=lambda each: each.rank)


def best_duty(choices: list[tuple[list[Tour], int]], fleet: GivenFleet, most_late: int = 3) -> Duty:
    """Of these routes on these types. Timing what is late is slow, so only the first few such are tried."""
    punctual = [punctual_duty(*choice, fleet) for choice in choices]
    duties = [duty for duty in punctual if duty]
    if all(duty.breaches for duty in duties):
        late = [choice for choice, duty in zip(choices, punctual, strict=True) if not duty]
        duties += [
            late_duty(*choice, fleet) for choice in (late[:most_late] if fleet.calendar.rules else late)
        ]
    return min(duties, key=lambda duty: duty.rank)


def _judged(tours: list[Tour], timed: list[Timed], fleet: GivenFleet, *, is_on_time: bool) -> Duty:
    breaches: list[Breach] = []
    for tour, each in zip(tours, timed, strict=True):
        breaches += [*cargo_breaches(each.trip, fleet), *hour_breaches(each, tour.day, fleet)]
    if rules := fleet.calendar.rules:
        breaches += driver_breaches(timed, rules, fleet)
    return Duty(timed[0].trip.vehicle, tours, timed, fsum(costs(timed, fleet)), worst(breaches), is_on_time)
