"""The arrays on which one truck's week is timed."""

from dataclasses import fields
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.legs import Floats
from solver.problem import Problem, Timetable
from solver.records import Record, Records, record

MOST_DAYS = 7
EVERY_DAY = 2**MOST_DAYS - 1
LONGEST_DAY = 1e12
"""Stands for an endless one, since day 0 times infinity is no number."""
WIDTH = 8
"""The most ways of having got somewhere that are followed further."""

LEAVE, STOP, HOME = range(3)
RELOAD, DRIVE, WAIT, SERVICE, BREAK = range(5)

_LIMITS = [field.name for field in fields(Timetable) if field.type in (float, int)]
_PRICES = ["max_duration", "duration_cost", "night_cost", "shift_cost", "truck_cost"]

RULES = record(
    **dict.fromkeys(_LIMITS + _PRICES, "f8"),
    opens=f"({MOST_DAYS},)f8",
    closes=f"({MOST_DAYS},)f8",
    days="i8",
    week="f8",  # No truck of the type can work for longer.
)
CALL = record(
    kind="i8",  # LEAVE, STOP or HOME.
    node="i8",
    drive="f8",  # To get there.
    service="f8",
    release="f8",  # This and the next are of the whole route, and kept on its LEAVE.
    days="i8",  # A bit for each day on which it might leave.
    driving_left="f8",  # From the start of the drive to the end of the route.
    work_left="f8",
    week_left="f8",  # The work up to the end of the truck's last route.
)
LABEL = record(
    # The shift so far is a rigid block, placed as early as it can be.
    day="i8",
    start="f8",
    now="f8",
    closes="f8",
    slack="f8",  # How much later the whole block could be.
    route_slack="f8",  # How much later its last route could be, if that is not its first.
    driven="f8",  # This and the next are since the last break.
    worked="f8",
    shift_driven="f8",
    trips="i4",
    shifts="i4",
    week_worked="f8",  # All the driving and service of the week, and the reloading so far.
    duration="f8",  # This and the next two are of the current route.
    nights="i4",
    is_hindered="?",  # A later day might suit it better.
    cost="f8",
    cost_before="f8",  # When the current route had not begun.
    burden="f8",  # Decides between equal costs: nights, then time spent standing, then breaks.
    trail="i8",
)
LOG_ROW = record(activity="i8", call="i8", day="i8", start="f8", end="f8")
MARKS = record(rows="i8", shift_row="i8", route_row="i8", call="i8", trail="i8", best="i8")


class Log(NamedTuple):
    """Where activities are written down. The search has no rows, and so writes nothing."""

    rows: Records
    marks: Record


class Clock(NamedTuple):
    rules: Records
    """For each vehicle type."""
    hours: Floats
    call: Records
    """The itinerary that is being timed."""
    label: Records
    """Four sets of `WIDTH` labels, and two single ones."""
    trail: NDArray[np.int64]
    """For each label that was kept, its parent's entry and the choice that made it. Empty in the search."""
    log: Log


def new_clock(problem: Problem, calls: int, *, is_logged: bool = False) -> Clock:
    """With room for so many calls. A problem with no timetable gets one that must not be used."""
    timetable = problem.timetable
    hours = np.empty((0, 0, 0, 2)) if timetable is None else timetable.hours
    branches = 8 * WIDTH * MOST_DAYS * max(hours.shape[2], 1)
    return Clock(
        rules=np.zeros(0, RULES) if timetable is None else _rules(problem, timetable),
        hours=np.require(hours, np.float64, ["C", "W"]),
        call=np.zeros(0 if timetable is None else calls, CALL),
        label=np.zeros(4 * WIDTH + 2, LABEL),
        trail=np.empty((calls * branches if is_logged else 0, 2), np.int64),
        log=Log(np.zeros(0, LOG_ROW), np.zeros(1, MARKS)[0]),
    )


def _rules(problem: Problem, timetable: Timetable) -> Records:
    rules, days = np.zeros(len(problem.fleet), RULES), timetable.shifts.shape[1]
    for name in _LIMITS:
        rules[name] = getattr(timetable, name)
    for name in _PRICES:
        rules[name] = [getattr(vehicle, name) for vehicle in problem.fleet]
    opens, closes = timetable.shifts[..., 0], timetable.shifts[..., 1]
    rules["day_length"], rules["days"] = min(timetable.day_length, LONGEST_DAY), days
    rules["opens"][:, :days], rules["closes"][:, :days] = opens, closes
    length = np.subtract(closes, opens, where=opens < np.inf, out=np.zeros(opens.shape))
    week = np.clip(length, 0, timetable.max_shift).sum(axis=1)
    rules["week"] = np.minimum(week, timetable.max_work)
    return rules
