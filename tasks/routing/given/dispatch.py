"""Give each route its truck, and its turn in that truck's week: as the file says, or else in its favour."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, permutations
from math import fsum, inf

from tasks.demand.given.routes import grouped
from tasks.routing.given.cargo_rules import cargo_breaches
from tasks.routing.given.duty import Duty, any_duty, best_duty, finished, late_duty, punctual_duty
from tasks.routing.given.fleet import GivenFleet, Tour
from tasks.warehouse.rows import Vehicle

_MOST_SHUFFLED = 4
"""Of one day's routes, whose every order is tried if the file's is not legal."""
_MOST_LATE_TRIES = 2
"""How many trucks are tried for a route that is late on any."""


def dispatch(tours: list[Tour], fleet: GivenFleet) -> list[Duty]:
    """The routes with the least choice go first."""
    garage = _Garage(fleet)
    for truck_id, own in grouped(tours, lambda tour: tour.given.truck_id).items():
        if truck_id:
            garage.add_named(own)
    options = {tour: _alone(tour, fleet) for tour in tours if not tour.given.truck_id}

    def urgency(tour: Tour) -> tuple[float, ...]:
        first = options[tour][0]
        is_as_good = [duty.fault_count == first.fault_count for duty in options[tour]]
        size = first.timed[0].duration if fleet.calendar.rules else fsum(each.handled for each in tour.visits)
        return tour.day is None, sum(is_as_good), -size

    for tour in sorted(options, key=urgency):
        garage.add(tour, options[tour])
    return [finished(duty, fleet) for duty in garage.duties]


def types_for(tours: list[Tour], fleet: GivenFleet) -> list[int]:
    """Those that one truck's routes allow, with the ones first that suit their cargo."""
    given = tours[0].given
    rows = {vehicle: truck.row for vehicle, truck in enumerate(fleet.trucks)}
    types = [vehicle for vehicle, row in rows.items() if given.vehicle_type in (None, row.vehicle_type)]
    if given.truck_id:
        own = [vehicle for vehicle in types if rows[vehicle].truck_id == given.truck_id]
        types = own or [vehicle for vehicle in types if not rows[vehicle].truck_id]
    types = [vehicle for vehicle in types if fleet.trucks[vehicle].available] or types
    if len(types) == 1:
        return types

    def misfit(vehicle: int) -> tuple[int, float]:
        breaches = [breach for tour in tours for breach in cargo_breaches(tour.on(vehicle), fleet)]
        return len(breaches), fsum(breach.excess or 0 for breach in breaches)

    return sorted(types, key=misfit)


def _alone(tour: Tour, fleet: GivenFleet) -> list[Duty]:
    """The route on a truck of its own, for each type, the best first."""
    known: dict[Vehicle, Duty] = {}
    duties = []
    for vehicle in types_for([tour], fleet):
        if (kind := fleet.trucks[vehicle].row._replace(truck_id=None)) not in known:
            known[kind] = any_duty([tour], vehicle, fleet)
        timed = replace(known[kind].timed[0], trip=tour.on(vehicle))
        duties.append(replace(known[kind], vehicle=vehicle, timed=[timed]))
    return sorted(duties, key=lambda duty: duty.rank)


class _Garage:
    def __init__(self, fleet: GivenFleet) -> None:
        self.duties: list[Duty] = []
        self._fleet, self._used = fleet, Counter[tuple[int, int | None]]()

    def add_named(self, tours: list[Tour]) -> None:
        """The routes of one truck."""
        fleet = self._fleet
        if fleet.calendar.rules:
            offers = [[_in_turn(tours, vehicle, fleet)] for vehicle in types_for(tours, fleet)]
        else:
            offers = [[any_duty([tour], each, fleet) for tour in tours] for each in types_for(tours, fleet)]

        def rank(duties: list[Duty]) -> list[float]:
            ranks = [(duty.fault_count + (not self._is_idle(duty)), *duty.rank[1:]) for duty in duties]
            return list(map(fsum, zip(*ranks, strict=True)))

        for duty in min(offers, key=rank):
            self._take(duty)

    def add(self, tour: Tour, options: list[Duty]) -> None:
        """On the best type that has a truck for it, and beyond the fleet if none of the fittest has."""
        options = [alone for alone in options if alone.fault_count == options[0].fault_count]
        for _, alike in groupby(options, lambda alone: alone.rank):
            equals = list(alike)
            if any(self._share(tour, alone) for alone in equals) or any(map(self._take_if_idle, equals)):
                return
        unnamed = [alone for alone in options if not self._fleet.trucks[alone.vehicle].row.truck_id]
        vehicles = {alone.vehicle for alone in options}
        busy = [place for place, duty in enumerate(self.duties) if duty.vehicle in vehicles]
        if busy and self._fleet.calendar.rules and not unnamed:
            self._squeeze(tour, busy)
        else:
            self._take((unnamed or options)[0])

    def _squeeze(self, tour: Tour, busy: list[int]) -> None:
        """Every truck that suits it has a name and has no time, so the least busy gets it too."""
        place = min(busy, key=lambda place: _minutes_on(tour.day, self.duties[place]))
        duty = self.duties[place]
        self.duties[place] = best_duty(
            [(tours, duty.vehicle) for tours in _with(tour, duty.tours)], self._fleet
        )

    def _share(self, tour: Tour, alone: Duty) -> bool:
        """Put it on a truck in use, if that breaks nothing more, and is no dearer than an idle one."""
        fleet, late_tries = self._fleet, 0
        dearest = alone.cost + 1e-6 if self._is_idle(alone) else inf
        places = [place for place, duty in enumerate(self.duties) if duty.vehicle == alone.vehicle]
        if not alone.is_on_time:
            places.sort(key=lambda place: _minutes_on(tour.day, self.duties[place]))
        for place in places if fleet.calendar.rules else ():
            duty = self.duties[place]
            for tours in _with(tour, duty.tours):
                both = None
                if duty.is_on_time and alone.is_on_time:
                    both = punctual_duty(tours, duty.vehicle, fleet)
                elif (late_tries := late_tries + 1) <= _MOST_LATE_TRIES:
                    both = late_duty(tours, duty.vehicle, fleet)
                if both and _adds_no_fault(both, duty, alone) and both.cost - duty.cost <= dearest:
                    self.duties[place] = both
                    return True
        return False

    def _take_if_idle(self, duty: Duty) -> bool:
        if is_idle := self._is_idle(duty):
            self._take(duty)
        return is_idle

    def _take(self, duty: Duty) -> None:
        self.duties.append(duty)
        self._used[self._pool(duty)] += 1

    def _is_idle(self, duty: Duty) -> bool:
        return self._used[self._pool(duty)] < self._fleet.trucks[duty.vehicle].available

    def _pool(self, duty: Duty) -> tuple[int, int | None]:
        return duty.vehicle, None if self._fleet.calendar.rules else duty.tours[0].day


def _adds_no_fault(both: Duty, one: Duty, other: Duty) -> bool:
    return (
        both.fault_count <= one.fault_count + other.fault_count
        and both.excess <= one.excess + other.excess + 1e-4
    )


def _minutes_on(day: int | None, duty: Duty) -> tuple[float, float]:
    """Of that day's routes, and of all."""
    minutes = [(timed.duration, tour.day == day) for tour, timed in zip(duty.tours, duty.timed, strict=True)]
    return fsum(each for each, is_today in minutes if is_today), fsum(each for each, _ in minutes)


def _with(tour: Tour, others: list[Tour]) -> Iterator[list[Tour]]:
    """Each turn that it could have among them, the latest first."""
    for turn in range(len(others), -1, -1):
        tours = [*others[:turn], tour, *others[turn:]]
        days = [each.day for each in tours if each.day is not None]
        if days == sorted(days):
            yield tours


def _in_turn(tours: list[Tour], vehicle: int, fleet: GivenFleet) -> Duty:
    """By day, then by trip or as the file has them. Where that is late, an open order is chosen."""
    tours = sorted(tours, key=lambda tour: (tour.day is None, tour.day or 0, tour.given.trip or inf))
    if duty := punctual_duty(tours, vehicle, fleet):
        return duty
    week: list[Tour] = []
    for day, today in grouped(tours, lambda tour: tour.day).items():
        if day is None:
            for tour in today:
                week = _first_on_time(list(_with(tour, week)), vehicle, fleet)
        elif 1 < len(today) <= _MOST_SHUFFLED and not all(tour.given.trip for tour in today):
            week += _first_on_time([list(order) for order in permutations(today)], vehicle, fleet)
        else:
            week += today
    return any_duty(week, vehicle, fleet)


def _first_on_time(orders: list[list[Tour]], vehicle: int, fleet: GivenFleet) -> list[Tour]:
    return next((tours for tours in orders if punctual_duty(tours, vehicle, fleet)), orders[0])
