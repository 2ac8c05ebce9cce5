"""Every way for one truck to drive its routes, where all times are whole slots."""

from itertools import pairwise
from math import inf
from typing import NamedTuple

from tests.judge.project import DAY

SLOT = 120


class State(NamedTuple):
    """The first three are set after a route, whether or not its shift goes on."""

    day: int = -1
    now: float = -inf
    shifts: int = 0
    reloaded: int = 0
    """Minutes, in the whole week."""
    start: float = -inf
    trips: int = 0
    today: int = 0
    driven: int = 0
    worked: int = 0
    nights: int = 0
    duration: int = 0


class Driver:
    """Its methods take and give states with the least cost of each."""

    def __init__(self, project, vehicle):
        self.project, self.vehicle = project, vehicle
        self.days = sorted(project.weekdays - project.holidays)
        self.pause, self.reload = project.limit("break_min", 0), project.limit("reload_min", 0)
        self.limits = {
            "shifts": project.limit("max_weekly_shifts"),
            "trips": project.limit("max_trips_per_day"),
            "today": project.limit("max_daily_driving_min"),
            "driven": project.limit("break_after_driving_min"),
            "worked": project.limit("break_after_work_min"),
            "duration": vehicle.get("max_duration_min", inf),
        }

    def drive_route(self, states, visits):
        project = self.project
        ready = max(DAY * o.get("earliest", 0) + o.get("ready_min", -inf) for v in visits for o, _ in v.goods)
        states = self._at_depot(self._each(states, self._leave), ready)
        for visit, pair in zip(
            [*visits, None], pairwise(["D", *(v.dealer for v in visits), "D"]), strict=True
        ):
            for step in range(project.leg(*pair)[1] // SLOT):
                states = self._each(states, self._stand, self.pause) if step or pair[0] != "D" else states
                states = self._each(states, self._work, SLOT, SLOT)
            states = self._each(states, self._stand, DAY, visit is not None)
            if visit:
                states = {state: cost for state, cost in states.items() if self._is_welcome(state, visit)}
                states = self._each(states, self._work, project.service(visit.dealer, visit.goods), 0)
        return self._each(self._at_depot(states), lambda s: [(s._replace(nights=0, duration=0), 0)])

    def _each(self, states, move, *arguments):
        reached = {}
        for state, cost in states.items():
            for new, price in move(state, *arguments):
                if cost + price < reached.get(new, inf):
                    reached[new] = cost + price
        return reached

    def _at_depot(self, states, ready=-inf):
        depot = self.project.depot
        return {
            s: cost for s, cost in states.items() if s.now >= ready and self.project.is_within(depot, s.now)
        }

    def _leave(self, state):
        for day in (day for day in self.days if day > state.day):
            for new, price in self._new_shift(state, day):
                yield from self._legal(new, price, trips=1)
        for pause in range(0, DAY, SLOT) if state.day >= 0 else ():
            new = self._rested(state, pause)
            more = {"now": self.reload, "worked": self.reload, "reloaded": self.reload, "trips": 1}
            yield from self._legal(new, 0, **more)

    def _new_shift(self, state, day):
        opens = self.vehicle.get("opens", self.project.depot.get("opens", 0))
        for start in range(DAY * day + opens, DAY * (day + 1), SLOT):
            if start - state.now >= self.project.limit("rest_min", 0):
                new = state._replace(day=day, now=start, start=start, trips=0, today=0, driven=0, worked=0)
                yield from self._legal(new, self.vehicle.get("cost_per_day", 0), shifts=1)

    def _stand(self, state, longest, may_rest=True):
        """Go on at once, or after a pause, or after a night away."""
        for pause in range(0, longest + 1, SLOT):
            found = self._legal(self._rested(state, pause), self._wage(pause), duration=pause)
            if not found:
                break
            yield from found
        may_rest &= state.now > state.start and state.nights < self.project.limit("max_nights", 0)
        if may_rest and state.day + 1 in self.days:
            for new, price in self._new_shift(state._replace(nights=state.nights + 1), state.day + 1):
                yield new, price + self.vehicle.get("cost_per_night", 0)

    def _rested(self, state, pause):
        state = state._replace(now=state.now + pause)
        return state._replace(driven=0, worked=0) if pause and pause >= self.pause else state

    def _work(self, state, minutes, driving):
        more = {"now": minutes, "worked": minutes, "duration": minutes, "driven": driving, "today": driving}
        return self._legal(state, self._wage(minutes), **more)

    def _wage(self, minutes):
        return self.vehicle.get("cost_per_hour", 0) * minutes / 60

    def _legal(self, state, price, **more):
        """The state with these amounts added, if it breaks no limit. What has no limit is not counted."""
        counted = {key: getattr(state, key) + n for key, n in more.items() if self.limits.get(key, 0) < inf}
        state = state._replace(**counted)
        is_over = any(value > self.limits.get(key, inf) for key, value in counted.items())
        end = min(
            state.start + self.project.limit("max_shift_min"),
            DAY * state.day + self.vehicle.get("closes", inf),
            DAY * (state.day + 1) if state.day + 1 in self.project.holidays else inf,
        )
        return [] if is_over or state.now > end else [(state, price)]

    def _is_welcome(self, state, visit):
        """A shift serves past midnight only those who have no days and no hours."""
        project, day, orders = self.project, state.now // DAY, [order for order, _ in visit.goods]
        if visit.day not in (None, day) or (day != state.day and visit.is_choosy):
            return False
        return project.suits(visit.dealer, orders, day) and project.is_open(visit.dealer, orders, state.now)
