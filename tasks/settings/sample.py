"""Write the sample project into a folder of the user's."""

import re
from datetime import date, timedelta
from pathlib import Path

from tasks.common.bundled_files import PREFECT_FILE, SAMPLE_FOLDER
from tasks.common.errors import InputError
from tasks.common.weeks import monday_of, resolve_week, week_of
from tasks.settings import load_settings

_DATE = re.compile(r"(?<=,)\d{4}-\d\d-\d\d(?=,)")


def write_sample(folder: Path) -> list[str]:
    """Returns the files' names. If any of them is there already, nothing is written."""
    files = {
        path.name: path.read_text("utf-8") for path in sorted(SAMPLE_FOLDER.iterdir()) if _is_sample(path)
    }
    files["orders.csv"] = _ending_next_week(files["orders.csv"])
    files["prefect.yaml"] = PREFECT_FILE.read_text("utf-8").replace("project: data", "project: .")
    if taken := [name for name in files if (folder / name).exists() or (folder / name).is_symlink()]:
        raise InputError(
            f"{folder} already holds {', '.join(taken)}. Nothing was written: choose another folder."
        )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text, "utf-8")
    except OSError as error:
        raise InputError(f"Cannot write the sample to {folder}: {error.strerror}.") from None
    return list(files)


def _is_sample(path: Path) -> bool:
    return path.suffix in (".toml", ".csv", ".geojson")


def _ending_next_week(orders: str) -> str:
    """The orders, moved by whole weeks."""
    last_week = week_of(date.fromisoformat(max(_DATE.findall(orders))))
    next_week = resolve_week("next", load_settings(SAMPLE_FOLDER).timezone)
    shift: timedelta = monday_of(next_week) - monday_of(last_week)
    return _DATE.sub(lambda match: str(date.fromisoformat(match[0]) + shift), orders)
