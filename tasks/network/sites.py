"""The places of one network."""

from dataclasses import dataclass

import numpy as np

from solver.legs import Floats


@dataclass(frozen=True, eq=False)
class Sites:
    """Node 0 is the depot, and the dealers follow, sorted by id. `lat` and `lon` have an entry per node."""

    depot_id: str
    dealer_ids: tuple[str, ...]
    lat: Floats
    lon: Floats

    def __len__(self) -> int:
        return 1 + len(self.dealer_ids)

    @property
    def ids(self) -> tuple[str, ...]:
        """Each node's id. The depot may share its id with a dealer."""
        return (self.depot_id, *self.dealer_ids)

    def label(self, node: int) -> str:
        """How a message names the node."""
        return f"dealer {self.dealer_ids[node - 1]}" if node else f"depot {self.depot_id}"

    @property
    def lon_lat(self) -> Floats:
        """(nodes, 2), in the order that geometries and OSRM want."""
        return np.column_stack([self.lon, self.lat]).astype(np.float64)
