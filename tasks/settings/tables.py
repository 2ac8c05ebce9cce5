"""How an input file is read."""

from datetime import date, time
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from tasks.settings.section import Positive
from tasks.settings.sources import SourceSettings


def _as_cell(value: Any) -> Any:
    """TOML has dates and times of its own; a cell holds them as text."""
    if isinstance(value, list | dict):
        raise ValueError("should be a single value")
    return value.isoformat() if isinstance(value, date | time) else value


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Cell = Annotated[str | int | float | bool, BeforeValidator(_as_cell)]


def _as_choice(value: Any) -> Any:
    """The values to keep, or under `not` those to leave out."""
    if isinstance(value, dict) and set(value) != {"not"}:
        raise ValueError('should be a list of values, or all but some: { not = ["cancelled"] }')
    cells = [_as_cell(cell) for cell in _as_list(value["not"] if isinstance(value, dict) else value)]
    return {"not": cells} if isinstance(value, dict) else cells


class FileSettings(SourceSettings):
    """How to read one file, where the file leaves it open."""

    sheet: str | None = None
    columns: dict[str, str] = {}
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None

    @property
    def is_wide(self) -> bool:
        """Whether its quantities are spread over many columns."""
        return False


class TableSettings(FileSettings):
    header: list[str] = []
    keep: dict[
        str, Annotated[list[Cell] | dict[Literal["not"], list[Cell]], BeforeValidator(_as_choice)]
    ] = {}
    defaults: dict[str, Cell] = {}
    units: dict[Literal["service_min", "max_duration_min", "opens", "closes"], Literal["s", "min", "h"]] = {}
    crs: str | None = None
    day_first: bool | None = None
    year_first: bool | None = None


class OrderSettings(TableSettings):
    layout: Literal["long", "wide", "products"] = "long"
    products: list[str] = []
    unit_loads: dict[str, Positive] = {}
    totals: bool = True

    @property
    def is_wide(self) -> bool:
        return self.layout != "long"


class DistanceFile(FileSettings):
    unit: Literal["m", "km", "mi"]


class DurationFile(FileSettings):
    unit: Literal["s", "min", "h"]
