"""Where an input comes from."""

from pathlib import Path

from tasks.settings.section import Section


class SourceSettings(Section):
    path: Path
