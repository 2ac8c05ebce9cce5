"""A problem without its timetable, which is far quicker to search, and often has the same best routes."""

from dataclasses import replace
from math import inf

import numpy as np

from solver.auto.outline import outline_of
from solver.problem import Problem, Timetable, VehicleType


def relaxed(problem: Problem, timetable: Timetable) -> tuple[Problem, list[int]]:
    """Also gives each new type's old one: where days differ, a type becomes one for each day."""
    outline = outline_of(problem)
    works = timetable.shifts[..., 0] < inf
    allowed = np.ones((problem.size, len(works)), bool) if problem.allowed is None else problem.allowed
    loose = replace(problem, timetable=None, windows=outline.windows)
    if len(np.unique(outline.days[1:])) == 1 and not problem.choices:
        days = works & (outline.days[1] >> np.arange(works.shape[1]) & 1 > 0)
        fleet = [
            _counted(kind, timetable.max_trips, own.sum())
            for kind, own in zip(outline.fleet, days, strict=True)
        ]
        return replace(loose, fleet=tuple(fleet)), list(range(len(fleet)))
    kinds, days = np.nonzero(works) if works.any() else np.zeros((2, 1), int)
    fleet = [_counted(outline.fleet[kind], timetable.max_trips, 1) for kind in kinds]
    allowed = allowed[:, kinds] & (outline.days[:, None] >> days & 1 > 0)
    return replace(loose, fleet=tuple(fleet), allowed=allowed), kinds.tolist()


def _counted(kind: VehicleType, trips: float, days: int) -> VehicleType:
    """With its count of routes in place of that of its trucks."""
    if kind.count == 0 or days == 0:
        return replace(kind, count=0)
    return replace(kind, count=None if kind.count is None or trips == inf else int(kind.count * trips * days))
