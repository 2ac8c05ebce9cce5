"""The goods of a node that may be cut: how they are shared among its stops, and what is left of them."""

import numpy as np

from solver.auto.edits import note
from solver.auto.state import TRIAL, Search
from solver.jit import side_step, step
from solver.records import NONE, Record, int64


@step
def amount(whole: float, lot: Record, units: float) -> float:
    """The load or the volume of some units, as `Lot` defines it."""
    return np.floor(whole * (units / lot.units) + 0.01)


@step
def units_left(s: Search, head: int, index: int) -> float:
    """Of one lot, what none of the node's stops has."""
    units, stop = s.lot[s.goods[head].first_lot + index].units, head + 0
    while stop != NONE:
        units -= s.share[TRIAL, s.goods[stop].first_share + index]
        stop = int64(s.stop[stop].twin)
    return units


@step
def size_of(s: Search, stop: int) -> float:
    """One measure of what a stop holds, which is positive if it holds anything."""
    held = s.stop[stop]
    return (
        held.load + held.pickup + (held.volume + held.pickup_volume) * s.terms.load_per_volume * 1e-3 + 1e-9
    )


@side_step
def weigh(stop: Record, goods: Record, lots: np.ndarray, share: np.ndarray, service_per_load: float) -> None:
    """Set a stop's amounts and service by its shares. It must be off its route."""
    stop.load = stop.volume = stop.pickup = stop.pickup_volume = 0.0
    for index in range(goods.lots):
        lot, units = lots[goods.first_lot + index], share[TRIAL, goods.first_share + index]
        load, volume = amount(lot.load, lot, units), amount(lot.volume, lot, units)
        if lot.is_pickup:
            stop.pickup, stop.pickup_volume = stop.pickup + load, stop.pickup_volume + volume
        else:
            stop.load, stop.volume = stop.load + load, stop.volume + volume
    stop.service = goods.bare_service + service_per_load * (stop.load + stop.pickup)


@step
def reweigh(s: Search, stop: int) -> None:
    weigh(s.stop[stop], s.goods[stop], s.lot, s.share, s.terms.service_per_load)


@step
def copy_shares(s: Search, stop: int, source: int, target: int) -> None:
    first = s.goods[stop].first_share
    for index in range(first, first + s.goods[stop].lots):
        s.share[target, index] = s.share[source, index]


@step
def unload(s: Search, stop: int) -> None:
    goods = s.goods[stop]
    for index in range(goods.first_share, goods.first_share + goods.lots):
        s.share[TRIAL, index] = 0.0


@step
def empty(s: Search, stop: int) -> None:
    """Unload a stop that is off its route, in a way that a rejection undoes."""
    unload(s, stop)
    note(s, stop, stop, stop)
    s.node[stop].is_full = False


@step
def _units_within(room: float, whole: float, lot: Record) -> float:
    return np.floor((room + 0.5) / whole * lot.units) if whole else np.inf


@side_step
def load_up(s: Search, stop: int, room: tuple[float, float, float, float], most: float) -> bool:
    """Give a stop as much of what is left as fits, lot by lot. Returns whether it got anything.

    The room is for load, volume, pickups and their volume. `most` limits load and pickups together.
    """
    goods, is_loaded, (load, volume, pickup, pickup_volume) = s.goods[stop], False, room
    unload(s, stop)
    for index in range(goods.lots):
        lot = s.lot[goods.first_lot + index]
        by_load = _units_within(min(pickup if lot.is_pickup else load, most), lot.load, lot)
        by_volume = _units_within(pickup_volume if lot.is_pickup else volume, lot.volume, lot)
        units = (
            0.0 if lot.is_withheld else max(min(units_left(s, goods.head, index), by_load, by_volume), 0.0)
        )
        s.share[TRIAL, goods.first_share + index], is_loaded = units, is_loaded or units > 0
        weight, bulk = amount(lot.load, lot, units), amount(lot.volume, lot, units)
        most -= weight
        if lot.is_pickup:
            pickup, pickup_volume = pickup - weight, pickup_volume - bulk
        else:
            load, volume = load - weight, volume - bulk
    reweigh(s, stop)
    return is_loaded


@step
def load_all(s: Search, stop: int) -> bool:
    return load_up(s, stop, (np.inf, np.inf, np.inf, np.inf), np.inf)
