"""A run as one HTML page that needs no other file and no network."""

from pathlib import Path

from tasks.outputs.report.page import render_page
from tasks.outputs.run import open_run
from tasks.outputs.target import check_writable, replacing
from tasks.warehouse.compare import compare
from tasks.warehouse.store import Warehouse

__all__ = ["write_report"]

_MAX_COMPARED = 3  # scenarios of given routes


def write_report(
    warehouse: Warehouse,
    run_id: str,
    out: Path,
    *,
    tiles: str | None = None,
    tiles_credit: str = "",
) -> None:
    """With `tiles`, the address of street tiles, the page fetches those and shows their credit."""
    check_writable(out, (".html", ".htm"))
    with open_run(warehouse, run_id) as run, replacing(out) as draft:
        given = run.rows("given_scenarios")[:_MAX_COMPARED]
        comparisons = [compare(warehouse, row["scenario"], row["series"]) for row in given]
        draft.write_text(render_page(run, comparisons, tiles, tiles_credit), encoding="utf-8")
