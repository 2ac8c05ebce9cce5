"""An instance's time windows. With reloads or release times they become a timetable of one endless day."""

from dataclasses import replace
from math import inf

import numpy as np

from solver.legs import Floats, Ints
from solver.problem import Problem, Timetable
from tasks.instances.document import Document

_RELOADS = "VEHICLES_RELOAD_DEPOT_SECTION"


def read_service(document: Document, numbers: Ints) -> Floats:
    if "SERVICE_TIME_SECTION" in document.sections:
        service = document.per_node("SERVICE_TIME_SECTION", 1)[numbers, 0]
    else:
        service = np.full(len(numbers), document.number("SERVICE_TIME", 0.0))
    service[0] = 0
    return service


def with_windows(document: Document, problem: Problem, numbers: Ints) -> Problem:
    """The depot's window is the vehicles' hours."""
    if "TIME_WINDOW_SECTION" not in document.sections:
        return problem
    windows = document.per_node("TIME_WINDOW_SECTION", 2)[numbers]
    backward = numbers[windows[:, 0] > windows[:, 1]]
    if len(backward):
        raise document.fault(f"the time window of node {backward[0] + 1} closes before it opens.")
    opens, closes = windows[0].tolist()
    windows[0] = 0, inf
    fleet = tuple(replace(kind, opens=opens, closes=closes) for kind in problem.fleet)
    return replace(problem, windows=windows, fleet=fleet)


def read_release(document: Document, numbers: Ints) -> Floats:
    if not document.has("RELEASE_TIME"):
        return np.zeros(len(numbers))
    return np.append(0.0, document.per_node("RELEASE_TIME_SECTION", 1)[numbers[1:], 0])


def read_max_trips(document: Document, numbers: Ints) -> float:
    depots = set(document.lists_per_vehicle(_RELOADS)) if _RELOADS in document.sections else {()}
    if depots == {()}:
        return 1
    if depots != {(numbers[0],)}:
        raise document.fault(f"{_RELOADS} is supported only if every vehicle reloads at the one depot.")
    return np.floor(document.number("VEHICLES_MAX_RELOADS", inf)) + 1


def with_timetable(document: Document, problem: Problem, release: Floats, max_trips: float) -> Problem:
    """A vehicle's duration and fixed cost are for all of its trips, so they become its shift's."""
    if max_trips == 1 and not release.any():
        return problem
    first = problem.fleet[0]
    if any(kind.max_duration != first.max_duration for kind in problem.fleet):
        raise document.fault("VEHICLES_MAX_DURATION_SECTION is not supported with reloads or release times.")
    hours = np.tile([0.0, inf], (problem.size, 1)) if problem.windows is None else problem.windows.copy()
    hours[0] = first.opens, first.closes
    timetable = Timetable(
        hours=hours.reshape(-1, 1, 1, 2),
        shifts=np.tile(hours[0], (len(problem.fleet), 1, 1)),
        day_length=inf,
        release=release if release.any() else None,
        max_trips=max_trips,
        max_shift=first.max_duration,
    )
    fleet = tuple(
        replace(kind, opens=0.0, closes=inf, max_duration=inf, fixed_cost=0.0, truck_cost=kind.fixed_cost)
        for kind in problem.fleet
    )
    return replace(problem, windows=None, fleet=fleet, timetable=timetable)
