from datetime import UTC, datetime

import pytest

from tasks.common.errors import InputError
from tasks.common.weeks import resolve_week


@pytest.mark.parametrize(
    ("text", "week"),
    [
        ("2026-W09", "2026-W09"),
        ("2026w9", "2026-W09"),
        ("2026-03-01", "2026-W09"),
        ("2027-01-03", "2026-W53"),
    ],
)
def test_a_week_is_named_by_its_number_or_a_date(text, week):
    assert resolve_week(text, "UTC") == week


@pytest.mark.parametrize(
    ("word", "now", "zone", "week"),
    [
        ("next", "2026-12-25T03:00", "UTC", "2026-W53"),
        ("next", "2027-01-01T03:00", "UTC", "2027-W01"),
        ("last", "2027-01-04T03:00", "UTC", "2026-W53"),
        ("this", "2026-03-01T12:00", "Pacific/Auckland", "2026-W10"),
        ("this", "2026-03-02T02:00", "America/Santiago", "2026-W09"),
        # Late on the Sunday before the clocks go forward: 168 hours on is already a Monday.
        ("next", "2026-03-22T22:30", "Europe/Berlin", "2026-W13"),
    ],
)
def test_relative_weeks_count_in_the_projects_time_zone(word, now, zone, week):
    assert resolve_week(word, zone, datetime.fromisoformat(now).replace(tzinfo=UTC)) == week


@pytest.mark.parametrize(("text", "words"), [("2025-W53", "has 52 ISO weeks"), ("soon", "is not a week")])
def test_what_is_no_week_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        resolve_week(text, "UTC")
