"""Days of the week as milkrun writes them, numbered from 0 for Monday."""

from collections.abc import Iterable

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

DaySet = tuple[int, ...]


def format_days(sets: Iterable[Iterable[int]]) -> str:
    """Alternatives, each a set of days: `Mon, Thu` or `Mon+Thu, Tue+Fri`."""
    ordered = sorted({tuple(sorted(set(days))) for days in sets})
    return ", ".join("+".join(WEEKDAYS[day] for day in days) for days in ordered)


def day_sets(text: str) -> list[DaySet]:
    """What `format_days` was given."""
    return [tuple(map(WEEKDAYS.index, days.split("+"))) for days in text.split(", ") if days]
