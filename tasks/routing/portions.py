"""How much of a visit fits a truck, in whole units where its quantities count things."""

from math import floor, inf, isclose, log10

from tasks.routing.fleet import Fleet, Room
from tasks.routing.visits import NOISE, Part, Visit

_BRIM = 1 + NOISE / 10
"""Loading a hair beyond the limit keeps rounding from leaving a crumb for one more truck."""
_BULK_DIGITS = 4
"""The search cuts bulk to about a ten-thousandth of a truck."""


def useful_rooms(visit: Visit, fleet: Fleet) -> dict[int, Room]:
    """By type that can take some of the visit: directly, or if none can, by the quickest way."""
    return direct_rooms(visit, fleet) or _taking_some(fleet.rooms(visit, fleet.quickest), visit, fleet)


def direct_rooms(visit: Visit, fleet: Fleet) -> dict[int, Room]:
    return _taking_some(fleet.rooms(visit), visit, fleet)


def _taking_some(rooms: dict[int, Room], visit: Visit, fleet: Fleet) -> dict[int, Room]:
    return {
        key: room for key, room in rooms.items() if any(most_of(part, room, fleet) for part in visit.parts)
    }


def is_oversize(visit: Visit, fleet: Fleet) -> bool:
    return not any(room.takes(visit) for room in useful_rooms(visit, fleet).values())


def most_of(part: Part, room: Room, fleet: Fleet) -> float:
    """The quantity that an empty truck takes."""
    return _quantity_that_fits(part, room, room.load * _BRIM, room.volume * _BRIM, fleet)


def loads_needed(visit: Visit, room: Room, fleet: Fleet) -> float:
    """How many such trucks the visit fills, leaving aside the orders of which they can take nothing."""
    total = 0.0
    for part in visit.parts:
        if (most := most_of(part, room, fleet)) == part.quantity:
            total += max(part.load / room.load if part.load else 0, (part.volume or 0) / room.volume)
        elif most:
            total += part.quantity / most
    return total


def fill(visit: Visit, room: Room, fleet: Fleet) -> tuple[Visit, Visit]:
    """Load order after order, each as far as it fits. Returns what is taken, and the rest."""
    taken, rest = [], []
    load = volume = 0.0
    for part in visit.parts:
        left = room.load * _BRIM - load, room.volume * _BRIM - volume
        on, off = part.split(_quantity_that_fits(part, room, *left, fleet))
        if on:
            load, volume = load + on.load, volume + (on.volume or 0)
        taken.append(on)
        rest.append(off)
    return visit.holding(taken), visit.holding(rest)


def unit_count(part: Part, rooms: list[Room], fleet: Fleet) -> int:
    """Into how many equal units the search may cut the part."""
    if part.quantity % 1 == 0 and all(_is_in_pieces(part, room, fleet) for room in rooms):
        return int(part.quantity)
    sizes = [(part.load, max(room.capacity for room in rooms))]
    sizes += [(part.volume or 0, room.volume) for room in rooms if room.volume < inf]
    amount, size = max(sizes, key=lambda pair: pair[0] / pair[1])
    return max(round(amount * 10.0 ** (_BULK_DIGITS - floor(log10(size)))), 1)


def _quantity_that_fits(part: Part, room: Room, load: float, volume: float, fleet: Fleet) -> float:
    unit_load, unit_volume = part.load / part.quantity, (part.volume or 0) / part.quantity
    most = min(load / unit_load if unit_load else inf, volume / unit_volume if unit_volume else inf)
    if most >= part.quantity:
        return part.quantity
    if _is_in_pieces(part, room, fleet):
        return floor(most)
    decimal = round(most, 6)  # 2.5 is to be stored, and not the brim's 2.500000000000025.
    return decimal if decimal <= most and isclose(decimal, most, rel_tol=NOISE, abs_tol=5e-8) else most


def _is_in_pieces(part: Part, room: Room, fleet: Fleet) -> bool:
    """Whole quantities count things that cannot be cut, unless the trucks show that they measure bulk."""
    unit_load, unit_volume = part.load / part.quantity, (part.volume or 0) / part.quantity
    fits_a_truck = any(
        Room(each.row.capacity, each.volume).holds(unit_load, unit_volume) for each in fleet.trucks
    )
    is_bulk = unit_load == 1 and room.capacity % 1 != 0
    return part.order.quantity % 1 == 0 and fits_a_truck and not is_bulk
