"""One truck's week, written out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from solver.problem import TIME_TOLERANCE, Problem, Route, Timetable
from solver.records import Records
from solver.timetable.clock import CALL, EVERY_DAY, HOME, LEAVE, LOG_ROW, MARKS, STOP, Log, new_clock
from solver.timetable.walk import trace

KINDS = ("reload", "drive", "wait", "service", "break")
ROWS_PER_CALL = 8


class Activity(NamedTuple):
    kind: str
    """One of `KINDS`, or `rest`."""
    route: int
    """Its route's place among the truck's."""
    stop: int
    """The place in the route of the stop that is served or driven to. The depot comes after the last."""
    start: float
    end: float
    """Both are counted from the start of day 0."""
    day: int
    """Of its shift. A rest has that of the shift which it ends."""


@dataclass(frozen=True)
class Timeline:
    activities: list[Activity]
    """In the order of time. A route's have no gaps."""
    shifts: list[int]
    """The days worked."""


def timeline(problem: Problem, routes: Sequence[Route]) -> Timeline | None:
    """The cheapest way that is found for one truck to drive these routes in turn, if any is legal."""
    timetable = problem.timetable
    if timetable is None:
        raise ValueError("The problem has no timetable.")
    itinerary = np.concatenate([_calls(problem, timetable, route) for route in routes])
    if not np.isfinite(itinerary["drive"]).all():
        return None
    clock = new_clock(problem, len(itinerary), is_logged=True)
    clock.call[:] = itinerary
    shortest = min(timetable.break_after_driving, timetable.break_after_work)
    rows = ROWS_PER_CALL * len(itinerary) + 4 * int(itinerary["drive"].sum() / shortest + 8)
    log = Log(np.zeros(rows, LOG_ROW), np.zeros(1, MARKS)[0])
    if not trace(clock, routes[0].vehicle, log):
        return None
    places = [(number, max(at, 0)) for number, route in enumerate(routes) for at in _positions(route)]
    length = float(clock.rules["day_length"][0])
    done = [
        Activity(KINDS[kind], places[call][0], places[call][1], start + day * length, end + day * length, day)
        for kind, call, day, start, end in log.rows[: log.marks["rows"]].tolist()
    ]
    return Timeline(list(_with_rests(_with_breaks_named(done, timetable))), sorted({row.day for row in done}))


def _positions(route: Route) -> range:
    return range(-1, len(route.stops) + 1)


def _calls(problem: Problem, timetable: Timetable, route: Route) -> Records:
    nodes = np.array([0, *route.stops, 0])
    call = np.zeros(len(nodes), CALL)
    call["kind"], call["node"], call["days"] = STOP, nodes, EVERY_DAY
    call["kind"][[0, -1]] = LEAVE, HOME
    call["drive"][1:] = problem.legs.duration(nodes[:-1], nodes[1:])
    call["service"][1:-1] = [problem.service_of(*part) for part in route.parts()]
    if timetable.release is not None:
        call["release"][0] = timetable.release[nodes[1:-1]].max(initial=0)
    return call


def _with_rests(done: list[Activity]) -> Iterator[Activity]:
    yield done[0]
    for last, row in pairwise(done):
        if last.day != row.day and last.route == row.route:
            yield row._replace(kind="rest", start=last.end, end=row.start, day=last.day)
        yield row


def _with_breaks_named(done: list[Activity], timetable: Timetable) -> list[Activity]:
    """Standing still is called a break only where no other pause would do, and then even at a closed door."""
    rows = list(done)
    for index, row in enumerate(done):
        if row.kind == "wait" and row.end - row.start >= timetable.break_length > 0:
            rows[index] = row._replace(kind="break")
    for index in reversed(range(len(rows))):
        row = rows[index]
        if row.kind == "break" and not _is_needed(rows, index, timetable):
            rows[index] = row._replace(kind="wait")
    return [part for row in rows for part in _at_its_length(row, timetable.break_length)]


def _at_its_length(row: Activity, length: float) -> list[Activity]:
    if row.kind != "break" or row.end - row.start <= length + TIME_TOLERANCE:
        return [row]
    return [row._replace(end=row.start + length), row._replace(kind="wait", start=row.start + length)]


def _is_needed(rows: list[Activity], index: int, timetable: Timetable) -> bool:
    """Whether the shift would break a rule if this pause took no time at all."""
    shift = [row for row in rows if row.day == rows[index].day]
    driven = worked = 0.0
    last_work = -inf
    for row in shift:
        if row is rows[index]:
            last_work += row.end - row.start
        elif row.kind not in ("wait", "break"):
            if row.start - last_work >= timetable.break_length - TIME_TOLERANCE:
                driven = worked = 0.0
            driven += (row.end - row.start) * (row.kind == "drive")
            worked, last_work = worked + row.end - row.start, row.end
        if max(driven - timetable.break_after_driving, worked - timetable.break_after_work) > TIME_TOLERANCE:
            return True
    return False
