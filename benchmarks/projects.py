"""Periodic (Cordeau's .txt) and split-delivery (.sd) instances, planned as ordinary projects.

Each plan passes the audit. Its gap is to the best_known.csv beside its file.
"""

import argparse
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist

from benchmarks.planning import Week, plan_week, warm_up, write_csv
from solver.legs import Floats
from tasks.common.weekdays import WEEKDAYS, format_days

_TABLES = """
depots.path = "depots.csv"
dealers.path = "dealers.csv"
orders.path = "orders.csv"
network.source = "matrix"
network.distances = { path = "legs.csv", unit = "km" }
"""
_TIMELESS_KMH = 60_000


class Instance(NamedTuple):
    """The depot comes first in each array."""

    points: Floats
    legs: Floats
    quantities: Floats
    settings: list[str]
    dealer_columns: dict[str, list[object]]

    def write(self, folder: Path) -> None:
        names = [f"site{number}" for number in range(len(self.points))]
        degrees = 10 + (self.points - self.points.min()) / np.ptp(self.points)
        sites = list(zip(names, *degrees.T.tolist(), *self.dealer_columns.values(), strict=True))
        (folder / "milkrun.toml").write_text(_TABLES + "\n".join(self.settings))
        write_csv(folder / "depots.csv", ["depot_id", "lon", "lat"], [sites[0][:3]])
        write_csv(folder / "dealers.csv", ["dealer_id", "lon", "lat", *self.dealer_columns], sites[1:])
        orders = zip(names[1:], self.quantities[1:].astype(int), strict=True)
        write_csv(folder / "orders.csv", ["dealer_id", "quantity"], orders)
        pd.DataFrame(self.legs, names, names).to_csv(folder / "legs.csv", index_label="id")


def read_split(path: Path) -> Instance:
    """The number of customers, the capacity, the demands, and the points. Legs are rounded."""
    size, capacity, *rest = map(float, path.read_text().split())
    points = np.reshape(rest[int(size) :], (-1, 2))
    settings = [f"fleet.capacity = {capacity}", 'plan.split = "any"']
    return Instance(
        points, np.floor(cdist(points, points) + 0.5), np.array([0, *rest[: int(size)]]), settings, {}
    )


def read_periodic(path: Path) -> Instance:
    """A site's line has its number, point, service, demand and visits, and then its sets of days as bits."""
    head, *lines = (list(map(float, line.split())) for line in path.read_text().splitlines() if line.strip())
    trucks, day_count, (longest, capacity) = int(head[1]), int(head[3]), lines[0]
    if day_count > len(WEEKDAYS):
        raise SystemExit(f"{path.name} has {day_count} days, which are more than a week.")
    sites = lines[day_count:]
    x, y, service, demand, visits = np.array([site[1:6] for site in sites]).T
    sets = ([np.flatnonzero(list(map(int, f"{int(bits):0{day_count}b}"))) for bits in s[7:]] for s in sites)
    settings = [
        f"fleet = {{ capacity = {capacity}, count = {trucks}, max_duration_min = {longest or 1440} }}",
        f'timetable = {{ days = "Mon-{WEEKDAYS[day_count - 1]}", max_trips_per_day = 1 }}',
        f"network.speed_kmh = {60 if longest else _TIMELESS_KMH}",
    ]
    points, columns = (
        np.column_stack([x, y]),
        {"service_min": service.tolist(), "days": list(map(format_days, sets))},
    )
    return Instance(points, cdist(points, points), demand * visits, settings, columns)


def plan_file(path: Path, seconds: float, seed: int) -> Week:
    with tempfile.TemporaryDirectory() as scratch:
        (read_split if path.suffix == ".sd" else read_periodic)(path).write(folder := Path(scratch))
        warm_up(folder)
        return plan_week(folder, [f"solver.seconds={seconds}", f"solver.seed={seed}"])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.projects", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    arguments = parser.parse_args()

    rows = []
    for path in arguments.files:
        best = pd.read_csv(path.with_name("best_known.csv"), index_col="name").at[path.stem, "best_known"]
        for seed in arguments.seeds:
            week = plan_file(path, arguments.seconds, seed)
            gap = np.nan if week.unplanned else 100 * (week.total("distance_km") / best - 1)
            rows.append({"set": path.parent.name, "gap": gap, "seconds": week.seconds})
            outcome = f"{week.unplanned:g} left out" if week.unplanned else f"{gap:.3f}%"
            print(f"{path.stem:10} seed {seed}: {outcome}", flush=True)
    for name, runs in pd.DataFrame(rows).groupby("set"):
        gaps = f"mean gap {runs['gap'].mean():.3f}%, worst {runs['gap'].max():.3f}%"
        print(f"{name}: {runs['gap'].count()} of {len(runs)} valid, {gaps}, {runs['seconds'].mean():.1f} s")


if __name__ == "__main__":
    main()
