"""An instance's demands, pickups and capacities, as whole numbers."""

from typing import NamedTuple

import numpy as np

from solver.legs import Floats, Ints
from tasks.instances.document import Document

_MAX_LOAD = 10**13


class Loads(NamedTuple):
    demands: Ints
    pickups: Ints | None
    capacities: Ints
    """Of each vehicle, or the one capacity of all."""


def read_loads(document: Document, numbers: Ints) -> Loads:
    """All are multiplied by the least power of ten that makes them whole."""
    capacities = document.per_vehicle("CAPACITY")
    if not capacities.all():
        raise document.fault("CAPACITY should be above 0.")
    demands = _read_amounts(document, "demand", numbers, capacities.max())
    pickups = np.zeros_like(demands)
    if document.has("BACKHAUL"):
        pickups = _read_amounts(document, "backhaul", numbers, capacities.max())
    whole = _whole(np.concatenate([demands, pickups, capacities]))
    load, pickup, capacity = np.split(whole, [len(numbers), 2 * len(numbers)])
    return Loads(load, pickup if pickup.any() else None, capacity)


def _read_amounts(document: Document, noun: str, numbers: Ints, capacity: float) -> Floats:
    amounts = document.per_node(f"{noun.upper()}_SECTION", 1)[numbers, 0]
    if amounts[0]:
        raise document.fault(f"the depot, node {numbers[0] + 1}, has a {noun} of {amounts[0]:g} and not 0.")
    if amounts.max() > capacity:
        node, most = numbers[amounts.argmax()] + 1, amounts.max()
        raise document.fault(f"node {node} has a {noun} of {most:.15g}, but CAPACITY is {capacity:.15g}.")
    return amounts


def _whole(amounts: Floats) -> Ints:
    scale = 1.0
    while not np.array_equal(np.rint(amounts * scale) / scale, amounts):
        if amounts.max() * scale * 10 > _MAX_LOAD:
            return np.ceil(amounts * scale).astype(np.int64)
        scale *= 10
    return np.rint(amounts * scale).astype(np.int64)
