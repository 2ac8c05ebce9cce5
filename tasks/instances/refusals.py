"""Instances that plainly have no solution are refused before the search, with the cause."""

import numpy as np

from solver.legs import Floats, Ints
from solver.problem import TIME_TOLERANCE, Problem
from tasks.instances.document import Document


def refuse_small_fleet(document: Document, problem: Problem, max_trips: float) -> None:
    counts = [kind.count for kind in problem.fleet if kind.count is not None]
    if max_trips > 1 or len(counts) < len(problem.fleet):
        return
    due = _due(problem)
    total = max(sum(loads[due].tolist()) for loads in (problem.load, problem.pickup) if loads is not None)
    if total <= sum(count * kind.capacity for count, kind in zip(counts, problem.fleet, strict=True)):
        return
    if len(counts) > 1:
        raise document.fault(f"the demands are more than all {sum(counts)} vehicles hold.")
    needed = -(-total // problem.fleet[0].capacity)
    raise document.fault(f"the demands need at least {needed} vehicles, but the limit is {counts[0]}.")


def refuse_banned_stops(document: Document, problem: Problem, numbers: Ints) -> None:
    if problem.allowed is None:
        return
    due = _due(problem)
    load = problem.load if problem.pickup is None else np.maximum(problem.load, problem.pickup)
    fits = problem.allowed & (load[:, None] <= [kind.capacity for kind in problem.fleet])
    barred = due[~fits[due].any(axis=1)]
    if len(barred):
        raise document.fault(f"no vehicle that is large enough may visit node {numbers[barred[0]] + 1}.")


def refuse_slow_stops(document: Document, problem: Problem, numbers: Ints, release: Floats) -> None:
    truck, due = max(problem.fleet, key=lambda kind: kind.max_duration), _due(problem)
    depot = np.zeros_like(due)
    out, rest = problem.legs.duration(depot, due), problem.service[due] + problem.legs.duration(due, depot)
    if (out + rest > truck.max_duration + TIME_TOLERANCE).any():
        keyword = "VEHICLES_MAX_DURATION" if document.has("VEHICLES_MAX_DURATION") else "DISTANCE"
        raise document.fault(
            f"a trip to node {numbers[due[np.argmax(out + rest)]] + 1} alone takes {max(out + rest):g}, "
            f"but {keyword} is {truck.max_duration:g}."
        )
    if problem.windows is not None:
        opens, closes = problem.windows[due].T
        start = np.maximum(np.maximum(truck.opens, release[due]) + out, opens)
        late = due[start > np.minimum(closes, truck.closes - rest) + TIME_TOLERANCE]
        if len(late):
            raise document.fault(
                f"no trip can keep the time windows of both node {numbers[late[0]] + 1} and the depot."
            )


def _due(problem: Problem) -> Ints:
    """The customers that have no prize, and so must be visited."""
    nodes = np.arange(1, problem.size)
    return nodes if problem.shipping is None else nodes[np.isinf(problem.shipping[1:, 0])]
