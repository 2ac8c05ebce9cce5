"""Read a project's files, as people keep them, into tidy tables.

A file becomes a grid of cells (`formats`), the grid a table under our column names (`layout`), its text
numbers, dates and places (`values`), and those the rows of `Inputs` (`tables`).
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tasks.ingest.inputs import Inputs
    from tasks.settings.model import Settings

__all__ = ["read_inputs"]


def read_inputs(settings: "Settings") -> "Inputs":
    """Every input table. Raises `InputError` for a file that cannot be used, and lists rows that cannot."""
    from tasks.ingest.project import read_project  # here, so that `files` can be had without pandas
    from tasks.ingest.sources.finding import read_steadily

    return read_steadily(lambda: read_project(settings))
