"""What lets a schedule be left alone: the guard, the mirror and alerts."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field

from tasks.settings.section import NonNegative, Section
from tasks.settings.sources import Url

Event = Literal["failed", "held", "unplanned", "published"]


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


class GuardSettings(Section):
    max_drop: Annotated[NonNegative, Field(le=1)] = 0.5


class MirrorSettings(Section):
    url: Url = Field(repr=False)
    schema_name: str = Field(default="milkrun", alias="schema", min_length=1)


class AlertSettings(Section):
    urls: Annotated[list[str], BeforeValidator(_as_list)] = Field(exclude=True, repr=False)
    on: Annotated[list[Event], BeforeValidator(_as_list)] = ["failed", "held", "unplanned"]


class Audience(Section):
    """As much of the settings as an alert needs."""

    model_config = ConfigDict(extra="ignore")

    name: str | None = None
    alerts: AlertSettings | None = None
