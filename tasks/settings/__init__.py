"""A project's settings: the model, and how it is read from a file and from `--set`."""

from tasks.settings.load import load_settings, load_solver_settings, settings_file
from tasks.settings.model import Settings
from tasks.settings.overrides import as_overrides
from tasks.settings.search import SolverSettings

__all__ = [
    "Settings",
    "SolverSettings",
    "as_overrides",
    "load_settings",
    "load_solver_settings",
    "settings_file",
]
