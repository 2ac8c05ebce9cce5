"""What no route carries: it goes by carrier where it can, and else counts as shortfall."""

import numpy as np

from solver.auto.edits import enlist, note, touch, unlink
from solver.auto.rules.lots import amount, empty, units_left
from solver.auto.state import ACCEPTED, OUT, TRIAL, Search
from solver.jit import side_step, step
from solver.records import NONE, Record, int64
from solver.rng import below, uniform

MOST_RECALLED = 6


@step
def fee(goods: Record, load: float) -> float:
    """What the carrier asks, which may be infinite."""
    return max(goods.fee + goods.rate * load, goods.least_fee)


@step
def _count_load(s: Search, rank: int, load: float, sign: int) -> None:
    s.shortfall[TRIAL, rank] += sign * int(load)
    s.shortfall[TRIAL, -2] += sign * (load == 0)


@side_step
def _count_lots(s: Search, head: int, sign: int) -> None:
    goods, load, is_short = s.goods[head], 0.0, False
    for index in range(goods.lots):
        lot, units = s.lot[goods.first_lot + index], units_left(s, head, index)
        load, is_short = load + amount(lot.load, lot, units), is_short or units > 0
        if goods.fee == np.inf:
            _count_load(s, lot.rank, amount(lot.load, lot, units), sign * (units > 0))
    if is_short and goods.fee == np.inf:
        s.shortfall[TRIAL, -1] += sign
    elif is_short:
        s.status.shipping += sign * (fee(goods, load) + s.terms.stop_tie)


@step
def count_as_left_out(s: Search, head: int, sign: int) -> None:
    """A whole stop, or what is left of a node's lots."""
    stop = s.stop[head]
    if s.goods[head].lots:
        _count_lots(s, head, sign)
    elif s.goods[head].fee < np.inf:
        s.status.shipping += sign * (fee(s.goods[head], stop.load) + s.terms.stop_tie)
    else:
        _count_load(s, stop.rank, stop.load + stop.pickup, sign)
        s.shortfall[TRIAL, -1] += sign


@step
def is_short(s: Search, head: int) -> bool:
    """Whether the accepted plan leaves some of a node behind. The trial must not have released it."""
    if s.node[head].is_spared or s.goods[head].head != head:
        return False
    is_left = s.accepted_node[head].route == OUT
    for index in range(s.goods[head].lots):
        is_left |= units_left(s, head, index) > 0
    return is_left


@step
def _release(s: Search, head: int) -> None:
    """Take all of a node off its routes, and out of the count of what is left behind."""
    if s.goods[head].lots or s.accepted_node[head].route == OUT:
        count_as_left_out(s, head, -1)
    stop = head + 0
    while stop != NONE:
        if s.node[stop].route != OUT:
            touch(s, s.node[stop].route)
            unlink(s, stop)
        if s.goods[stop].lots:
            empty(s, stop)
        stop = int64(s.stop[stop].twin)
    s.seen[head] = s.status.tick


@side_step
def recall(s: Search, head: int, chooses_anew: bool) -> None:
    """Enlist a node, once in a tick, with all its parts, and perhaps with the rest of its alternative."""
    goods = s.goods[head]
    if s.seen[head] == s.status.tick:
        return
    enlist(s, head)
    if not (chooses_anew and goods.alternatives):
        _release(s, head)
        return
    for row in range(goods.first_alternative, goods.first_alternative + goods.alternatives):
        for member in s.alternatives[row]:
            if member != NONE and not s.node[member].is_spared:
                _release(s, member)
                note(s, member, member, member)
                s.node[member].is_spared = True


@step
def gather(s: Search, chooses_anew: bool) -> None:
    """Turn the removed stops into nodes to place. From here on, the tick marks those that are enlisted."""
    s.status.tick += 1
    count, s.status.removed = s.status.removed, 0
    for stop in s.removed[:count]:
        if s.terms.has_cuts or chooses_anew:
            recall(s, s.goods[stop].head, chooses_anew)
        else:
            s.seen[stop] = s.status.tick
            enlist(s, stop)


@step
def recall_left_out(s: Search, seed: int, chooses_anew: bool) -> None:
    """Enlist a few nodes that are left behind: from near the seed, or from anywhere."""
    is_complete = s.shortfall[ACCEPTED, -1] == 0
    is_local, stop = is_complete or uniform(s.rng) < 0.5, below(s.rng, s.status.stops)
    wanted = 1 + below(s.rng, MOST_RECALLED * (1 + s.terms.has_shipping))
    wanted = wanted if s.terms.has_shipping else min(wanted, s.shortfall[ACCEPTED, -1])
    for index in range(-1, s.neighbours.shape[1] if is_local else s.status.stops):
        if is_local:
            stop = seed if index < 0 else int64(s.neighbours[seed, index])
        else:
            stop = (stop + 1) % s.status.stops
        if s.seen[stop] != s.status.tick and is_short(s, stop):
            recall(s, stop, chooses_anew)
            wanted -= 1
            if wanted == 0:
                break
