"""Reading orders from a database, against the driver's own fetch of the same rows."""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path
from time import perf_counter, process_time

import psycopg

from tasks.ingest import read_inputs
from tasks.ingest.sources.finding import find_files, read_steadily
from tasks.settings import as_overrides, load_settings

_ORDERS = """select 'o' || n as order_id, 'd' || n % 1000 as dealer_id, 'p' || n % 20 as product_id,
    date '2026-01-05' + n % 364 as date, (1 + n % 40)::{kind} as quantity
from generate_series(1, {rows}) as n"""
_SETTINGS = 'depots.path = "depots.csv"\ndealers.path = "dealers.csv"\nfleet.capacity = 40\n'


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.sources", description=__doc__)
    parser.add_argument("url", help="of any PostgreSQL database; the synthetic rows are not stored")
    parser.add_argument("--rows", type=int, default=1_000_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "milkrun.toml").write_text(_SETTINGS)
        Path(folder, "depots.csv").write_text("depot_id,lat,lon\nD,40,33\n")
        sites = "".join(f"d{number},{40 + number / 1000},33\n" for number in range(1000))
        Path(folder, "dealers.csv").write_text(f"dealer_id,lat,lon\n{sites}")
        for kind in ("integer", "numeric(9, 2)"):
            print(f"Quantities as {kind}:")
            _compare(folder, arguments.url, _ORDERS.format(kind=kind, rows=arguments.rows))


def _compare(project: str, url: str, query: str) -> None:
    settings = load_settings(project, as_overrides({"orders.url": url, "orders.query": query}))

    def fetch() -> None:
        with psycopg.connect(url) as connection:
            connection.execute(query).fetchall()

    driver = _best(fetch)
    for name, (wall_s, cpu_s) in {
        "the driver": driver,
        "fetching": _best(lambda: read_steadily(lambda: find_files("orders", settings.orders))),
        "fetching and reading": _best(lambda: read_inputs(settings)),
    }.items():
        print(
            f"  {name}: {wall_s:.2f} s ({wall_s / driver[0]:.1f}x), "
            f"CPU {cpu_s:.2f} s ({cpu_s / driver[1]:.1f}x)"
        )


def _best(work: Callable[[], object]) -> tuple[float, float]:
    times = []
    for _ in range(2):
        wall_s, cpu_s = perf_counter(), process_time()
        work()
        times.append((perf_counter() - wall_s, process_time() - cpu_s))
    return min(times)


if __name__ == "__main__":
    main()
