"""Working days and the drivers' limits."""

from contextlib import suppress
from datetime import date, timedelta
from math import ceil
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from tasks.common.day_names import parse_days
from tasks.common.weekdays import day_sets, format_days
from tasks.settings.section import Count, NonNegative, Positive, Section

DRIVER_RULES: dict[str, dict[str, float]] = {
    "eu": {
        "break_min": 45,
        "break_after_driving_min": 270,
        "break_after_work_min": 360,
        "max_daily_driving_min": 540,
        "max_shift_min": 780,
        "rest_min": 660,
        "max_weekly_driving_min": 3360,
        "max_weekly_work_min": 3600,
        "max_weekly_shifts": 6,
    },
    "us": {
        "break_min": 30,
        "break_after_driving_min": 480,
        "max_daily_driving_min": 660,
        "max_shift_min": 840,
        "rest_min": 600,
        "max_weekly_work_min": 3600,
        "max_weekly_shifts": 6,
    },
}
"""The basic limits of Regulation 561/2006 with Directive 2002/15, and of 49 CFR 395."""


def _working_days(given: Any) -> str:
    """As `format_days` writes single days."""
    text = ", ".join(map(str, given)) if isinstance(given, list) else str(given)
    sets, is_understood = parse_days([text])[text]
    if not is_understood:
        raise ValueError('should be days of the week, such as "Mon-Fri" or "Mon, Wed, Sat"')
    return format_days([day] for days in sets for day in days)


def _public_holidays(place: str, years: set[int]) -> set[date]:
    from holidays import country_holidays  # Slow to import, and most projects name no country.

    country, _, subdivision = place.partition("-")
    return set(country_holidays(country.upper(), subdiv=subdivision or None, years=years))


def _check_place(place: str) -> str:
    for spelling in (place.strip(), place.strip().upper()):
        with suppress(NotImplementedError):
            _public_holidays(spelling, set())
            return spelling
    raise ValueError('should be the code of a country, such as "TR", or of a subdivision, such as "DE-BY"')


class TimetableSettings(Section):
    """Once loaded, each limit holds its value under `driver_rules`. `None` is no limit."""

    enabled: bool = True
    days: Annotated[str, BeforeValidator(_working_days)] = "Mon, Tue, Wed, Thu, Fri"
    holidays: Annotated[str, AfterValidator(_check_place)] | None = None
    closed: list[date] = []
    driver_rules: Literal["none", "eu", "us"] = "none"
    max_nights: Count = 0
    max_trips_per_day: Annotated[Count, Field(ge=1)] | None = None
    reload_min: NonNegative = 0.0
    break_min: NonNegative = 0.0
    break_after_driving_min: Positive | None = None
    break_after_work_min: Positive | None = None
    max_daily_driving_min: Positive | None = None
    max_shift_min: Annotated[Positive, Field(le=7 * 1440)] = 1440.0
    rest_min: NonNegative = 0.0
    max_weekly_driving_min: Positive | None = None
    max_weekly_work_min: Positive | None = None
    max_weekly_shifts: Annotated[Count, Field(ge=1)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _with_driver_rules(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return DRIVER_RULES.get(str(given.get("driver_rules")), {}) | given

    @model_validator(mode="after")
    def _breaks_have_a_length(self) -> Self:
        if (self.break_after_driving_min or self.break_after_work_min) and not self.break_min:
            raise ValueError("asks for breaks, so it needs break_min, the shortest pause that counts as one")
        return self

    @property
    def weekdays(self) -> tuple[int, ...]:
        """On which trucks work, from 0 for Monday."""
        return tuple(day for (day,) in day_sets(self.days))

    def days_closed(self, monday: date) -> list[int]:
        """The holidays and closed dates that a week's shifts could reach, from 0 for its Monday."""
        dates = [monday + timedelta(day) for day in range(7 + ceil(self.max_shift_min / 1440))]
        years = {day.year for day in dates}
        closed = {*self.closed, *(_public_holidays(self.holidays, years) if self.holidays else ())}
        return [number for number, day in enumerate(dates) if day in closed]
