"""The entry points that `prefect.yaml` names."""

from milkrun._shadowing import check_packages

check_packages()

from flows.backfill import backfill  # noqa: E402
from flows.plan import plan  # noqa: E402
from tasks.settings import load_settings, settings_file  # noqa: E402

__all__ = ["backfill", "plan", "read_project"]


def read_project(project: str = ".") -> dict[str, str]:
    """A step that gives the templates `folder`, `schedule`, `timezone`, `plan_name` and `backfill_name`."""
    settings = load_settings(project)
    folder = str(settings_file(project).parent)
    names = dict(zip(("plan_name", "backfill_name"), settings.deployment_names, strict=True))
    return {"folder": folder, "schedule": settings.schedule, "timezone": settings.timezone} | names
