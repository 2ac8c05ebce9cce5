"""Bits for the days and the vehicle types that suit a stop. A route has those that all its stops have."""

from solver.jit import step
from solver.timetable.clock import EVERY_DAY, MOST_DAYS

TYPE_BITS = 55
ANY = 2 ** (MOST_DAYS + TYPE_BITS) - 1


@step
def may_mix(permits: int, others: int) -> bool:
    """False only if no day, or no type, suits both."""
    both = permits & others
    return (both & EVERY_DAY > 0) & (both > EVERY_DAY)
