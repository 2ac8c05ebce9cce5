"""Run the deployments on this machine, with no work pool."""

import asyncio
import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

import prefect
from filelock import FileLock, Timeout
from prefect.schedules import Cron
from prefect.settings import get_current_settings
from prefect.types.entrypoint import EntrypointType

from flows.backfill import backfill
from flows.plan import plan
from tasks.common.errors import InputError
from tasks.settings import Settings


def serve(project: str, overrides: list[str], settings: Settings) -> None:
    """Blocks until interrupted."""
    parameters = {"project": project, "overrides": overrides}
    by_module = EntrypointType.MODULE_PATH
    schedule = Cron(settings.schedule, timezone=settings.timezone)
    weekly = plan.to_deployment(
        "weekly", schedule=schedule, parameters=parameters | {"week": "next"}, entrypoint_type=by_module
    )
    history = backfill.to_deployment("history", parameters=parameters, entrypoint_type=by_module)
    prefect.serve(weekly, history, print_starting_message=False)  # type: ignore[arg-type]


def next_start(settings: Settings) -> datetime:
    """By Prefect's own reading of the schedule, since dialects of cron differ."""
    from prefect.server.schemas.schedules import CronSchedule

    try:
        schedule = CronSchedule(cron=settings.schedule, timezone=settings.timezone)
        return asyncio.run(schedule.get_dates(n=1))[0]
    except ValueError:
        raise InputError(
            f'Prefect cannot run the schedule "{settings.schedule}" in {settings.timezone}. '
            'Use plain cron, such as "0 6 * * 5".'
        ) from None


@contextmanager
def serving_alone() -> Iterator[None]:
    """A second project would take over the deployments of the first, which would silently go unplanned."""
    settings = get_current_settings()
    server = hashlib.sha256((settings.api.url or "").encode()).hexdigest()[:8]
    settings.home.mkdir(parents=True, exist_ok=True)
    lock = FileLock(settings.home / f"milkrun-serve-{server}.lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError(
            "Another `milkrun serve` is running, and a Prefect server holds only one plan/weekly. Stop it, "
            "or give this project a server of its own: set PREFECT_HOME to a new folder, with no "
            "PREFECT_API_URL."
        ) from None
    try:
        yield
    finally:
        lock.release()
