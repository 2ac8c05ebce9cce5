"""Every setting, with its type, bounds and default."""

import re
from datetime import date, datetime, time
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from cronsim import CronSim, CronSimError
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    field_serializer,
    field_validator,
    model_validator,
)

from solver import parameters


def _refuse_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number")
    return value


def _as_cell(value: Any) -> Any:
    """TOML has dates and times of its own; a cell holds them as text."""
    if isinstance(value, list | dict):
        raise ValueError("should be a single value")
    return value.isoformat() if isinstance(value, date | time) else value


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _check_cron(schedule: str) -> str:
    """Only what Prefect reads as cronsim does: it takes a sixth field for seconds, and knows no LW or 5L."""
    demand = 'should be a cron expression of five fields, such as "0 6 * * 5"'
    if len(schedule.split()) != 5 or re.search(r"LW|\dL", schedule.upper()):
        raise ValueError(demand)
    try:
        CronSim(schedule, datetime.now())
    except CronSimError as error:
        raise ValueError(f"{demand} ({error})") from None
    return schedule


def _check_tiles(url: str) -> str:
    if not (url.startswith(("http://", "https://")) and all(part in url for part in ("{z}", "{x}", "{y}"))):
        raise ValueError('should be an address such as "https://tiles.example.com/{z}/{x}/{y}.png"')
    return url


def _check_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError('should be a time zone such as "Europe/Istanbul"') from None
    return name


_NUMBER = BeforeValidator(_refuse_flag)
Positive = Annotated[float, Field(gt=0), _NUMBER]
NonNegative = Annotated[float, Field(ge=0), _NUMBER]
Count = Annotated[int, Field(ge=0, lt=2**63), _NUMBER]
Cell = Annotated[str | int | float | bool, BeforeValidator(_as_cell)]
MethodName = Literal[
    "auto", "savings", "voronoi", "granular", "detaba", "taillard", "taillard-tree", "tavares"
]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)


class FileSettings(Section):
    """How to read one file, where the file leaves it open."""

    path: Path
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


class FleetSettings(Section):
    capacity: Positive | None = None
    volume: Positive | None = None
    count: Count | None = None
    max_duration_min: Positive | None = None
    service_min: NonNegative = 0.0
    service_min_per_unit: NonNegative = 0.0
    fixed_cost: NonNegative = 0.0
    cost_per_km: NonNegative = 1.0
    cost_per_hour: NonNegative = 0.0


class PlanSettings(Section):
    horizon: Literal["week", "day"] = "week"
    one_product_per_truck: bool = False
    depot_choice: Literal["given", "nearest"] = "given"


class NetworkSettings(Section):
    source: Literal["straight", "matrix", "osrm", "osm"] = "straight"
    detour: Positive = 1.3
    speed_kmh: Positive = 50.0
    distances: DistanceFile | None = None
    durations: DurationFile | None = None
    url: str | None = None
    path: Path | None = None
    max_snap_m: Positive = 1000.0
    timeout_s: Positive = 60.0
    map_version: str = ""

    @field_serializer("url")
    def _without_credentials(self, url: str | None) -> str | None:
        """A run stores its settings where every analyst can read them."""
        return url and re.sub(r"(?<=//)[^/]*@|\?.*", "", url)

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


class SolverSettings(Section):
    method: MethodName = "auto"
    seed: Count = 1
    iterations: Count | None = None
    seconds: Positive | None = None
    detaba: parameters.Detaba = parameters.Detaba()
    voronoi: parameters.Voronoi = parameters.Voronoi()
    granular: parameters.Granular = parameters.Granular()
    taillard: parameters.Taillard = parameters.Taillard()
    taillard_tree: parameters.TaillardTree = Field(default=parameters.TaillardTree(), alias="taillard-tree")
    tavares: parameters.Tavares = parameters.Tavares()

    @property
    def method_parameters(self) -> Any:
        """The chosen method's own parameters, if it has any."""
        return getattr(self, self.method.replace("-", "_"), None)


class ExecutionSettings(Section):
    runner: Literal["threads", "dask"] = "threads"
    workers: Annotated[Count, Field(ge=1)] | None = None
    address: str | None = None

    @model_validator(mode="after")
    def _address_is_used(self) -> Self:
        if self.address and self.runner != "dask":
            raise ValueError('has an address, which needs runner = "dask"')
        return self


class ReportSettings(Section):
    tiles: Annotated[str, AfterValidator(_check_tiles)] | None = None
    tiles_credit: str = ""


class Settings(Section):
    """A project's settings. Once loaded, every path in them is absolute."""

    warehouse: Path
    timezone: Annotated[str, AfterValidator(_check_zone)] = "UTC"
    schedule: Annotated[str, AfterValidator(_check_cron)] = "0 6 * * 5"
    depots: TableSettings
    dealers: TableSettings | None = None
    customers: TableSettings | None = None
    products: TableSettings | None = None
    orders: OrderSettings
    vehicles: TableSettings | None = None
    bans: TableSettings | None = None
    fleet: FleetSettings = FleetSettings()
    plan: PlanSettings = PlanSettings()
    network: NetworkSettings = NetworkSettings()
    solver: SolverSettings = SolverSettings()
    execution: ExecutionSettings = ExecutionSettings()
    report: ReportSettings = Field(default=ReportSettings(), exclude=True)
    """Not stored with a run, since the address of the tiles may hold a key."""

    @field_validator("warehouse")
    @classmethod
    def _is_no_file(cls, warehouse: Path) -> Path:
        if warehouse.is_file():
            raise ValueError("should be a folder, but is a file")
        return warehouse
