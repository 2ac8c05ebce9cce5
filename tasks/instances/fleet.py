"""An instance's vehicles. Those that a file lists one by one are grouped into types."""

from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.legs import Ints
from solver.problem import VehicleType
from tasks.instances.document import Document

_ALLOWED = "VEHICLES_ALLOWED_CLIENTS_SECTION"


class Fleet(NamedTuple):
    types: tuple[VehicleType, ...]
    """Smallest first."""
    allowed: NDArray[np.bool_] | None
    vehicles: tuple[tuple[int, ...], ...]
    """As in `Instance`."""


def read_fleet(document: Document, capacities: Ints, numbers: Ints, limit: int | None) -> Fleet:
    """`limit` overrides the file's VEHICLES."""
    groups = _group_vehicles(document, capacities)
    allowed = None
    if _ALLOWED in document.sections:
        allowed = np.column_stack([np.isin(numbers, clients) for _, clients in groups])
        allowed[0] = True
    if len(groups) == 1:
        if limit is None and "VEHICLES" in document.values:
            limit = document.count("VEHICLES")
        return Fleet(tuple(replace(kind, count=limit) for kind, _ in groups), allowed, ())
    if limit is not None:
        raise document.fault("its vehicles differ, so their number cannot be set. Leave out --vehicles.")
    types = tuple(
        replace(kind, count=len(own) if len(own) < len(numbers) - 1 else None)  # one for each is no limit
        for (kind, _), own in groups.items()
    )
    return Fleet(types, allowed, tuple(map(tuple, groups.values())))


def _group_vehicles(
    document: Document, capacities: Ints
) -> dict[tuple[VehicleType, tuple[int, ...]], list[int]]:
    """The vehicles that are alike, by their type and the customers that they may visit."""
    durations = np.minimum(
        document.per_vehicle("VEHICLES_MAX_DURATION", inf), document.number("DISTANCE", 0) or inf
    )
    clients = document.lists_per_vehicle(_ALLOWED) if _ALLOWED in document.sections else [()]
    columns = np.broadcast_arrays(
        capacities,
        durations,
        document.per_vehicle("VEHICLES_FIXED_COST", 0),
        document.per_vehicle("VEHICLES_UNIT_DISTANCE_COST", 1),
        np.arange(len(clients)),
    )
    groups: dict[tuple[VehicleType, tuple[int, ...]], list[int]] = {}
    rows = zip(*(column.tolist() for column in columns), strict=True)
    for vehicle, (capacity, duration, fixed, rate, line) in enumerate(rows):
        kind = VehicleType(capacity, max_duration=duration, fixed_cost=fixed, distance_cost=rate)
        groups.setdefault((kind, clients[line]), []).append(vehicle)
    return dict(sorted(groups.items(), key=lambda group: group[0][0].capacity))
