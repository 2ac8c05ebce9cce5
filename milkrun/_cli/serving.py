"""`milkrun serve`."""

import subprocess
import sys
from pathlib import Path

from milkrun._cli.text import say, warn
from tasks.common.errors import InputError
from tasks.run.preflight import outlet_faults, preflight
from tasks.settings import load_settings, settings_file


def serve_project(project: Path, overrides: list[str]) -> None:
    settings = load_settings(project, overrides)
    preflight(settings)
    warn(*outlet_faults(settings))
    _check_runs_can_start()
    from flows.serve import next_start, serve, serving_alone
    from flows.session import prefect_session

    weekly, history = settings.deployment_names
    first = next_start(settings)
    with serving_alone(settings), prefect_session(scheduling=True) as url:
        say(
            f'Serving plan/{weekly} on the schedule "{settings.schedule}", '
            f"and backfill/{history} on request.",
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
