"""A project's settings as a whole."""

import re
from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from cronsim import CronSim, CronSimError
from pydantic import (
    AfterValidator,
    Field,
    field_validator,
    model_validator,
)

from tasks.settings.given import RouteSettings
from tasks.settings.network import NetworkSettings
from tasks.settings.operations import AlertSettings, GuardSettings, MirrorSettings
from tasks.settings.rules import CarrierSettings, FleetSettings, PlanSettings
from tasks.settings.search import SolverSettings
from tasks.settings.section import Count, Section
from tasks.settings.tables import OrderSettings, TableSettings
from tasks.settings.timetable import TimetableSettings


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


def _check_name(name: str) -> str:
    if not re.fullmatch(r"\w([\w .-]{0,98}\w)?", name):
        raise ValueError('should be letters, digits, spaces, dots and dashes, such as "north"')
    return name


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

    name: Annotated[str, AfterValidator(_check_name)] | None = None
    warehouse: Path
    timezone: Annotated[str, AfterValidator(_check_zone)] = "UTC"
    schedule: Annotated[str, AfterValidator(_check_cron)] = "0 6 * * 5"
    depots: TableSettings
    dealers: TableSettings | None = None
    customers: TableSettings | None = None
    products: TableSettings | None = None
    orders: OrderSettings
    returns: OrderSettings | None = None
    vehicles: TableSettings | None = None
    bans: TableSettings | None = None
    hours: TableSettings | None = None
    routes: RouteSettings | None = None
    fleet: FleetSettings = FleetSettings()
    plan: PlanSettings = PlanSettings()
    timetable: TimetableSettings | None = None
    carrier: CarrierSettings | None = None
    network: NetworkSettings = NetworkSettings()
    solver: SolverSettings = SolverSettings()
    execution: ExecutionSettings = ExecutionSettings()
    guard: GuardSettings | None = None
    mirror: MirrorSettings | None = None
    alerts: AlertSettings | None = None
    report: ReportSettings = Field(default=ReportSettings(), exclude=True)
    """Not stored with a run, since the address of the tiles may hold a key."""

    @property
    def deployment_names(self) -> tuple[str, str]:
        """Those of the flows `plan` and `backfill`."""
        return self.name or "weekly", self.name or "history"

    @field_validator("timetable")
    @classmethod
    def _unless_disabled(cls, timetable: TimetableSettings | None) -> TimetableSettings | None:
        return timetable if timetable and timetable.enabled else None

    @field_validator("warehouse")
    @classmethod
    def _is_no_file(cls, warehouse: Path) -> Path:
        if warehouse.is_file():
            raise ValueError("should be a folder, but is a file")
        return warehouse
