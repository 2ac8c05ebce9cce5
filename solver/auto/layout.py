"""Routes into a search's arrays, and out of them."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain
from math import inf

import numpy as np

from solver.auto import kernels
from solver.auto.rules.trucks import ALONE
from solver.auto.state import OUT, Search
from solver.legs import Floats, Ints
from solver.problem import Choice, Problem, Route
from solver.records import NONE


def chosen(problem: Problem, choice: Choice, routed: set[int]) -> tuple[int, ...]:
    """The alternative that the routes follow most, and of those the one whose rest is cheapest to ship."""

    def rank(nodes: tuple[int, ...]) -> tuple[float, ...]:
        rest = [node for node in nodes if node not in routed]
        fees = sum(problem.fee(node, problem.load[node]) for node in rest)
        return len(rest) - len(nodes), fees if rest else -inf, len(rest)

    return min(choice, key=rank)


def spared_nodes(problem: Problem, routes: Sequence[Route]) -> set[int]:
    """Those of the alternatives that the routes do not follow."""
    routed = {stop for route in routes for stop in route.stops} if problem.choices else set()
    return {
        node
        for choice in problem.choices
        for node in set(chain(*choice)) - set(chosen(problem, choice, routed))
    }


def lay_out(s: Search, problem: Problem, number: Ints, routes: Sequence[Route], kept: int) -> None:
    """Into a cleared search. `number` gives each node's first stop."""
    sizes = np.array([len(route.stops) for route in routes], np.int64)
    stops = number[np.fromiter(chain.from_iterable(route.stops for route in routes), np.int64)]
    if s.terms.has_cuts:
        _share_out(s, stops, routes)
    spared = number[sorted(spared_nodes(problem, routes))]
    s.node["is_spared"][spared] = s.accepted_node["is_spared"][spared] = True
    s.route["is_kept"][OUT + 1 : OUT + 1 + kept] = True
    s.stop["home"][stops[: sizes[:kept].sum()]] = OUT + 1 + np.repeat(np.arange(kept), sizes[:kept])
    kernels.lay_routes(s, stops, sizes, _berths(routes))


def _share_out(s: Search, stops: Ints, routes: Sequence[Route]) -> None:
    """Give each part a stop of its own, in place of its node's first, and its units."""
    parts = [(len(route.stops), units) for route in routes for _, units in route.parts()]
    twins, goods = s.stop["twin"].tolist(), s.goods[["lots", "first_lot", "first_share"]].tolist()
    places = defaultdict(list)
    for place, head in enumerate(stops.tolist()):
        if goods[head][0]:
            places[head].append(place)
    for head, own in places.items():
        own.sort(key=lambda place: (parts[place][0], -sum(parts[place][1])))
        stop, (lots, first_lot, _) = head, goods[head]
        for place in own:
            first = goods[stop][2]
            s.share[:, first : first + lots] = parts[place][1] or s.lot["units"][first_lot : first_lot + lots]
            s.node["is_full"][stop] = not s.terms.cuts_freely and place != own[-1]
            stops[place], stop = stop, twins[stop]


def _berths(routes: Sequence[Route]) -> Ints:
    """For each route that has a vehicle: itself, the vehicle and its berth, each truck's in their turn."""
    rows = []
    last: dict[int | None, int] = {}
    for index, route in sorted(enumerate(routes, OUT + 1), key=lambda pair: pair[1].turn):
        if route.vehicle != NONE:
            is_shared = route.truck is not None and route.truck in last
            rows.append((index, route.vehicle, 2 * last[route.truck] + 1 if is_shared else ALONE))
            last[route.truck] = index
    return np.array(rows, np.int64).reshape(-1, 3)


def read_out(s: Search, plan: np.ndarray, share: Floats) -> list[Route]:
    """`plan` is as `Search.best`. Routes come in the order of their depot nodes, so kept ones first."""
    size, following = len(plan), plan[:, 0]
    is_first = following != NONE
    is_first[following[is_first & (following < size)]] = False
    after, names = following.tolist(), s.stop["origin"].tolist()
    kept = np.flatnonzero(s.route["is_kept"]).tolist()
    found: dict[int, tuple[int, int, list[int]]] = {
        index: (int(s.route[index].vehicle), int(s.route[index].later), []) for index in kept
    }
    for first in np.flatnonzero(is_first).tolist():
        node, stops = first, []
        while node < size:
            stops.append(node)
            node = after[node]
        found[node - size] = (max(int(plan[first, 1]), 0), int(plan[first, 2]), stops)
    turns = _turns({index: later for index, (_, later, _) in found.items()}) if s.terms.has_timetable else {}
    return [
        Route(
            vehicle,
            tuple(names[stop] for stop in stops),
            *turns.get(index, (None, 0)),
            _units(s, share, stops),
        )
        for index, (vehicle, _, stops) in sorted(found.items())
    ]


def _turns(later: dict[int, int]) -> dict[int, tuple[int | None, int]]:
    """Each route's truck and turn."""
    turns: dict[int, tuple[int | None, int]] = {}
    for truck, route in enumerate(sorted(later.keys() - later.values())):
        turn = 0
        while route != OUT:
            turns[route] = truck, turn
            route, turn = later[route], turn + 1
    return turns


def _units(s: Search, share: Floats, stops: list[int]) -> tuple[tuple[int, ...], ...]:
    if not s.terms.has_cuts:
        return ()
    spans = zip(s.goods["first_share"][stops].tolist(), s.goods["lots"][stops].tolist(), strict=True)
    return tuple(tuple(map(int, share[first : first + lots])) for first, lots in spans)
