"""The sparse graph: short arcs and those of good plans, widened for a while when the search is stuck."""

from typing import NamedTuple

import numpy as np

from solver.jit import side_step
from solver.legs import Ints
from solver.parameters import Granular
from solver.published.graph import Graph, add_edge, new_graph
from solver.published.memory import Memory, Record, forget_routes
from solver.published.model import Model, per_stop
from solver.published.plan import Plan, mean_arc, restore


class Sparse(NamedTuple):
    graph: Graph
    """Between stops. The arcs at the depot count too, without being listed."""
    threshold: float
    wide_threshold: float
    rebuild_period: int
    diversify_after: int
    diversify_for: int
    schedule: Record
    """The iterations at which the graph is next rebuilt, and at which diversifying last ended or will."""


def new_sparse(model: Model, plan: Plan, parameters: Granular) -> Sparse:
    return Sparse(
        new_graph(len(model.load)),
        parameters.sparsification * mean_arc(model, plan),
        parameters.wide_sparsification * mean_arc(model, plan),
        per_stop(model, parameters.rebuild_period_per_stop),
        per_stop(model, parameters.diversify_after_per_stop),
        per_stop(model, parameters.diversify_for_per_stop),
        np.zeros(1, [("rebuild_at", "i8"), ("wide_until", "i8")])[0],
    )


@side_step
def keep_schedule(model: Model, plan: Plan, memory: Memory, sparse: Sparse) -> None:
    """Rebuild the graph when that is due. A stalled search goes back to its best plan, on the wide graph."""
    now, schedule = memory.status["iteration"], sparse.schedule
    if now - max(memory.status["improved_at"], schedule["wide_until"]) >= sparse.diversify_after:
        restore(model, plan, memory.best)
        _rebuild(model, plan, memory, sparse.graph, sparse.wide_threshold)
        schedule["rebuild_at"] = schedule["wide_until"] = now + sparse.diversify_for
    elif now >= schedule["rebuild_at"]:
        _rebuild(model, plan, memory, sparse.graph, sparse.threshold)
        schedule["rebuild_at"] = now + sparse.rebuild_period


@side_step
def add_path(graph: Graph, nodes: Ints) -> None:
    for index in range(1, len(nodes)):
        if nodes[index - 1] and nodes[index]:
            add_edge(graph, nodes[index - 1], nodes[index])


@side_step
def _rebuild(model: Model, plan: Plan, memory: Memory, graph: Graph, threshold: float) -> None:
    nodes = len(model.load)
    for tail in range(nodes):
        graph.degree[tail] = 0
        for head in range(nodes):
            graph.has_edge[tail, head] = False
    for tail in range(1, nodes):
        for head in range(1, nodes):
            if head != tail and model.cost[tail, head] <= threshold:
                add_edge(graph, tail, head)
    add_path(graph, memory.best)
    for route in range(len(plan.size)):
        add_path(graph, plan.tours[route, : plan.size[route] + 1])
    forget_routes(memory)
