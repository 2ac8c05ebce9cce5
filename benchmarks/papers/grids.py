"""Taillard's grid instances: write them, and run the partitions of his Table III on them.

His conjectured optima are drawn but not costed, so the gap here is to a run of `auto`.
"""

import argparse
from itertools import product
from pathlib import Path

import vrplib

from benchmarks.papers.runs import Job, Log, gap
from solver.parameters import Taillard

TABLE_III = (
    # k, q, sectors, rings, iterations, per cent above the conjectured optimum
    (2, 2, 2, 1, 150, 2.4),
    (2, 2, 2, 1, 2000, 0.9),
    (2, 2, 4, 1, 150, 2.8),
    (2, 2, 4, 1, 2000, 1.7),
    (4, 2, 4, 1, 500, 1.6),
    (4, 2, 4, 1, 3000, 0.9),
    (4, 2, 2, 2, 500, 1.8),
    (4, 2, 2, 2, 3000, 1.2),
    (8, 2, 8, 4, 3000, 0.8),
    (2, 3, 2, 1, 1000, 1.9),
    (2, 3, 2, 1, 5000, 0.9),
    (3, 3, 6, 1, 1000, 2.0),
    (3, 3, 4, 1, 10000, 1.0),
)


def write_grid(folder: Path, k: int, q: int) -> Path:
    """A square of side 2qk with a unit of demand at each point, the depot in its middle, and trucks of 2q."""
    side = 2 * q * k
    points = [[(side + 1) / 2] * 2, *map(list, product(range(1, side + 1), repeat=2))]
    file = folder / f"grid-k{k}-q{q}.vrp"
    head = {"NAME": file.stem, "TYPE": "CVRP", "DIMENSION": len(points), "CAPACITY": 2 * q}
    sections = {"NODE_COORD_SECTION": points, "DEMAND_SECTION": [0] + [1] * side**2, "DEPOT_SECTION": [1, -1]}
    vrplib.write_instance(file, head | {"EDGE_WEIGHT_TYPE": "EUC_2D"} | sections)
    return file


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.papers.grids", description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write the instances; solve them with --exact")
    parser.add_argument("--auto", type=int, default=2_000_000, metavar="ITERATIONS", help="default: 2000000")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--log", type=Path, help="keep the runs in this file, and resume from it")
    arguments = parser.parse_args()

    arguments.folder.mkdir(parents=True, exist_ok=True)
    log = Log(arguments.log)
    print("stops  sectors  rings  iterations  published     ours       auto")
    for k, q, sectors, rings, iterations, published in TABLE_III:
        file = write_grid(arguments.folder, k, q)
        reference = log.run(Job("auto", file, iterations=arguments.auto)).cost
        job = Job("taillard", file, parameters=Taillard(sectors=sectors, rings=rings), iterations=iterations)
        costs = [log.run(job._replace(seed=seed)).cost for seed in range(1, arguments.seeds + 1)]
        ours = gap(sum(costs) / len(costs), reference)
        setting = f"{(2 * q * k) ** 2:5}{sectors:9}{rings:7}{iterations:12}"
        print(f"{setting}{published:10.1f}%{ours:8.1f}%{reference:11.2f}", flush=True)


if __name__ == "__main__":
    main()
