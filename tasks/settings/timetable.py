"""Working days and the drivers' limits."""

from datetime import date
from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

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


class TimetableSettings(Section):
    """Once loaded, each limit holds its value under `driver_rules`. `None` is no limit."""

    enabled: bool = True
    days: str = "Mon-Fri"
    holidays: str | None = None
    closed: list[date] = []
    driver_rules: Literal["none", "eu", "us"] = "none"
    max_nights: Count = 0
    max_trips_per_day: Annotated[Count, Field(ge=1)] | None = None
    reload_min: NonNegative = 0.0
    break_min: NonNegative = 0.0
    break_after_driving_min: Positive | None = None
    break_after_work_min: Positive | None = None
    max_daily_driving_min: Positive | None = None
    max_shift_min: Positive = 1440.0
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
