"""`milkrun serve`."""

import subprocess
import sys
from pathlib import Path

from milkrun._cli.progress import Lines
from milkrun._cli.text import say
from tasks.common.errors import InputError
from tasks.common.progress import reporting_to
from tasks.run.preflight import preflight
from tasks.settings import load_settings, settings_file


def serve_project(project: Path, overrides: list[str]) -> None:
    settings = load_settings(project, overrides)
    preflight(settings)
    _check_runs_can_start()
    from flows.serve import next_start, serve, serving_alone
    from flows.session import prefect_session

    first = next_start(settings)
    with serving_alone(), reporting_to(Lines()), prefect_session(scheduling=True) as url:
        say(
            f'Serving plan/weekly on the schedule "{settings.schedule}", and backfill/history on request.',
            f"The next plan starts on {first:%A %Y-%m-%d at %H:%M} ({settings.timezone}).",
            f"Prefect is at {url.removesuffix('/api')}. Ctrl-C stops.",
        )
        sys.stdout.flush()
        serve(str(settings_file(project)), overrides, settings)


def _check_runs_can_start() -> None:
    """Prefect starts each run with the working directory first on its path, where a file may hide ours."""
    trial = subprocess.run([sys.executable, "-m", "milkrun", "--version"], capture_output=True, text=True)
    if trial.returncode:
        raise InputError(trial.stderr.strip().removeprefix("Error: "))
