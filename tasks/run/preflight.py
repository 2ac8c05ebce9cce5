"""Refuse what can be seen to be wrong without reading the data, before the wait for Prefect."""

from importlib.util import find_spec

from tasks.common.errors import InputError
from tasks.common.weeks import is_week, resolve_week
from tasks.ingest.files import check_files
from tasks.network import check_source
from tasks.routing.rules_in_use import rules_in_settings
from tasks.routing.solver_call import check_method
from tasks.run.alerts import check_alerts
from tasks.settings import Settings
from tasks.warehouse.store import Warehouse


def preflight(
    settings: Settings, *weeks: str | None, scenario: str | None = None, keep: str | None = None
) -> None:
    check_scenario(scenario)
    for week in filter(None, weeks):
        resolve_week(week, settings.timezone)
    check_keep(settings, keep)
    check_project(settings, keep=bool(keep))
    warehouse = Warehouse.open(settings.warehouse, create=not keep)
    if keep:
        warehouse.find_run(keep)


def check_project(settings: Settings, *, keep: bool = False) -> None:
    check_files(settings)
    check_source(settings)
    check_method(
        settings.solver.method,
        rules_in_settings(settings, keep=keep or bool(settings.routes and settings.routes.fill)),
    )
    if settings.execution.runner == "dask" and not find_spec("prefect_dask"):
        raise InputError('execution.runner = "dask" needs the extra `dask`: pip install ".[dask]".')


def check_scenario(name: str | None) -> None:
    """`compare` must be able to tell a scenario's name from a week, and from the current plans."""
    if name is None:
        return
    if not name.strip() or name.strip().lower() == "current" or is_week(name):
        raise InputError(f"A scenario cannot be called {name!r}. Choose a name such as larger-trucks.")


def check_keep(settings: Settings, keep: str | None) -> None:
    if keep and settings.routes:
        raise InputError(
            "Routes come from a file or from --keep, not both. --fill fits late orders into a file's."
        )


def check_backfill(settings: Settings, scenario: str | None) -> None:
    """A file of past routes must not replace every week's plan."""
    if settings.routes and not scenario:
        raise InputError("A backfill takes given routes only as a scenario. Add, for one, --scenario driven.")


def outlet_faults(settings: Settings) -> list[str]:
    """What is plainly wrong with the mirror and the alerts. None of it stops a plan."""
    faults = check_alerts(settings)
    if settings.mirror:
        from tasks.common.databases import Database

        try:
            Database(settings.mirror.url, "mirror.url")
        except InputError as error:
            faults.append(str(error))
    return faults
