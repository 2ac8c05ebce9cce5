"""ISO weeks, written `2026-W09`, which sort as text."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

from tasks.common.errors import InputError

_WEEKS_AHEAD = {"last": -1, "this": 0, "next": 1}


def week_of(day: date) -> str:
    year, number, _ = day.isocalendar()
    return f"{year:04}-W{number:02}"


def monday_of(week: str) -> date:
    return date.fromisoformat(f"{week}-1")


def resolve_week(text: str, timezone: str, now: datetime | None = None) -> str:
    """The week that `text` names. `last`, `this` and `next` count from `now` in the time zone."""
    word = text.strip().lower()
    if word in _WEEKS_AHEAD:
        today = (now or datetime.now(UTC)).astimezone(ZoneInfo(timezone)).date()
        return week_of(today + timedelta(weeks=_WEEKS_AHEAD[word]))
    if match := re.fullmatch(r"(\d{4})-?w(\d{1,2})", word):
        return _numbered_week(int(match[1]), int(match[2]))
    try:
        return week_of(datetime.fromisoformat(word).date())
    except ValueError:
        raise InputError(
            f"{text!r} is not a week. Give an ISO week (2026-W09), a date in it (2026-02-25), "
            "or last, this or next."
        ) from None


def is_week(text: str) -> bool:
    try:
        return bool(resolve_week(text, "UTC"))
    except InputError:
        return False


def _numbered_week(year: int, number: int) -> str:
    try:
        return week_of(date.fromisocalendar(year, number, 1))
    except ValueError:
        count = date(max(year, 1), 12, 28).isocalendar().week
        raise InputError(f"There is no week {number} in {year}, which has {count} ISO weeks.") from None


def describe_weeks(weeks: Sequence[str]) -> str:
    """Sorted weeks in a few words."""
    if len(weeks) <= 3:
        return ", ".join(weeks) or "no week"
    return f"{len(weeks)} weeks from {weeks[0]} to {weeks[-1]}"
