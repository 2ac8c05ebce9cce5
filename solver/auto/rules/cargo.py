"""What is on board along a route that also collects. Any two stretches join in constant time."""

from typing import NamedTuple

from solver.jit import step
from solver.records import Record


class Cargo(NamedTuple):
    load: float
    pickup: float
    peak: float
    """The most on board, if the stretch were a whole route."""
    volume: float
    pickup_volume: float
    volume_peak: float
    faults: float
    """Legs that break the order of deliveries and pickups."""


@step
def cargo_of(stop: Record) -> Cargo:
    volume_peak = max(stop.volume, stop.pickup_volume)
    return Cargo(
        stop.load, stop.pickup, max(stop.load, stop.pickup), stop.volume, stop.pickup_volume, volume_peak, 0.0
    )


@step
def stack(first: Cargo, fault: float, second: Cargo) -> Cargo:
    return Cargo(
        first.load + second.load,
        first.pickup + second.pickup,
        max(first.peak + second.load, first.pickup + second.peak),
        first.volume + second.volume,
        first.pickup_volume + second.pickup_volume,
        max(first.volume_peak + second.volume, first.pickup_volume + second.volume_peak),
        first.faults + fault + second.faults,
    )


@step
def fault_between(terms: Record, tail: Record, head: Record) -> float:
    """1 if the one stop may not be followed by the other."""
    collects = head.pickup + head.pickup_volume > 0
    delivers = head.origin > 0 and (head.load + head.volume > 0 or not collects)
    if tail.origin == 0:
        return 1.0 if terms.delivery_first and collects and not delivers else 0.0
    return 1.0 if terms.pickups_last and delivers and tail.pickup + tail.pickup_volume > 0 else 0.0
