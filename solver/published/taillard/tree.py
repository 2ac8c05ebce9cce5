"""The partition of an arborescence, which needs no coordinates."""

from math import inf

import numpy as np

from solver.legs import Floats, Ints
from solver.published.model import Model


def arborescence(model: Model, depot_pull: float) -> Ints:
    """Each stop's parent on the way to the depot. An arc weighs more the less it points there.

    The paper takes that angle from coordinates. The law of cosines gives the same from the matrix.
    """
    length = (model.cost + model.cost.T) / 2
    length[0, 1:] = length[1:, 0] = length[0, 1:] - model.fixed_cost / 2
    home = length[:, :1]
    product = 2 * length * home
    cosine = np.divide(length**2 + home**2 - home.T**2, product, out=np.ones_like(length), where=product > 0)
    return minimum_arborescence(length * (1 + depot_pull * (1 - cosine.clip(-1, 1))))


def minimum_arborescence(weights: Floats) -> Ints:
    """Chu, Liu and Edmonds: the parents, rooted at node 0, whose `weights[child, parent]` sum least."""
    nodes = len(weights)
    groups = _Groups(weights)
    for node in range(1, nodes):
        path = [groups.top[node]]
        while path[-1] not in groups.rooted:
            onward = groups.choose_arc(path[-1])
            if onward in path:
                cycle = path.index(onward)
                path[cycle:] = [groups.merge(path[cycle:])]
            else:
                path.append(onward)
        groups.rooted.update(path)
    return groups.parents()


class _Groups:
    """Nodes, and after them each cycle of groups that has been contracted into one."""

    def __init__(self, weights: Floats) -> None:
        self.top = np.arange(len(weights))
        """The outermost group of each node."""
        self.exits = {node: (row, np.full(len(row), node, np.int32)) for node, row in enumerate(weights)}
        """For an outermost group, its least weight to each node, and the member that has it."""
        self.arc: dict[int, tuple[int, int]] = {}
        self.inside: dict[int, int] = {}
        self.rooted = {0}
        self.count = len(weights)

    def choose_arc(self, group: int) -> int:
        """Take the group's lightest way out, and return the group that it leads to."""
        weights, children = self.exits[group]
        weights = np.where(self.top == group, inf, weights)
        parent = int(weights.argmin())
        self.arc[group] = (children[parent], parent)
        self.exits[group] = (weights - weights[parent], children)
        return self.top[parent]

    def merge(self, cycle: list[int]) -> int:
        group, self.count = self.count, self.count + 1
        weights, children = map(np.array, zip(*(self.exits.pop(member) for member in cycle), strict=True))
        lightest = (weights.argmin(axis=0), np.arange(len(self.top)))
        self.exits[group] = (weights[lightest], children[lightest])
        self.top[np.isin(self.top, cycle)] = group
        self.inside.update(dict.fromkeys(cycle, group))
        return group

    def parents(self) -> Ints:
        """From the outside in: a group's arc replaces those of the inner groups that it leaves from."""
        parents, replaced = np.zeros_like(self.top), set()
        for group in sorted(self.arc, reverse=True):
            if group not in replaced:
                inner, parent = self.arc[group]
                parents[inner] = parent
                while inner != group:
                    replaced.add(inner)
                    inner = self.inside[inner]
        return parents


def cut_arborescence(parents: Ints, load: Ints, most: int) -> Ints:
    """The root of each node's branch, after the fewest cuts that leave no branch above `most` load."""
    children: list[list[int]] = [[] for _ in parents]
    for node in range(1, len(parents)):
        children[parents[node]].append(node)
    top_down = [0]
    for node in top_down:
        top_down += children[node]

    below, is_cut = load.tolist(), np.zeros(len(parents), bool)
    for node in reversed(top_down):
        below[node] += sum(below[child] for child in children[node])
        for child in sorted(children[node], key=lambda child: -below[child]):
            if below[node] > most:
                is_cut[child] = True
                below[node] -= below[child]

    branch_of = np.zeros_like(parents)
    for node in top_down[1:]:
        branch_of[node] = node if is_cut[node] else branch_of[parents[node]]
    return branch_of
