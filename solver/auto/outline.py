"""A timetable in outline: limits that every legal route keeps, and that segments can price."""

from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from solver.legs import Floats, Ints
from solver.problem import Problem, Timetable, VehicleType
from solver.timetable.clock import EVERY_DAY


class Outline(NamedTuple):
    fleet: tuple[VehicleType, ...]
    windows: Floats | None
    """From each node's first opening on any day to its last closing."""
    days: Ints
    """For each node, a bit for each day on which its route might leave."""


def outline_of(problem: Problem) -> Outline:
    timetable, days = problem.timetable, np.full(problem.size, EVERY_DAY)
    if timetable is None:
        return Outline(problem.fleet, problem.windows, days)
    fleet = tuple(_vehicle(*pair, timetable) for pair in zip(problem.fleet, timetable.shifts, strict=True))
    if timetable.max_nights:
        return Outline(fleet, None, days)
    opens, closes = timetable.hours[..., 0], timetable.hours[..., 1]
    is_open = (opens < inf) & (timetable.shifts[..., 0] < inf).any(axis=0)[:, None]
    days[1:] = is_open[1:].any(axis=2) @ (1 << np.arange(is_open.shape[1]))
    first = np.where(is_open, opens, inf).min(axis=(1, 2), initial=inf)
    last = np.where(is_open, closes, -inf).max(axis=(1, 2), initial=-inf)
    fleet = tuple(
        replace(
            kind,
            opens=max(kind.opens, first[0] if first[0] < inf else 0),
            closes=min(kind.closes, max(last[0], 0)),
        )
        for kind in fleet
    )
    # What binds at most at the turn of the day is not worth a window.
    first[(first <= min(kind.opens for kind in fleet)) | (first == inf)] = 0
    last[(last >= timetable.day_length - 1) | (last == -inf)] = inf
    first[0], last[0] = 0, inf
    return Outline(fleet, np.column_stack([first, last]) if first.any() or last.min() < inf else None, days)


def _vehicle(kind: VehicleType, shifts: Floats, timetable: Timetable) -> VehicleType:
    worked = shifts[shifts[:, 0] < inf]
    if not len(worked):
        return replace(kind, count=0, opens=0.0, closes=inf)
    opens, closes = float(worked[:, 0].min()), float(worked[:, 1].max())
    shift_count = min(timetable.max_nights + 1, len(worked))
    longest = min(kind.max_duration, shift_count * min(timetable.max_shift, closes - opens))
    if timetable.max_nights:
        return replace(kind, max_duration=longest, opens=0.0, closes=inf)
    return replace(kind, max_duration=longest, opens=opens, closes=closes)
