"""What a layout's nodes deliver and collect, in the solver's terms."""

import numpy as np

from solver.legs import Ints
from solver.problem import Cuts, Lot
from tasks.routing.fleet import Fleet
from tasks.routing.layout import Node
from tasks.routing.units import Scale
from tasks.routing.visits import Visit

_TRACE = 1e-11
"""Of a truck: what weightless goods weigh where the solver must see which way they go."""


class Goods:
    """A node that cannot be cut has a lot for each direction, and any other a lot for each part."""

    def __init__(self, nodes: list[Node], fleet: Fleet) -> None:
        self._nodes, self._fleet = nodes, fleet
        capacities = [truck.row.capacity for truck in fleet.trucks]
        self._trace = _TRACE * max(capacities) if fleet.settings.plan.returns == "last" else 0.0
        pieces = [self._pieces(node) for node in nodes]
        flat = [piece for some in pieces for piece in some]
        self.weight = Scale([(self._load(goods), units) for goods, units in flat], capacities)
        volumes = [truck.volume for truck in fleet.trucks]
        self.space = Scale([(_volume(goods), units) for goods, units in flat], volumes)
        deciding = [
            goods for node, some in zip(nodes, pieces, strict=True) if node.units for goods, _ in some
        ]
        levels = sorted({visit.priority for visit in [*(node.visit for node in nodes), *deciding]})
        self._rank = {level: rank for rank, level in enumerate(levels if fleet.is_limited else [])}
        self._lots = [tuple(self._lot(*piece) for piece in some) for some in pieces]

    def amounts(self, measure: str, *, is_pickup: bool = False) -> Ints:
        """By node, the `load` or the `volume`."""
        sums = (
            sum(getattr(lot, measure) for lot in lots if lot.is_pickup == is_pickup) for lots in self._lots
        )
        return np.array([0, *sums], np.int64)

    def priority(self) -> Ints | None:
        if len(self._rank) < 2:
            return None
        return np.array([0, *(self._rank[node.visit.priority] for node in self._nodes)], np.int64)

    def cuts(self) -> Cuts | None:
        cut = [number for number, node in enumerate(self._nodes, 1) if node.units]
        if not cut:
            return None
        rules = self._fleet.settings.plan
        return Cuts(
            lots={number: self._lots[number - 1] for number in cut},
            most_parts={number: self._nodes[number - 1].most_parts for number in cut},
            is_free=rules.split == "any",
            least_load=self.weight.at_least(rules.min_split_load or 0),
            service_per_load=self._fleet.unit_min * self.weight.unit,
        )

    @staticmethod
    def _pieces(node: Node) -> list[tuple[Visit, int]]:
        visit = node.visit
        if node.units:
            return list(zip(visit.each_part(), node.units, strict=True))
        if visit.deliveries and visit.returns:
            return [(visit.holding(visit.deliveries), 1), (visit.holding(visit.returns), 1)]
        return [(visit, 1)]

    def _lot(self, goods: Visit, units: int) -> Lot:
        load, volume = self.weight.whole(self._load(goods)), self.space.whole(_volume(goods))
        return Lot(units, load, volume, self._rank.get(goods.priority, 0), bool(goods.returns))

    def _load(self, goods: Visit) -> float:
        return goods.handled or self._trace


def _volume(goods: Visit) -> float:
    return (goods.volume or 0) + (goods.pickup_volume or 0)
