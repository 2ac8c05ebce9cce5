"""Legs, as kernels read them."""

import numpy as np

from solver.auto.state import Record, Search, Travel
from solver.jit import kernel, side_step, step

MATRIX, PLANE, ROUNDED, SPHERE = range(4)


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


@step
def _work_out_cost(s: Search, tail: int, head: int) -> np.float32:
    distance, duration = leg(s, tail, head)
    return np.float32((distance * s.terms.distance_cost + duration * s.terms.duration_cost) * (tail != head))


@step
def cost_from(s: Search, site: int, other: int) -> np.float32:
    return s.cost_from[site, other] if len(s.cost_from) else _work_out_cost(s, site, other)


@step
def cost_to(s: Search, site: int, other: int) -> np.float32:
    return s.cost_to[site, other] if len(s.cost_from) else _work_out_cost(s, other, site)


@kernel
def tabulate_costs(s: Search) -> None:
    for site in range(len(s.cost_from)):
        for other in range(site + 1):
            s.cost_from[site, other] = s.cost_to[other, site] = _work_out_cost(s, site, other)
            if s.terms.metric == MATRIX:
                s.cost_from[other, site] = s.cost_to[site, other] = _work_out_cost(s, other, site)
