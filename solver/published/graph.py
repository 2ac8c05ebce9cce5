"""A sparse graph on the nodes, whose edges say which moves are worth pricing."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.jit import kernel, step
from solver.legs import Ints


class Graph(NamedTuple):
    neighbours: NDArray[np.int32]
    """(nodes, nodes): a row's first `degree` entries count."""
    degree: Ints
    has_edge: NDArray[np.bool_]


def new_graph(nodes: int) -> Graph:
    square = (nodes, nodes)
    return Graph(np.zeros(square, np.int32), np.zeros(nodes, np.int64), np.zeros(square, np.bool_))


@kernel
def add_edges(graph: Graph, pairs: Ints) -> None:
    for index in range(len(pairs)):
        add_edge(graph, pairs[index, 0], pairs[index, 1])


@step
def add_edge(graph: Graph, one: int, other: int) -> None:
    for tail, head in ((one, other), (other, one)):
        if not graph.has_edge[tail, head]:
            graph.has_edge[tail, head] = True
            graph.neighbours[tail, graph.degree[tail]] = head
            graph.degree[tail] += 1
