"""What `[timetable]` takes, and what it refuses."""

from datetime import date

import pytest
from pydantic import ValidationError

from tasks.settings.timetable import TimetableSettings


@pytest.mark.parametrize(
    "days", ["Mon-Wed", "1-3", "lundi, mardi, mercredi", ["Wed", "Mon", "Tue"], [1, 2, 3]]
)
def test_working_days_are_written_as_dealers_days_are(days):
    assert TimetableSettings(days=days) == TimetableSettings(days="Mon, Tue, Wed")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"days": "Mon-Funday"}, "days of the week"),
        ({"days": ""}, "days of the week"),
        ({"holidays": "Narnia"}, "code of a country"),
        ({"holidays": "DE-XX"}, "code of a country"),
        ({"break_after_driving_min": 200}, "needs break_min"),
    ],
)
def test_what_cannot_be_meant_is_refused(given, message):
    with pytest.raises(ValidationError, match=message):
        TimetableSettings(**given)


def test_a_subdivision_has_its_own_holidays_and_closed_dates_add_to_them():
    monday = date(2025, 12, 29)
    assert TimetableSettings(holidays="de", closed=["2025-12-31"]).days_closed(monday) == [2, 3]
    assert TimetableSettings(holidays="DE-BY").days_closed(date(2026, 1, 5)) == [1]
    assert TimetableSettings(holidays="DE").days_closed(date(2026, 1, 5)) == []
