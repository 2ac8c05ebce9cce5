"""Taking a plan apart around one stop: strings out of nearby routes, whose ends may then be crossed."""

from solver.auto.edits import depot_of, enlist, is_stop, link, touch, unlink
from solver.auto.rules.permits import may_mix
from solver.auto.state import OUT, Search
from solver.jit import side_step, step
from solver.records import NONE, int64
from solver.rng import below, uniform

LONGEST_STRING = 8.0
"""With the mean removed, this sets how many strings there are.

There are at least two, since stops hardly change routes without a trade.
"""
SPLIT_RATE = 0.7
"""How often some stops in the middle of a string are spared."""
MOST_SPARED = 50


@step
def _remove_string(s: Search, stop: int, longest: float) -> int:
    """Remove a string of stops around one. Returns the node before the gap."""
    size = s.route[s.node[stop].route].stops
    length = 1 + int(uniform(s.rng) * min(size, longest))
    spared, spare_at = 0, length
    if 1 < length < size and uniform(s.rng) < SPLIT_RATE:
        spared, spare_at = 1 + below(s.rng, min(size - length, MOST_SPARED)), 1 + below(s.rng, length - 1)
    offset = below(s.rng, length)
    for _ in range(offset + spared * (offset >= spare_at)):
        if not is_stop(s, s.node[stop].prev):
            break
        stop = s.node[stop].prev
    gap = s.node[stop].prev
    for index in range(length + spared):
        following = s.node[stop].next
        if not spare_at <= index < spare_at + spared:
            gap = s.node[stop].prev if offset >= spare_at else gap
            unlink(s, stop)
            enlist(s, stop)
        if not is_stop(s, following):
            break
        stop = following
    return gap


@step
def _load_up_to(s: Search, node: int) -> float:
    load = 0.0
    while is_stop(s, node):
        load += s.stop[node].load
        node = s.node[node].prev
    return load


@step
def _cut(s: Search, node: int, forward: bool, count: int) -> int:
    """Unlink from `node` to one end of its route, adding to the `count` stops in the scratch list."""
    while is_stop(s, node):
        s.scratch[count] = node
        node = s.node[node].next if forward else s.node[node].prev
        unlink(s, s.scratch[count])
        count += 1
    return count


@side_step
def _cross(s: Search, gap: int, other_gap: int) -> None:
    """Trade what follows one gap for what follows, or else precedes, the other, if the loads allow."""
    route, other = s.node[gap].route, s.node[other_gap].route
    forward = uniform(s.rng) < 0.5 or s.terms.has_windows or s.terms.pickups_last
    given = s.route[route].load - _load_up_to(s, gap)
    taken = s.route[other].load - _load_up_to(s, other_gap) if forward else _load_up_to(s, other_gap)
    heavier = max(s.route[route].load + taken - given, s.route[other].load + given - taken)
    is_barred = s.terms.has_rules and (
        s.route[route].is_kept
        or s.route[other].is_kept
        or not may_mix(s.route[route].permits, s.route[other].permits)
    )
    if heavier > s.terms.capacity or is_barred:
        return
    middle = _cut(s, s.node[gap].next, True, 0)
    end = _cut(s, s.node[other_gap].next if forward else other_gap, forward, middle)
    for index in range(end):
        if index >= middle:
            place = s.node[depot_of(s, route)].prev
        else:
            place = s.node[depot_of(s, other)].prev if forward else depot_of(s, other)
        link(s, s.scratch[index], place)


@step
def _some_part(s: Search, stop: int) -> int:
    while s.stop[stop].twin != NONE and s.node[s.stop[stop].twin].route != OUT and uniform(s.rng) < 0.5:
        stop = int64(s.stop[stop].twin)
    return stop


@step
def ruin(s: Search, seed: int) -> None:
    """Remove a string from each of a few routes that pass near `seed`."""
    longest = min(LONGEST_STRING, s.status.routed / max(s.status.routes, 1))
    mean_strings = 2 * s.terms.mean_removed / (1 + longest)
    strings = 2 + int(uniform(s.rng) * (2 * mean_strings - 3))
    gap = other_gap = done = 0
    for index in range(-1, s.neighbours.shape[1]):
        stop = seed if index < 0 else int64(s.neighbours[seed, index])
        stop = _some_part(s, stop) if s.terms.has_cuts else stop
        route = s.node[stop].route
        if route != OUT and not s.route[route].is_touched:
            touch(s, route)
            cut = _remove_string(s, stop, longest)
            done += 1
            gap = cut if done == 1 else gap
            other_gap = cut if done == 2 else other_gap
            if done >= strings:
                break
    if done > 1 and uniform(s.rng) < s.terms.cross_rate:
        _cross(s, gap, other_gap)
