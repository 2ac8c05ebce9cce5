"""Delete old runs that nothing shows, and the networks that no run uses."""

from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import pyarrow.parquet as pq

from tasks.warehouse.folders import Folder
from tasks.warehouse.layout import ANY_ID, NETWORKS, PROMOTED, RUNS, published_folders
from tasks.warehouse.locks import alone, lock
from tasks.warehouse.overruled import remember_overruled
from tasks.warehouse.staging import stage, sync_folder
from tasks.warehouse.store import Warehouse


@dataclass(frozen=True)
class Pruned:
    run_ids: list[str]
    network_ids: list[str]
    byte_count: int


def prune(warehouse: Warehouse, before: str, *, dry_run: bool = False) -> Pruned:
    """Each folder leaves by one rename, runs before their networks, so stopping anywhere harms nothing."""
    root = warehouse.path
    with ExitStack() as cleanup:
        trash = None if dry_run else cleanup.enter_context(stage(root))
        cleanup.enter_context(alone(root))  # It ends first, so nobody waits while the trash is emptied.
        spare = warehouse.look_up("spare_runs", {"before": before}).to_pylist()
        spare = [run for run in spare if not _is_in_use(root / RUNS / run["run_id"])]
        run_ids = [run["run_id"] for run in spare]
        runs, networks = [root / RUNS / run_id for run_id in run_ids], _unused_networks(root, set(run_ids))
        byte_count = sum(file.stat().st_size for folder in runs + networks for file in folder.iterdir())
        if trash:
            for run in spare:
                if run["is_overruled"]:
                    remember_overruled(trash, root, run["week"], run["input_hash"], run["latest_kept_id"])
            for parent, paths in (
                (RUNS, runs),
                (NETWORKS, networks),
                (PROMOTED, _promotions_of(root, run_ids)),
            ):
                for path in paths:
                    path.rename(trash / f"{parent}-{path.name}")
                sync_folder(root / parent)
    return Pruned(run_ids, [folder.name for folder in networks], byte_count)


def _is_in_use(run: Path) -> bool:
    """As the run that a plan is keeping is."""
    try:
        with ExitStack() as cleanup:
            lock(run, cleanup)
    except BlockingIOError:
        return True
    return False


def _unused_networks(root: Path, leaving: set[str]) -> list[Path]:
    staying = (folder for folder in published_folders(root / RUNS) if folder.name not in leaving)
    used = {network_id for folder in staying for network_id in Folder.open(folder).network_ids}
    return [folder for folder in published_folders(root / NETWORKS) if folder.name not in used]


def _promotions_of(root: Path, run_ids: list[str]) -> list[Path]:
    files = (root / PROMOTED).glob(f"{ANY_ID}.parquet")
    return [file for file in files if set(run_ids) & set(pq.ParquetFile(file).read()["run_id"].to_pylist())]
