"""The entry points that `prefect.yaml` names."""

from milkrun._shadowing import check_packages

check_packages()

from flows.backfill import backfill  # noqa: E402
from flows.plan import plan  # noqa: E402
from tasks.settings import load_settings, settings_file  # noqa: E402

__all__ = ["backfill", "plan", "read_project"]


def read_project(project: str = ".") -> dict[str, str]:
    """A deployment step that gives the project's `folder`, `schedule` and `timezone` to the templates."""
    settings = load_settings(project)
    folder = str(settings_file(project).parent)
    return {"folder": folder, "schedule": settings.schedule, "timezone": settings.timezone}
