"""`milkrun serve`."""

import sys
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from cronsim import CronSim

from milkrun._cli.progress import Lines
from milkrun._cli.text import say
from tasks.preflight import preflight
from tasks.progress import reporting_to
from tasks.settings import load_settings, settings_file


def serve_project(project: Path, overrides: list[str]) -> None:
    settings = load_settings(project, overrides)
    preflight(settings)
    from flows.session import prefect_session

    with reporting_to(Lines()), prefect_session(scheduling=True) as url:
        from flows.serve import serve

        first = next(CronSim(settings.schedule, datetime.now(ZoneInfo(settings.timezone))))
        say(
            f'Serving plan/weekly on the schedule "{settings.schedule}", and backfill/history on request.',
            f"The next plan starts on {first:%A %Y-%m-%d at %H:%M} ({settings.timezone}).",
            f"Prefect is at {url.removesuffix('/api')}. Ctrl-C stops.",
        )
        sys.stdout.flush()
        serve(str(settings_file(project)), overrides, settings)
