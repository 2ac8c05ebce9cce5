"""Where the legs come from."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import (
    Field,
    field_serializer,
    model_validator,
)

from tasks.common.addresses import shown
from tasks.settings.section import Positive, Section
from tasks.settings.tables import DistanceFile, DurationFile


class NetworkSettings(Section):
    source: Literal["straight", "matrix", "osrm", "osm"] = "straight"
    detour: Positive = 1.3
    speed_kmh: Positive = 50.0
    distances: DistanceFile | None = None
    durations: DurationFile | None = None
    url: str | None = Field(default=None, repr=False)
    profile: Annotated[str, Field(pattern=r"^[\w-]+$")] | None = None
    path: Path | None = None
    max_snap_m: Positive = 1000.0
    timeout_s: Positive = 60.0
    map_version: str = ""

    @field_serializer("url")
    def _without_credentials(self, url: str | None) -> str | None:
        """A run stores its settings where every analyst can read them, so only the host is kept."""
        return url and re.sub(r"(?<![:/])[/?#].*", "", shown(url))

    @model_validator(mode="after")
    def _has_its_source(self) -> Self:
        needs = {
            "matrix": ("distances or durations", self.distances or self.durations),
            "osrm": ("url", self.url),
            "osm": ("path", self.path),
        }
        name, value = needs.get(self.source, ("", True))
        if not value:
            raise ValueError(f'has source = "{self.source}", which needs {name}')
        return self
