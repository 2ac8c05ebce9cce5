"""Longitude and latitude as vectors, and on a plane in metres."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from solver.legs import Floats

EARTH_RADIUS_KM = 6371.0088
_DIAMETER_M = 2000 * EARTH_RADIUS_KM
_NEAREST_TO_ANTIPODE = 1e-4  # the centre's antipode would project to infinity


def unit_vectors(lon_lat: Floats) -> Floats:
    """(points, 3): from the centre of the Earth towards each point."""
    lon, lat = np.radians(lon_lat).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


@dataclass(frozen=True, eq=False)
class Plane:
    """A stereographic projection.

    It maps circles to circles, so Voronoi neighbours on the plane are those on the globe, and neither the
    antimeridian nor a pole is a special case.
    """

    axes: Floats
    """(3, 3): east, north and up at the centre."""

    @classmethod
    def around(cls, lon_lat: Floats) -> Self:
        x, y, z = unit_vectors(lon_lat).sum(axis=0)
        lon, lat = np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))
        east = -np.sin(lon), np.cos(lon), 0
        north = -np.sin(lat) * np.cos(lon), -np.sin(lat) * np.sin(lon), np.cos(lat)
        up = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
        return cls(np.array([east, north, up]))

    def project(self, lon_lat: Floats) -> Floats:
        """(points, 2): metres east and north of the centre."""
        # Not a matrix product, whose rounding may depend on the row and so part two sites on one spot.
        turned = (unit_vectors(lon_lat)[:, None, :] * self.axes).sum(axis=2)
        return _DIAMETER_M * turned[:, :2] / np.maximum(1 + turned[:, 2:], _NEAREST_TO_ANTIPODE)

    def unproject(self, points: Floats) -> Floats:
        """(points, 2): longitude and latitude."""
        flat = points / _DIAMETER_M
        x, y, z = (np.column_stack([2 * flat, 1 - (flat**2).sum(axis=1)]) @ self.axes).T
        return np.degrees(np.column_stack([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]))
