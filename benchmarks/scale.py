"""Plan, audit and publish one synthetic depot at several sizes: how do the set-up and the memory grow?

Each size runs through `milkrun.plan` in a process of its own, with so short a search that the time is
that of everything else. What a tiny depot takes (Prefect, a new warehouse) is subtracted before comparing.
With `--whole`, the command `milkrun plan` is timed as a user runs it, with its default search.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path
from time import perf_counter, process_time
from typing import NamedTuple

import numpy as np

import milkrun
from benchmarks.commands import MILKRUN, timed
from benchmarks.process import measure

TINY = 20
_SETTINGS = """
depots = { path = "depots.csv" }
dealers = { path = "dealers.csv" }
orders = { path = "orders.csv" }
fleet = { capacity = 200, max_duration_min = 600, service_min = 4 }
"""
_SHORT_SEARCH = "solver.iterations=1000"


class Timing(NamedTuple):
    wall_s: float
    cpu_s: float
    peak_mb: float


def write_project(folder: Path, stops: int) -> Path:
    """Dealers with one order each, in towns of about 500 within 100 km of the depot."""
    rng = np.random.default_rng(stops)
    towns = rng.uniform([39.4, 32.2], [40.6, 33.8], (stops // 500 + 1, 2))
    places = rng.choice(towns, stops) + rng.normal(0, 0.03, (stops, 2))
    dealers = (f"{number},{lat:.6f},{lon:.6f}\n" for number, (lat, lon) in enumerate(places.tolist()))
    orders = (
        f"{number},{quantity},2026-03-02\n" for number, quantity in enumerate(rng.integers(1, 20, stops))
    )
    folder.mkdir()
    (folder / "milkrun.toml").write_text(_SETTINGS)
    (folder / "depots.csv").write_text("depot_id,lat,lon\nD,40,33\n")
    (folder / "dealers.csv").write_text("dealer_id,lat,lon\n" + "".join(dealers))
    (folder / "orders.csv").write_text("dealer_id,quantity,date\n" + "".join(orders))
    return folder


def time_plans(stops: int, overrides: list[str]) -> list[tuple[float, float]]:
    """Wall and CPU seconds for a tiny depot and for the large one, after one that loads the code."""
    times = []
    with tempfile.TemporaryDirectory() as scratch:
        for name, size in (("warm", TINY), ("tiny", TINY), ("large", stops)):
            project = write_project(Path(scratch) / name, size)
            wall, cpu = perf_counter(), process_time()
            milkrun.plan(project, strict=True, set=[_SHORT_SEARCH, *overrides])
            times.append((perf_counter() - wall, process_time() - cpu))
    return times[1:]


def measure_size(stops: int, overrides: list[str]) -> Timing:
    command = [sys.executable, "-m", "benchmarks.scale", "--here", "--stops", stops]
    run = measure([*command, *(f"--set={override}" for override in overrides)])
    if run.status:
        raise SystemExit(run.output)
    tiny, large = np.array(
        json.loads(next(line for line in run.output.splitlines() if line.startswith("[[")))
    )
    wall_s, cpu_s = large - tiny
    return Timing(wall_s, cpu_s, run.peak_mb)


def time_whole_command(stops: int, overrides: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for name, size in (("warm", TINY), ("large", stops)):
            project = write_project(Path(scratch) / name, size)
            run = timed(MILKRUN, "plan", "--strict", "--project", project, *(f"--set={s}" for s in overrides))
    print(f"{stops:>9,} stops: {run.wall_s:.1f} s, {run.peak_mb:,.0f} MB at most", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale", description=__doc__)
    parser.add_argument("--stops", nargs="+", type=int, default=[10_000, 100_000])
    parser.add_argument(
        "--set", action="append", default=[], help="a setting, such as solver.iterations=1000000"
    )
    parser.add_argument(
        "--here", action="store_true", help="time the first size in this process, as for a profile"
    )
    parser.add_argument("--whole", action="store_true", help="time the command with its default search")
    arguments = parser.parse_args()
    if arguments.whole:
        for stops in arguments.stops:
            time_whole_command(stops, arguments.set)
        return
    if arguments.here:
        print(json.dumps(time_plans(arguments.stops[0], arguments.set)))
        return

    timings = []
    for stops in arguments.stops:
        timings.append(timing := measure_size(stops, arguments.set))
        print("{:>9,} stops: {:.1f} s ({:.1f} s of CPU), {:,.0f} MB at most".format(stops, *timing))
    growth = arguments.stops[-1] / arguments.stops[0]
    wall, cpu, _ = np.divide(timings[-1], timings[0])
    print(f"{growth:g} times the stops take {wall:.1f} times as long ({cpu:.1f} times the CPU).")


if __name__ == "__main__":
    main()
