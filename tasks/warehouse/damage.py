"""Finding the file to blame. A glob passes over a missing file, and DuckDB may not name a broken one."""

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from tasks.warehouse.folders import DamagedFile, Folder
from tasks.warehouse.layout import ANY_ID, NETWORKS, PROMOTED, RUNS, published_folders
from tasks.warehouse.schemas import RUN_FOLDER_TABLES
from tasks.warehouse.tables import NETWORK_TABLES


def evident_damage(warehouse: Path) -> dict[str, DamagedFile]:
    """For each table that has one, a file of a published run that is missing or of the wrong size."""
    damage: dict[str, DamagedFile] = {}
    network_ids: set[str] = set()
    originals: dict[tuple[int, ...], Path] = {}
    for path in published_folders(warehouse / RUNS):
        try:
            run = Folder.open(path)
            _check_is_no_copy(run, originals)
        except DamagedFile as error:
            damage.update(dict.fromkeys(RUN_FOLDER_TABLES, error))
        else:
            damage.update(run.evident_damage())
            network_ids.update(run.network_ids)
    for network_id in sorted(network_ids):
        try:
            damage.update(Folder.open(warehouse / NETWORKS / network_id).evident_damage())
        except DamagedFile as error:
            damage.update(dict.fromkeys(NETWORK_TABLES, error))
    return damage


def _check_is_no_copy(run: Folder, originals: dict[tuple[int, ...], Path]) -> None:
    """A file manager or a sync conflict can leave a second folder of a run, which would count it twice."""
    original = originals.setdefault(tuple(run.checksums.values()), run.path)
    if original != run.path:
        remedy = "Keep only the folder that is named after the run's id."
        raise DamagedFile(run.path, f"the same run as {original.name}", remedy)


def check_list_of_runs(warehouse: Path) -> None:
    """Without its row in `runs`, a run would quietly give way to an older one."""
    for path in published_folders(warehouse / RUNS):
        if not (path / "runs.parquet").exists():
            raise DamagedFile(path / "runs.parquet", "missing")


def blame(warehouse: Path, message: str) -> None:
    """After a query failed with `message`, raise for the file that caused it, if there is one."""
    for error in evident_damage(warehouse).values():
        if str(error.path) in message:
            raise error from None
    folders = [*published_folders(warehouse / RUNS), *published_folders(warehouse / NETWORKS)]
    for path in sorted(folders, key=lambda folder: folder.name not in message):
        Folder.open(path).verify()
    for path in (warehouse / PROMOTED).glob(f"{ANY_ID}.parquet"):
        try:
            pq.ParquetFile(pa.BufferReader(path.read_bytes())).read()
        except (OSError, pa.ArrowException):
            remedy = "Restore it from a backup, or delete it and promote its run again."
            raise DamagedFile(path, "damaged", remedy) from None
