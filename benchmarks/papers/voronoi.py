"""Kwon et al.: how many edges the Voronoi neighbours leave, and what keeping to them saves and costs."""

import argparse
from pathlib import Path
from statistics import mean

import numpy as np

from benchmarks.papers.runs import Job, Log, find_instance, gap
from benchmarks.race.cases import find_cases
from solver.parameters import Voronoi
from tasks.instances import read_instance

_CMT_EDGES = (135, 209, 284, 424, 582, 135, 209, 284, 424, 582, 335, 272, 335, 272)
_GOLDEN_EDGES = (
    *(640, 880, 1120, 1360, 560, 1348, 1008, 1232, 702, 898),
    *(1118, 1362, 688, 884, 1104, 1348, 702, 882, 1062, 1242),
)
PUBLISHED_EDGES = {
    **{f"CMT{number}": edges for number, edges in enumerate(_CMT_EDGES, 1)},
    **{f"Golden_{number}": edges for number, edges in enumerate(_GOLDEN_EDGES, 1)},
}
"""Their Table 1."""


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.papers.voronoi", description=__doc__)
    parser.add_argument("instances", type=Path, help="a folder with the CMT and Golden files in or below it")
    parser.add_argument(
        "--search", nargs="*", default=list(PUBLISHED_EDGES)[:14], help="default: CMT1 to CMT14"
    )
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--log", type=Path, help="keep the runs in this file, and resume from it")
    arguments = parser.parse_args()

    print(f"{'edges':11}{'published':>10}{'ours':>7}{'between stops':>15}")
    for name, published in PUBLISHED_EDGES.items():
        pairs = read_instance(find_instance(arguments.instances, name)).problem.voronoi
        print(f"{name:11}{published:10}{len(pairs):7}{np.count_nonzero(pairs[:, 0]):15}")
    if arguments.search:
        files = [find_instance(arguments.instances, name) for name in arguments.search]
        _compare(files, arguments.seeds, Log(arguments.log))


def _compare(files: list[Path], seeds: int, log: Log) -> None:
    print(
        f"\nThe improvement phase alone\n{'':16}{'mean gap':>9}{'CPU s':>8}{'microseconds an iteration':>28}"
    )
    for label, is_restricted in (("neighbours only", True), ("all moves", False)):
        parameters = Voronoi(restricted=is_restricted, intensification=False, frequency_weight=0)
        results = [
            (log.run(Job("voronoi", case.path, parameters=parameters, seed=seed)), case.best_known)
            for case in find_cases(files, exact=True)
            for seed in range(1, seeds + 1)
        ]
        mean_gap = mean(gap(run.cost, best) for run, best in results)
        seconds = mean(run.cpu_seconds for run, _ in results)
        pace = 1e6 * seconds / mean(run.iterations for run, _ in results)
        print(f"{label:16}{mean_gap:8.2f}%{seconds:8.2f}{pace:28.0f}", flush=True)


if __name__ == "__main__":
    main()
