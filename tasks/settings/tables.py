"""How an input file is read."""

from datetime import date, time
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from tasks.settings.sources import SourceSettings


def _as_cell(value: Any) -> Any:
    """TOML has dates and times of its own; a cell holds them as text."""
    if isinstance(value, list | dict):
        raise ValueError("should be a single value")
    return value.isoformat() if isinstance(value, date | time) else value


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Cell = Annotated[str | int | float | bool, BeforeValidator(_as_cell)]


class FileSettings(SourceSettings):
    """How to read one file, where the file leaves it open."""

    sheet: str | None = None
    columns: dict[str, str] = {}
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None


class TableSettings(FileSettings):
    keep: dict[str, Annotated[list[Cell], BeforeValidator(_as_list)]] = {}
    defaults: dict[str, Cell] = {}
    units: dict[Literal["service_min", "max_duration_min", "opens", "closes"], Literal["s", "min", "h"]] = {}
    crs: str | None = None
    day_first: bool | None = None


class OrderSettings(TableSettings):
    layout: Literal["long", "wide"] = "long"


class DistanceFile(FileSettings):
    unit: Literal["m", "km", "mi"]


class DurationFile(FileSettings):
    unit: Literal["s", "min", "h"]
