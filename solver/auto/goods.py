"""A problem's lots, choices, releases and carrier's prices, as arrays."""

from typing import NamedTuple

import numpy as np

from solver.auto import state
from solver.legs import Ints
from solver.problem import Choice, Lot, Problem
from solver.records import NONE, Records


class Goods(NamedTuple):
    of_node: Records
    lot: Records
    parts: Ints
    """How many stops each node may have."""
    rank: Ints
    """For each node, that of its most urgent lot."""
    ranks: int
    alternatives: Ints
    """Rows of nodes, padded with NONE."""


def goods_of(problem: Problem) -> Goods:
    goods, parts = np.zeros(problem.size, state.GOODS), np.ones(problem.size, np.int64)
    goods["fee"] = np.inf
    if problem.shipping is not None:
        is_offered = np.isfinite(problem.shipping).all(axis=1)
        for name, column in zip(("fee", "rate", "least_fee"), problem.shipping.T, strict=True):
            goods[name][is_offered] = column[is_offered]
    if problem.timetable and problem.timetable.release is not None:
        goods["release"] = problem.timetable.release
    priority = np.zeros(problem.size, np.int64) if problem.priority is None else problem.priority.copy()
    lots: list[Lot] = []
    for node, own in sorted(problem.cuts.lots.items()) if problem.cuts else ():
        goods["lots"][node], goods["first_lot"][node] = len(own), len(lots)
        goods["bare_service"][node] = max(problem.service_of(node, (0,) * len(own)), 0)
        parts[node] = problem.cuts.most_parts[node] if problem.cuts else 1
        priority[node] = max(lot.priority for lot in own)
        lots += own
    levels = np.unique([*-priority[1:], *(-lot.priority for lot in lots)])
    rows = [(*lot[:3], np.searchsorted(levels, -lot.priority), lot.is_pickup, False) for lot in lots]
    rank = np.r_[0, np.searchsorted(levels, -priority[1:])]
    return Goods(
        goods, np.array(rows, state.LOT), parts, rank, len(levels), _alternatives(problem.choices, goods)
    )


def _alternatives(choices: tuple[Choice, ...], goods: Records) -> Ints:
    rows: list[tuple[int, ...]] = []
    for choice in choices:
        members = sorted({node for alternative in choice for node in alternative})
        goods["first_alternative"][members], goods["alternatives"][members] = len(rows), len(choice)
        rows += choice
    width = max(map(len, rows), default=0)
    return np.array([[*row, *[NONE] * (width - len(row))] for row in rows], np.int64).reshape(
        len(rows), width
    )
