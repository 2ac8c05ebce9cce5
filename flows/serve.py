"""Run the deployments on this machine, with no work pool."""

import asyncio
import hashlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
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
from tasks.settings.overrides import concealed


def serve(project: str, overrides: list[str], settings: Settings) -> None:
    """Blocks until interrupted."""
    by_module, (plan_name, backfill_name) = EntrypointType.MODULE_PATH, settings.deployment_names
    schedule = Cron(settings.schedule, timezone=settings.timezone)
    with concealed(overrides) as safe:
        parameters = {"project": project, "overrides": safe}
        weekly = plan.to_deployment(
            plan_name, schedule=schedule, parameters=parameters | {"week": "next"}, entrypoint_type=by_module
        )
        history = backfill.to_deployment(backfill_name, parameters=parameters, entrypoint_type=by_module)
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
def serving_alone(settings: Settings) -> Iterator[None]:
    """A second project would take over the deployments of the first, which would silently go unplanned."""
    home, url = get_current_settings().home, get_current_settings().api.url
    home.mkdir(parents=True, exist_ok=True)
    with ExitStack() as locks:
        for flow, name in zip(("plan", "backfill"), settings.deployment_names, strict=True):
            key = hashlib.sha256(f"{url} {flow}/{name}".encode()).hexdigest()[:8]
            try:
                locks.enter_context(FileLock(home / f"milkrun-serve-{key}.lock", blocking=False))
            except Timeout:
                raise InputError(
                    f"Another `milkrun serve` is running {flow}/{name}. Stop it, or give this project a "
                    'name of its own at the top of its settings: name = "north".'
                ) from None
        yield
