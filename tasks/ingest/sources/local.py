"""Files on this machine."""

import glob
import os
from pathlib import Path

from tasks.common.errors import InputError
from tasks.common.wording import listed, suggestion
from tasks.ingest.limits import check_bytes
from tasks.ingest.sources.formats import FORMATS, LEFTOVERS, check_format, companions


def find_local(setting: str, path: Path) -> dict[str, Path]:
    """The file at `path`, or those that it matches as a glob, by the shortest names that tell them apart."""
    try:
        if path.is_dir():
            raise InputError(f"{setting}: {path} is a folder. Name a file, or several with a glob: *.csv.")
        folder = next(parent for parent in path.parents if parent.is_dir())
        found = [path] if path.is_file() else _matches(folder, path)
        if not found:
            beside = sorted(file.name for file in folder.iterdir() if file.suffix.lower() in FORMATS)
            raise InputError(
                f"{setting}: there is no file {path}. The data files in {folder} are: {listed(beside)}."
                + suggestion(path.name, beside)
            )
        for file in found:
            check_format(setting, file.name)
            check_bytes(file.name, file.stat().st_size)
    except OSError as error:
        raise InputError(f"{setting}: {path} cannot be read: {error.strerror}.") from None
    return {file.relative_to(folder).as_posix(): file for file in found}


def local_state(setting: str, path: Path) -> object:
    """Differs once any of the files is written, replaced, added or removed."""
    try:
        files = list(find_local(setting, path).values())
        files += filter(Path.exists, (Path(name) for file in files for name in companions(str(file))))
        return [(s.st_ino, s.st_size, s.st_mtime_ns, s.st_ctime_ns) for s in map(Path.stat, files)]
    except (InputError, OSError):
        return None


def _matches(folder: Path, path: Path) -> list[Path]:
    """Only the part of the path below the deepest folder that exists is a pattern."""
    names = glob.glob(os.path.relpath(path, folder), root_dir=folder, recursive=True)  # noqa: PTH207
    files = {(folder / name).resolve(): folder / name for name in sorted(names, reverse=True)}
    return sorted(file for file in files.values() if file.is_file() and not file.name.startswith(LEFTOVERS))
