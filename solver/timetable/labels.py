"""Sets of labels: the ways of having got somewhere, less those that another beats in every respect."""

from solver.jit import side_step, step
from solver.records import Record, Records
from solver.timetable.clock import WIDTH
from solver.timetable.shift import TOLERANCE


@step
def _is_as_good(one: Record, other: Record) -> bool:
    is_as_free = (
        one.now <= other.now + TOLERANCE
        and one.now - one.start <= other.now - other.start + TOLERANCE
        and one.now + max(one.slack, 0.0) >= other.now + max(other.slack, 0.0) - TOLERANCE
        and one.duration <= other.duration + TOLERANCE
    )
    is_as_fresh = one.driven <= other.driven and one.worked <= other.worked
    has_done_no_more = (
        one.shift_driven <= other.shift_driven
        and one.nights <= other.nights
        and one.trips <= other.trips
        and one.shifts <= other.shifts
    )
    is_as_cheap = one.cost <= other.cost + TOLERANCE and one.burden <= other.burden + TOLERANCE
    return one.day == other.day and is_as_free and is_as_fresh and has_done_no_more and is_as_cheap


@step
def is_earlier(one: Record, other: Record) -> bool:
    return one.day < other.day or (one.day == other.day and one.now < other.now)


@step
def is_preferred(one: Record, other: Record) -> bool:
    if abs(one.cost - other.cost) > TOLERANCE:
        return one.cost < other.cost
    if abs(one.burden - other.burden) > TOLERANCE:
        return one.burden < other.burden
    return is_earlier(one, other)


@step
def preferred(labels: Records, first: int, count: int) -> int:
    best = first
    for index in range(first + 1, first + count):
        best = index if is_preferred(labels[index], labels[best]) else best
    return best


@side_step
def keep(labels: Records, first: int, count: int, new: int) -> int:
    """Add the label `new` to the set of `count` from `first` on, if it earns a place. Returns the count."""
    index = first
    while index < first + count:
        if _is_as_good(labels[index], labels[new]):
            return count
        if _is_as_good(labels[new], labels[index]):
            count -= 1
            labels[index] = labels[first + count]
        else:
            index += 1
    if count < WIDTH:
        labels[first + count] = labels[new]
        return count + 1
    latest, best = new, preferred(labels, first, count)
    for index in range(first, first + count):
        is_later = is_earlier(labels[latest], labels[index])
        if index != best and (is_later or (latest == new and is_preferred(labels[new], labels[best]))):
            latest = index
    labels[latest] = labels[new]
    return count
