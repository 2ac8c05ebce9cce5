"""A depot's network: built from a source, or read back from its tables."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import pyarrow as pa

from solver.legs import Floats, Ints, Legs, as_matrices
from tasks.common.sphere import Plane
from tasks.network import storage
from tasks.network.sites import Sites
from tasks.network.source import Source, Survey
from tasks.network.voronoi import voronoi_pairs
from tasks.network.ways import quickest_ways

MAX_MATRIX_DEALERS = 2000
"""Above this, legs that can be computed on demand are not written out: here they are 4 million rows."""


@dataclass(frozen=True, eq=False)
class Network:
    network_id: str
    sites: Sites
    legs: Legs
    """In km and minutes."""
    points: Floats
    """(nodes, 2): metres on a plane."""
    voronoi: Ints
    """(pairs, 2): nodes whose cells touch, each pair once, the lower node first."""
    unreachable: dict[int, str]
    """By node, why a dealer cannot be served."""

    def tables(self) -> dict[str, pa.Table]:
        """The `NETWORK_TABLES`."""
        return {
            "distances": storage.distances_table(self.sites, self.legs, self.voronoi),
            "neighbours": storage.neighbours_table(self.sites, self.voronoi),
            "cells": storage.cells_table(self.sites, self.unreachable),
        }

    @classmethod
    def from_tables(
        cls, sites: Sites, network_id: str, tables: Mapping[str, pa.Table], source: Source
    ) -> Self:
        """The very network that wrote the tables. `source` supplies the legs that a large one leaves out."""
        legs = storage.read_legs(sites, tables["distances"]) or source.survey(sites).legs
        voronoi = storage.read_voronoi(sites, tables["neighbours"])
        unreachable = storage.read_unreachable(sites, tables["cells"])
        if unreachable:  # Release 1.0.0 stored every dealer that lacks a direct leg.
            round_trip = np.add(*quickest_ways(legs))
            unreachable = {node: why for node, why in unreachable.items() if np.isinf(round_trip[node])}
        return cls(network_id, sites, legs, _project(sites), voronoi, unreachable)


def build_network(sites: Sites, source: Source) -> Network:
    survey = source.survey(sites)
    legs = as_matrices(survey.legs) if len(sites.dealer_ids) <= MAX_MATRIX_DEALERS else survey.legs
    points = _project(sites)
    unreachable = find_unreachable(sites, survey)
    return Network(source.network_id(sites), sites, legs, points, voronoi_pairs(points), unreachable)


def _project(sites: Sites) -> Floats:
    lon_lat = sites.lon_lat
    return Plane.around(lon_lat).project(lon_lat)


def find_unreachable(sites: Sites, survey: Survey) -> dict[int, str]:
    """For each dealer with no way from or to the depot, even past other dealers, a sentence that says why."""
    faults = survey.faults
    no_way_out, no_way_back = np.isinf(quickest_ways(survey.legs))

    def explain(node: int) -> str:
        tail, head = map(sites.label, (0, node) if no_way_out[node] else (node, 0))
        return faults.get(0) or faults.get(node) or f"No way is known from {tail} to {head}."

    return {node: explain(node) for node in np.flatnonzero(no_way_out | no_way_back).tolist()}
