"""A project's warehouse, for the commands that only read it."""

from fnmatch import fnmatch
from pathlib import Path

from tasks.common.errors import InputError
from tasks.common.weeks import resolve_week
from tasks.settings import load_settings
from tasks.settings.tables import FileSettings
from tasks.warehouse.store import RunRef, Warehouse


class Stored:
    def __init__(self, project: Path, overrides: list[str] | None) -> None:
        self.settings = load_settings(project, overrides or ())
        self.warehouse = Warehouse.open(self.settings.warehouse)

    def run(self, week: str | None, run_id: str | None) -> RunRef:
        if week and run_id:
            raise InputError("Give --week or --run, and not both.")
        if run_id is not None:
            return self.warehouse.find_run(run_id)
        return self.warehouse.current_run(resolve_week(week, self.settings.timezone) if week else None)

    def check_is_no_input(self, out: Path) -> None:
        """An export must neither replace an input file nor be read as one by a glob."""
        for name, file in (*self.settings, *self.settings.network):
            path = file.path if isinstance(file, FileSettings) else None
            if isinstance(path, Path) and _covers(path.resolve(), out.resolve()):
                raise InputError(
                    f"Cannot write {out}: the project reads its {name} from there. Choose another name."
                )


def _covers(pattern: Path, file: Path) -> bool:
    """As for the readers, only the part below the deepest folder that exists is a pattern."""
    folder = next(parent for parent in pattern.parents if parent.is_dir())
    below = len(folder.parts)
    return file == pattern or (folder in file.parents and _fits(file.parts[below:], pattern.parts[below:]))


def _fits(names: tuple[str, ...], patterns: tuple[str, ...]) -> bool:
    """`Path.match` would take `**` for a single folder."""
    if not (names and patterns):
        return names == patterns
    if patterns[0] == "**":
        return len(patterns) == 1 or _fits(names, patterns[1:]) or _fits(names[1:], patterns)
    return fnmatch(names[0], patterns[0]) and _fits(names[1:], patterns[1:])
