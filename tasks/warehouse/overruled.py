"""The input hash of a week's latest run, where a promotion overruled that run and it was then pruned.

Without it the week would look changed, and the next backfill would plan over the promotion.
"""

import json
from contextlib import suppress
from pathlib import Path

from tasks.warehouse.staging import put_file

_FOLDER = ".milkrun-overruled"


def remember_overruled(
    staged: Path, warehouse: Path, week: str, input_hash: str, latest_kept_id: str | None
) -> None:
    note = {"input_hash": input_hash, "latest_kept_id": latest_kept_id}
    put_file(staged, warehouse / _FOLDER / f"{week}.json", json.dumps(note).encode())


def overruled_hashes(warehouse: Path, latest_ids: dict[str, str]) -> dict[str, str]:
    """By week. A note lapses once the week's latest run outside a scenario is another."""
    hashes = {}
    for file in (warehouse / _FOLDER).glob("*.json"):
        with suppress(OSError, ValueError, KeyError, TypeError):
            note = json.loads(file.read_bytes())
            if note["latest_kept_id"] == latest_ids.get(file.stem):
                hashes[file.stem] = note["input_hash"]
    return hashes
