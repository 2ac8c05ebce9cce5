"""Taking a plan apart around one stop: strings out of nearby routes, whose ends may then be crossed."""

from solver.auto.crossing import cross, split
from solver.auto.edits import enlist, is_stop, touch, unlink
from solver.auto.state import OUT, Search
from solver.jit import step
from solver.records import NONE, int64
from solver.rng import below, uniform

LONGEST_STRING = 8.0
"""With the mean removed, this sets how many strings there are.

There are at least two, since stops hardly change routes without a trade.
"""
SPARE_RATE = 0.7
"""How often some stops in the middle of a string are spared."""
MOST_SPARED = 50
SPLIT_RATE = 0.02
"""Under rules, how often a ruined route becomes two."""


@step
def _remove_string(s: Search, stop: int, longest: float) -> int:
    """Remove a string of stops around one. Returns the node before the gap."""
    size = s.route[s.node[stop].route].stops
    length = 1 + int(uniform(s.rng) * min(size, longest))
    spared, spare_at = 0, length
    if 1 < length < size and uniform(s.rng) < SPARE_RATE:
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
    done = 0
    for index in range(-1, s.neighbours.shape[1]):
        stop = seed if index < 0 else int64(s.neighbours[seed, index])
        stop = _some_part(s, stop) if s.terms.has_cuts else stop
        route = s.node[stop].route
        if route != OUT and not s.route[route].is_touched:
            touch(s, route)
            s.beside[done] = _remove_string(s, stop, longest)
            done += 1
            if done >= strings:
                break
    if s.terms.has_rules and done and uniform(s.rng) < SPLIT_RATE:
        split(s, s.beside[0])
    elif done > 1 and uniform(s.rng) < s.terms.cross_rate:
        cross(s, s.beside[0], s.beside[1])
