"""Time reading a project whose orders are a large CSV file, against DuckDB's own read of that file.

    python -m benchmarks.ingest

The orders are synthetic. DuckDB reads them into a table; milkrun also reads the small tables, matches the
ids, finds the weeks and gives every order an id.
"""

import argparse
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import numpy as np
import pandas as pd

from tasks.ingest import read_inputs
from tasks.settings import load_settings

_DEALERS, _PRODUCTS, _DAYS = 5000, 20, 730
_SETTINGS = """
depots.path = "depots.csv"
dealers.path = "dealers.csv"
orders.path = "orders.csv"
fleet.capacity = 100
"""
PLAIN, NO_IDS, LINES = "with ids", "without ids", "several lines an order"
LOCAL = "semicolons, decimal commas, day first"


def write_project(folder: Path, rows: int, form: str) -> None:
    random = np.random.default_rng(1)
    dealers = pd.Series([f"D{number:05}" for number in range(_DEALERS)])
    places = {"lat": random.uniform(38, 41, _DEALERS), "lon": random.uniform(28, 34, _DEALERS)}
    pd.DataFrame({"dealer_id": dealers, **places}).to_csv(folder / "dealers.csv", index=False)
    (folder / "depots.csv").write_text("depot_id,lat,lon\nmain,40,31\n")
    (folder / "milkrun.toml").write_text(_SETTINGS)
    is_local, line = form == LOCAL, np.arange(rows)
    order = line // 3 if form == LINES else line
    days = pd.date_range("2025-01-01", periods=_DAYS).strftime("%d.%m.%Y" if is_local else "%Y-%m-%d")
    orders = {
        "order_id": "S" + pd.Series(order).astype("str"),
        "date": days.take(np.sort(random.integers(_DAYS, size=rows))[line - line % 3]),
        "dealer_id": dealers.array.take(random.integers(_DEALERS, size=rows)[order]),
        "product_id": "P" + pd.Series(line % _PRODUCTS).astype("str"),
        "quantity": random.integers(1, 5000, rows) / 100 if is_local else random.integers(1, 50, rows),
    }
    frame = pd.DataFrame(orders).drop(columns=["order_id"] if form == NO_IDS else [])
    marks = {"sep": ";", "decimal": ",", "lineterminator": "\r\n"} if is_local else {}
    frame.to_csv(folder / "orders.csv", index=False, **marks)


def best_times(folder: Path, rows: int, repeats: int, clock: Callable[[], float]) -> tuple[float, float]:
    """Seconds for milkrun and for DuckDB, each the best of several tries."""
    settings, ours, theirs = load_settings(folder), [], []
    for _ in range(repeats):
        start = clock()
        count = len(read_inputs(settings).orders)
        ours.append(clock() - start)
        if count != rows:
            raise SystemExit(f"Read {count} of {rows} orders.")
        with duckdb.connect() as connection:
            start = clock()
            connection.execute("create table orders as from read_csv(?)", [str(folder / "orders.csv")])
            theirs.append(clock() - start)
    return min(ours), min(theirs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rows", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--cpu", action="store_true", help="measure CPU time, for a busy machine")
    arguments = parser.parse_args()
    clock = time.process_time if arguments.cpu else time.perf_counter
    print("| orders | rows | milkrun, s | DuckDB, s | ratio |\n| --- | --- | --- | --- | --- |")
    for form in (PLAIN, NO_IDS, LINES, LOCAL):
        for rows in arguments.rows:
            with TemporaryDirectory() as folder:
                write_project(Path(folder), rows, form)
                ours, theirs = best_times(Path(folder), rows, arguments.repeats, clock)
            print(f"| {form} | {rows:,} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.1f} |", flush=True)


if __name__ == "__main__":
    main()
