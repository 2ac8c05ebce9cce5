"""Time each query of docs/questions.md against a bare scan of the Parquet files that it reads.

    python -m benchmarks.queries WAREHOUSE

The warehouse is one that `milkrun backfill` has filled.
"""

import argparse
import glob
import re
import time
from collections.abc import Callable
from pathlib import Path

import duckdb

from tasks.warehouse.layout import DATABASE, stored_tables
from tasks.warehouse.store import Warehouse

QUESTIONS = Path(__file__).parents[1] / "docs" / "questions.md"
_QUESTION = re.compile(r"^## ([^\n]+\?)\n.*?^```sql\n(.*?)^```", re.MULTILINE | re.DOTALL)

_BARE_SCAN = "select max(columns(*))::varchar from read_parquet(?)"

# The stored table behind each view that is not named after one.
_SOURCES = {"week_trends": "kpi_week", "route_overlap": "stops"}


def documented_queries() -> dict[str, str]:
    """Each question, with the query that answers it."""
    return dict(_QUESTION.findall(QUESTIONS.read_text(encoding="utf-8")))


def files_read(warehouse: Path, query: str) -> list[str]:
    """The patterns of the tables that the query names. Finding the current plans counts against the query."""
    views = re.findall(r"(?:from|join) (?:history\.)?(\w+)", query)
    tables = {_SOURCES.get(view, view) for view in views}
    root = glob.escape(str(warehouse))
    return [f"{root}/{pattern.format('*')}" for name, pattern, _ in stored_tables() if name in tables]


def best_times(warehouse: Path, query: str, repeats: int, clock: Callable[[], float]) -> tuple[float, float]:
    """Seconds for the query and for the scan, each the best of several tries on a new connection."""
    queried, scanned = [], []
    for _ in range(repeats):
        with duckdb.connect(warehouse / DATABASE, read_only=True) as session:
            start = clock()
            session.execute(query).fetchall()
            queried.append(clock() - start)
        with duckdb.connect() as session:
            start = clock()
            for files in files_read(warehouse, query):
                session.execute(_BARE_SCAN, [files]).fetchall()
            scanned.append(clock() - start)
    return min(queried), min(scanned)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("warehouse", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--cpu", action="store_true", help="measure CPU time, for a busy machine")
    arguments = parser.parse_args()
    warehouse = Warehouse.open(arguments.warehouse)
    clock = time.process_time if arguments.cpu else time.perf_counter
    print(f"{len(warehouse.current_runs())} weeks, DuckDB {duckdb.__version__}\n")
    print("| question | query, ms | scan, ms | ratio |\n| --- | --: | --: | --: |")
    for question, query in documented_queries().items():
        queried, scanned = best_times(warehouse.path, query, arguments.repeats, clock)
        print(f"| {question} | {queried * 1000:.0f} | {scanned * 1000:.0f} | {queried / scanned:.1f} |")


if __name__ == "__main__":
    main()
