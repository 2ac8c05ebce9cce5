"""Setting up the arrays of one search."""

from math import inf

import numpy as np
from numpy.typing import NDArray

from solver.auto import state, travel
from solver.auto.model import Model
from solver.auto.rules.bounds import MASK_BITS
from solver.auto.rules.permits import ANY
from solver.auto.state import MOST_TABULATED, OUT, OUT_LOAD, Search
from solver.handle import pinned
from solver.legs import Ints
from solver.padding import all_apart
from solver.records import NONE, Records
from solver.rng import Rng
from solver.timetable.clock import new_clock

MOST_EDITS_PER_STOP = 8
"""In one trial a stop may be crossed over, evicted, emptied, spared, chosen, and placed again."""
TRUCK_SAMPLES = 4


def new_search(model: Model, nodes: Ints, kept: int, rng: Rng) -> Search:
    """Room to search over some of the problem's nodes, numbered in the order given. `clear` it first."""
    heads = np.r_[np.arange(len(nodes)), np.repeat(np.arange(len(nodes)), model.goods.parts[nodes] - 1)]
    size, sites = len(heads), np.append(nodes[heads], 0)
    routes = size + kept + 2
    count = size + routes
    listed = 2 * count + 2 * model.neighbours.shape[1] * int(model.goods.parts.max()) + 4
    table = np.empty((size + 1, size + 1) if size <= MOST_TABULATED else (0, 0), np.float32)
    stop, goods = _stops_and_goods(model, sites, heads)
    travel.tabulate_costs(model.travel, model.terms, stop, table)
    is_symmetric = model.terms.metric != travel.MATRIX or np.array_equal(table, table.T)
    number = np.full(model.problem.size + 1, NONE)
    number[nodes] = np.arange(len(nodes))
    search = Search(
        terms=model.terms.copy(),
        travel=model.travel,
        stop=stop,
        goods=goods,
        lot=model.goods.lot.copy(),
        alternatives=number[model.goods.alternatives].astype(np.int32),
        vehicle=model.vehicle.copy(),
        allowed=model.allowed[sites],
        neighbours=_neighbours_among(model.neighbours, nodes, number)[heads],
        cost_from=table,
        cost_to=table if is_symmetric else table.T.copy(),
        status=np.zeros(1, state.STATUS)[0],
        rng=rng,
        node=np.zeros(count, state.NODE),
        route=np.zeros(routes, state.ROUTE),
        price=np.ones(routes, state.PRICE),
        accepted_node=np.zeros(count, state.NODE),
        accepted_route=np.zeros(routes, state.ROUTE),
        best=np.zeros((size, 3), np.int32),
        shortfall=np.zeros((3, model.goods.ranks + 2), np.int64),
        share=np.zeros((3, int(goods["lots"].sum()))),
        stretch=np.full((count * model.terms.has_rules, 2), np.array((0, 0, 0, 0, inf, ANY), state.STRETCH)),
        cargo=np.zeros((count * model.terms.has_pickups, 2, 7)),
        span=np.full(count * model.terms.has_windows, np.array((0, inf), state.SPAN)),
        clock=new_clock(model.problem, 3 * size + 6),
        removed=np.zeros(size, np.uint32),
        edited=np.zeros(3 * MOST_EDITS_PER_STOP * size, np.uint32),
        touched=np.zeros(routes + 1, np.uint32),
        scratch=np.zeros(listed, np.uint32),
        bound=np.zeros(listed),
        beside=np.zeros(listed // 2, np.uint32),
        floor=np.zeros(MASK_BITS),
        bid=np.zeros((count + len(model.vehicle)) * model.terms.has_cuts, state.BID),
        keys=np.zeros(size, np.int64),
        seen=np.zeros(count, np.int64),
        route_seen=np.zeros(routes, np.int64),
    )
    search.status.truck_samples = TRUCK_SAMPLES
    return pinned(all_apart(search))


def _stops_and_goods(model: Model, sites: Ints, heads: Ints) -> tuple[Records, Records]:
    stop, goods = model.stop[sites], model.goods.of_node[sites]
    goods["head"], goods["first_share"] = (
        np.append(heads, len(heads)),
        np.cumsum(goods["lots"]) - goods["lots"],
    )
    order = np.argsort(heads, kind="stable")
    is_twin = heads[order[1:]] == heads[order[:-1]]
    stop["twin"][order[:-1][is_twin]] = order[1:][is_twin]
    return stop, goods


def _neighbours_among(lists: Ints, nodes: Ints, number: Ints) -> NDArray[np.uint32]:
    among = number[lists[nodes]]
    if len(nodes) < len(lists) - 1:
        among = np.take_along_axis(among, np.argsort(among == NONE, axis=1, kind="stable"), axis=1)
    return np.where(among == NONE, np.arange(len(nodes))[:, None], among).astype(np.uint32)


def clear(s: Search, idle: Ints) -> None:
    """Take every stop off its route, with `idle` vehicles of each type, and forget the best plan."""
    size, status = len(s.best), s.status
    s.node[:] = s.route[:] = 0
    s.node["next"] = s.node["prev"] = np.arange(len(s.node))
    s.node["next_site"] = s.node["prev_site"] = size
    s.node["leg_out"] = s.node["leg_in"] = -s.terms.fixed_cost
    s.node["route"][size:] = np.arange(len(s.route))
    s.node["knows_head"][size:] = s.node["knows_tail"][size:] = True
    s.route["vehicle"], s.route["permits"], s.route["load"][OUT] = NONE, ANY, OUT_LOAD
    s.route["capacity"], s.route["rate"], s.route["permit"] = s.terms.capacity, 1, ANY
    s.accepted_node[:], s.accepted_route[:] = s.node, s.route
    s.vehicle["idle"], s.stop["home"], s.best[:] = idle, NONE, NONE
    s.shortfall[:] = s.share[:] = 0
    s.shortfall[state.BEST] = np.iinfo(np.int64).max
    status.stops, status.spare, status.best_cost = size, OUT + 1, inf
    status.cost = status.routes = status.routed = status.overloaded = status.delayed = 0
