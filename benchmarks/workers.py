"""How much sooner do two workers solve four equal synthetic depots than one does?"""

import argparse
import tempfile
from pathlib import Path
from time import perf_counter

import numpy as np

import milkrun
from tasks.common.progress import Listener, reporting_to

DEPOTS = "ABCD"
_SETTINGS = """
depots = { path = "depots.csv" }
dealers = { path = "dealers.csv" }
orders = { path = "orders.csv" }
fleet = { capacity = 100 }
"""


class Stopwatch(Listener):
    """From the start of the first depot's solve to the end of the last."""

    def __init__(self) -> None:
        self.moments: list[float] = []

    def advance(self, work: str, share_done: float) -> None:
        if work.startswith("Solving"):
            self.moments.append(perf_counter())


def write_project(folder: Path, stops: int) -> Path:
    """Every depot lies on one spot and has the same orders."""
    rng = np.random.default_rng(1)
    places, quantities = rng.uniform([39, 32], [41, 34], (stops, 2)), rng.integers(1, 20, stops)
    tables = {
        "depots": ["depot_id,lat,lon", *(f"{depot},40,33" for depot in DEPOTS)],
        "dealers": ["dealer_id,lat,lon", *(f"{i},{y:.5f},{x:.5f}" for i, (y, x) in enumerate(places))],
        "orders": ["depot_id,dealer_id,quantity"]
        + [f"{depot},{i},{quantity}" for depot in DEPOTS for i, quantity in enumerate(quantities)],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines))
    (folder / "milkrun.toml").write_text(_SETTINGS)
    return folder


def solving_seconds(project: Path, workers: int, iterations: int) -> float:
    watch = Stopwatch()
    with reporting_to(watch):
        milkrun.plan(project, force=True, set={"execution.workers": workers, "solver.iterations": iterations})
    return max(watch.moments) - min(watch.moments)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.workers", description=__doc__)
    parser.add_argument("--stops", type=int, default=200)
    parser.add_argument("--iterations", type=int, default=1_000_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        project = write_project(Path(scratch), arguments.stops)
        solving_seconds(project, 1, 100)  # loads the solver
        one, two = (solving_seconds(project, workers, arguments.iterations) for workers in (1, 2))
    print(f"One worker: {one:.1f} s. Two: {two:.1f} s. That is {one / two:.2f} times as fast.")


if __name__ == "__main__":
    main()
