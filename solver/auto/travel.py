"""Legs, as kernels read them."""

import numpy as np
from numpy.typing import NDArray

from solver.auto.state import Record, Records, Search, Travel
from solver.jit import kernel, side_step, step

MATRIX, PLANE, ROUNDED, SPHERE = range(4)
METRICS = {"plane": PLANE, "rounded": ROUNDED, "sphere": SPHERE}


@side_step
def _measure(points: np.ndarray, terms: Record, tail: int, head: int) -> float:
    square = 0.0
    for axis in range(points.shape[1]):
        square += (points[tail, axis] - points[head, axis]) ** 2
    line = np.sqrt(square)
    if terms.metric == ROUNDED:
        line = np.floor(line + 0.5)
    elif terms.metric == SPHERE:
        line = 2 * np.arcsin(min(line / 2, 1.0))
    return line * terms.scale


@step
def _leg(travel: Travel, terms: Record, tail: int, head: int) -> tuple[float, float]:
    if terms.metric == MATRIX:
        return travel.distances[tail, head], travel.durations[tail, head]
    distance = _measure(travel.points, terms, tail, head)
    return distance, distance * terms.pace


@step
def leg(s: Search, tail: int, head: int) -> tuple[float, float]:
    """The exact distance and duration between two sites."""
    return _leg(s.travel, s.terms, s.stop[tail].origin, s.stop[head].origin)


@side_step
def _work_out_cost(travel: Travel, terms: Record, tail: Record, head: Record) -> np.float32:
    distance, duration = _leg(travel, terms, tail.origin, head.origin)
    cost = distance * terms.distance_cost + duration * terms.duration_cost
    return np.float32(cost if tail.origin != head.origin else -terms.fixed_cost)


@step
def is_tabulated(s: Search) -> bool:
    return len(s.cost_from) > 0


@step
def leg_cost(s: Search, tail: int, head: int) -> np.float32:
    if is_tabulated(s):
        return s.cost_from[tail, head]
    return _work_out_cost(s.travel, s.terms, s.stop[tail], s.stop[head])


@kernel
def tabulate_costs(travel: Travel, terms: Record, stop: Records, table: NDArray[np.float32]) -> None:
    for tail in range(len(table)):
        for head in range(len(table) if terms.metric == MATRIX else tail + 1):
            table[tail, head] = _work_out_cost(travel, terms, stop[tail], stop[head])
            if terms.metric != MATRIX:
                table[head, tail] = table[tail, head]
