"""Listing the places where a stop might go, each with a price that it can hardly be below.

Nodes are picked first, into `beside`. Those whose routes could take the stop give two places each. No branch
and no address depends on a price, so that the processor can work on several nodes at once.
"""

from typing import Any

import numpy as np

from solver.auto.edits import depot_of, spare_route
from solver.auto.places import tag_of, tagged
from solver.auto.rules.floors import BARRED, floor_by_type, floor_on
from solver.auto.rules.permits import may_mix
from solver.auto.state import OUT, Search
from solver.auto.travel import is_tabulated, leg_cost
from solver.jit import step
from solver.problem import TIME_TOLERANCE
from solver.records import NONE, Record, int64, uint64

MASK_BITS = 60


@step
def pick_neighbours(s: Search, stop: int, index: int, wanted: int) -> tuple[int, int]:
    """So many neighbours, from this one on. Also returns the next one's index."""
    count, near = 0, s.neighbours[stop]
    if s.terms.has_cuts or not s.terms.is_dense:
        while wanted and index < len(near):
            other, index = int64(near[index]), index + 1
            route = s.node[other].route
            s.beside[count] = other
            counts = (route != OUT) & may_mix(s.route[route].permits, s.stop[stop].permits)
            count, wanted = count + counts, wanted - (counts | s.terms.is_dense)
            while s.terms.has_cuts and s.stop[other].twin != NONE and s.node[s.stop[other].twin].route != OUT:
                other = int64(s.stop[other].twin)
                s.beside[count], count = other, count + 1
        return count, index
    count = min(wanted, len(near) - index)
    for position in range(count):
        s.beside[position] = near[uint64(index + position)]
    return count, index + count


@step
def pick_ends(s: Search, count: int) -> int:
    for route in s.touched[: s.status.touched]:
        s.beside[count] = depot_of(s, route)
        count += s.route[route].stops > 0
    return count


@step
def pick_route(s: Search, route: int, count: int) -> int:
    """Every other node, which leaves no place out."""
    node = depot_of(s, route)
    for _ in range(s.route[route].stops // 2 + 1):
        s.beside[count], count = node, count + 1
        node = s.node[s.node[node].next].next
    return count


@step
def pick_anywhere(s: Search, stop: int) -> int:
    count = 0
    for route in range(OUT + 1, len(s.route)):
        if s.route[route].stops and s.route[route].load + s.stop[stop].load <= s.terms.capacity:
            count = pick_route(s, route, count)
    return count


@step
def _lowest(mask: int) -> int:
    """The position of the lowest bit, read off a float's exponent."""
    return uint64((np.float64(mask & -mask).view(np.int64) >> 52) - 1023)


@step
def _screen(s: Search, stop: Record, nodes: np.ndarray, ceiling: float) -> int:
    """Note the floors of some nodes' routes. Returns a bit for each that is below the ceiling."""
    wanted = changing = 0
    for index in range(len(nodes)):
        floor, is_open, may_change = floor_on(s, s.node[nodes[index]].route, stop)
        s.floor[index] = floor
        wanted |= int64(is_open & (floor < ceiling) & (not may_change)) << index
        changing |= int64(may_change) << index
    last, floor = OUT + 0, 0.0
    while changing:
        index, changing = _lowest(changing), changing & changing - 1
        if s.node[nodes[index]].route != last:
            last = int64(s.node[nodes[index]].route)
            floor = floor_by_type(s, last, stop)
        s.floor[index] = floor
        wanted |= int64(floor < ceiling) << int64(index)
    return wanted


@step
def _lateness(s: Search, stop: Record, before: int, after: int, inward: float, outward: float) -> float:
    """By the windows. The two legs are given by their costs."""
    arrival = s.span[before].ready + inward * s.terms.least_time_per_cost
    onward = max(arrival, stop.opens) + stop.service + outward * s.terms.least_time_per_cost
    return max(max(arrival - stop.closes, onward - s.span[after].due) - TIME_TOLERANCE, 0.0)


@step
def _bound(s: Search, stop: Record, index: int, ends: tuple[int, int], legs: tuple[Any, Any, Any]) -> float:
    """Beyond the floor of the route `index`, between two nodes. The legs are in, out, and direct."""
    inward, outward, direct = legs
    route, detour, late = s.route[index], inward + outward - direct, 0.0
    if s.terms.has_windows:
        late = _lateness(s, stop, ends[0], ends[1], inward, outward)
    elif s.terms.has_durations and not s.status.is_patient:
        spare = max(s.vehicle[route.vehicle].max_duration - route.duration, 0.0) + TIME_TOLERANCE
        late = max(detour * s.terms.least_time_per_cost + stop.service - spare, 0.0)
    return detour * route.rate + late * s.price[index].late


@step
def _legs(s: Search, stop: int, node: Record, site: int) -> tuple[np.float32, ...]:
    """From a node's predecessor to the stop, on to the node, back to the stop, and on to its successor."""
    if is_tabulated(s):
        inward, outward = s.cost_to[stop], s.cost_from[stop]
        return inward[node.prev_site], outward[site], inward[site], outward[node.next_site]
    there, back = leg_cost(s, node.prev_site, stop), leg_cost(s, stop, site)
    return there, back, leg_cost(s, site, stop), leg_cost(s, stop, node.next_site)


@step
def _list_beside(s: Search, stop: int, other: int, floor: float, count: int) -> None:
    node, new = s.node[other], s.stop[stop]
    first, second, third, fourth = _legs(s, stop, node, min(other, s.status.stops))
    before = _bound(s, new, node.route, (node.prev, other), (first, second, node.leg_in))
    after = _bound(s, new, node.route, (other, node.next), (third, fourth, node.leg_out))
    one, two = uint64(count), uint64(count + 1)
    s.scratch[one], s.bound[one] = node.prev, floor + before
    s.scratch[two], s.bound[two] = other, floor + after


@step
def list_picked(s: Search, stop: int, picked: int, ceiling: float) -> int:
    """The places on both sides of the nodes in `beside`."""
    count, ceiling = 0, BARRED / 2 if s.status.is_patient else min(ceiling, BARRED / 2)
    for first in range(0, picked, MASK_BITS):
        nodes = s.beside[first : min(first + MASK_BITS, picked)]
        wanted = _screen(s, s.stop[stop], nodes, ceiling)
        while wanted:
            index, wanted = _lowest(wanted), wanted & wanted - 1
            _list_beside(s, stop, nodes[index], s.floor[index], count)
            count += 2
    return count


@step
def list_new_route(s: Search, stop: int, count: int) -> int:
    depot = s.status.stops
    s.scratch[count] = depot_of(s, spare_route(s))
    s.bound[count] = leg_cost(s, depot, stop) + leg_cost(s, stop, depot) + s.terms.fixed_cost
    return count + 1


@step
def least_listed(s: Search, count: int) -> int:
    least = np.inf
    for index in range(count):
        least = min(least, tagged(s.bound[index], index))
    return tag_of(least)
