"""The partition into sectors and rings, by the centres of gravity of the tours."""

from math import ceil, pi, sqrt

import numpy as np

from solver.legs import Floats, Ints
from solver.parameters import Taillard
from solver.published.model import Model, truckloads
from solver.published.plan import Routes

REGION_STOPS = 50
"""About what the paper's regions hold."""
REGION_VEHICLES = 3
"""With fewer, a region has too few moves."""
SECTORS_PER_RING = 4


def polar_shape(model: Model, parameters: Taillard) -> tuple[int, int]:
    """How many sectors and rings."""
    regions = min(round((len(model.load) - 1) / REGION_STOPS), ceil(truckloads(model)) // REGION_VEHICLES)
    if parameters.sectors:
        return parameters.sectors, parameters.rings or max(1, regions // parameters.sectors)
    rings = parameters.rings or max(1, round(sqrt(regions / SECTORS_PER_RING)))
    return max(1, regions // rings), rings


def polar_regions(
    offsets: Floats, routes: Routes, shape: tuple[int, int], random: np.random.Generator
) -> list[Routes]:
    """Regions with about as many tours each. `offsets` are the nodes' positions from the depot."""
    sectors, rings = shape
    x, y = np.array([offsets[list(route)].mean(axis=0) for route in routes]).T
    is_tour = np.array([len(route) > 1 for route in routes])
    angle, radius = np.arctan2(y, x), np.hypot(x, y)
    angle = (angle - random.choice(angle[is_tour] if is_tour.any() else angle)) % (2 * pi)
    return [
        [routes[index] for index in sector[ring]]
        for sector in _divide(angle, is_tour, sectors, period=2 * pi)
        for ring in _divide(radius[sector], is_tour[sector], rings, period=np.inf)
    ]


def _divide(keys: Floats, is_tour: np.ndarray, parts: int, period: float) -> list[Ints]:
    """Share out the tours in order of key; an undelivered stop goes with the tour nearest in key.

    Before there are tours, the stops themselves are shared out.
    """
    leaders = np.flatnonzero(is_tour) if is_tour.any() else np.arange(len(keys))
    leaders = leaders[np.argsort(keys[leaders], kind="stable")]
    part = np.full(len(keys), -1)
    part[leaders] = np.arange(len(leaders)) * parts // len(leaders)
    apart = np.abs(keys[part < 0, None] - keys[leaders])
    part[part < 0] = part[leaders[np.minimum(apart, period - apart).argmin(axis=1)]]
    return [np.flatnonzero(part == number) for number in np.unique(part)]
