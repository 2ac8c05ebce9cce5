"""Each stop's candidate list: its nearest stops, and those whose Voronoi cells touch its own."""

import numpy as np

from solver.legs import Floats, Ints, Legs, PointLegs
from solver.problem import Problem
from solver.records import Records
from solver.timetable.clock import EVERY_DAY

NEAREST = 64
CANDIDATES = 32
"""The first so many of a list are where a stop is offered a place. Rules and ruins may need the rest."""
MOST_VORONOI = 4
"""The last candidates are Voronoi neighbours that are not among the others."""
TREE_SIZE = 1500
"""From this many nodes, a k-d tree repays the time that importing it takes."""
MOST_COMPARED = 6000
"""Up to this many nodes, stops that no day or no vehicle type has in common are listed last."""
FAR = 1e12
WAIT_WEIGHT = 0.2
LATE_WEIGHT = 1.0
BLOCK = 256


def candidate_lists(problem: Problem, stop: Records) -> Ints:
    """A row for each node, near to far, padded with the node itself. No row holds the depot but its own."""
    nearest = _nearest(problem.legs, stop)
    lists = np.vstack([np.zeros_like(nearest[:1]), nearest])
    if problem.voronoi is None or problem.size <= CANDIDATES + 2:
        return lists
    near, far = np.hsplit(lists, [CANDIDATES - MOST_VORONOI])
    return np.hstack([near, _other_voronoi(problem.voronoi, near), far])


def _nearest(legs: Legs, stop: Records) -> Ints:
    size, permits = len(stop), stop["permits"]
    is_choosy = len(np.unique(permits[1:])) > 1 and size <= MOST_COMPARED
    has_windows = np.isfinite(stop["closes"]).any() and size <= MOST_COMPARED
    stops, count = np.arange(1, size), min(NEAREST, size - 2)
    if isinstance(legs, PointLegs) and size >= TREE_SIZE and not (is_choosy or has_windows):
        from scipy.spatial import KDTree

        return KDTree(legs.points[1:]).query(legs.points[1:], count + 1)[1][:, 1:] + 1
    blocks = []
    for first in range(0, len(stops), BLOCK):
        rows = stops[first : first + BLOCK, None]
        apart = legs.distance(rows, stops)
        if not isinstance(legs, PointLegs):
            apart = np.minimum(apart, legs.distance(stops, rows))
        if has_windows:
            apart = apart + _clash(legs, stop, rows, stops)
        if is_choosy:
            both = permits[rows] & permits[stops]
            apart = apart + FAR * ((both & EVERY_DAY == 0) | (both <= EVERY_DAY))
        apart = np.minimum(apart, 2 * FAR)
        apart[rows == stops] = np.inf
        near = np.sort(np.argpartition(apart, count, axis=1)[:, :count])
        order = np.argsort(np.take_along_axis(apart, near, axis=1), axis=1, kind="stable")
        blocks.append(np.take_along_axis(near, order, axis=1) + 1)
    return np.vstack(blocks)


def _clash(legs: Legs, stop: Records, rows: Ints, stops: Ints) -> Floats:
    """How badly two stops' windows suit each other in the better order, as a distance."""
    drive = np.minimum(legs.duration(rows, stops), FAR)
    opens, closes, service = (np.ascontiguousarray(stop[name]) for name in ("opens", "closes", "service"))

    def in_order(first: Ints, second: Ints) -> Floats:
        wait = np.maximum((opens[second] - drive) - (closes + service)[first], 0)
        return WAIT_WEIGHT * wait + LATE_WEIGHT * np.maximum(
            (opens + service)[first] + drive - closes[second], 0
        )

    exists = drive < FAR
    speed = legs.distance(rows, stops).sum(where=exists) / (drive.sum(where=exists) or 1)
    return speed * np.minimum(in_order(rows, stops), in_order(stops, rows))


def _other_voronoi(pairs: Ints, lists: Ints) -> Ints:
    pairs = pairs[pairs.min(axis=1) > 0]
    tails, heads = np.vstack([pairs, pairs[:, ::-1]]).T
    is_new = np.ones(len(tails), dtype=bool)
    for column in lists.T:
        is_new &= column[tails] != heads
    order = np.lexsort((heads[is_new], tails[is_new]))
    tails, heads = tails[is_new][order], heads[is_new][order]
    columns = np.arange(len(tails)) - np.searchsorted(tails, tails)
    fits = columns < MOST_VORONOI
    others = np.repeat(np.arange(len(lists))[:, None], MOST_VORONOI, axis=1)
    others[tails[fits], columns[fits]] = heads[fits]
    return others
