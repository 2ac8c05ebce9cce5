"""Run the deployments on this machine, with no work pool."""

import prefect
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from flows.backfill import backfill
from flows.plan import plan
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
