"""Legs, as kernels read them."""

import numpy as np
from numpy.typing import NDArray

from solver.auto.state import Search, Travel
from solver.jit import kernel, side_step, step
from solver.records import Record, Records

MATRIX, PLANE, ROUNDED, TENTHS, SPHERE = range(5)
METRICS = {"plane": PLANE, "rounded": ROUNDED, "tenths": TENTHS, "sphere": SPHERE}


@step
def leg_between(travel: Travel, terms: Record, tail: Record, head: Record) -> tuple[float, float]:
    """The exact distance and duration from one stop to another."""
    if terms.metric == MATRIX:
        return travel.distances[tail.origin, head.origin], travel.durations[tail.origin, head.origin]
    line = np.sqrt((tail.x - head.x) ** 2 + (tail.y - head.y) ** 2 + (tail.z - head.z) ** 2)
    if terms.metric == ROUNDED:
        line = np.floor(line + 0.5)
    elif terms.metric == TENTHS:
        line = np.floor(10 * line) / 10
    elif terms.metric == SPHERE:
        line = 2 * np.arcsin(min(line / 2, 1.0))
    return line * terms.scale, line * terms.scale * terms.pace


@step
def leg(s: Search, tail: int, head: int) -> tuple[float, float]:
    return leg_between(s.travel, s.terms, s.stop[tail], s.stop[head])


@side_step
def _work_out_cost(travel: Travel, terms: Record, tail: Record, head: Record) -> np.float32:
    distance, duration = leg_between(travel, terms, tail, head)
    cost = distance * terms.distance_cost + duration * terms.duration_cost
    return np.float32(cost if tail.origin or head.origin else -terms.fixed_cost)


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
