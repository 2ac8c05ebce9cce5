"""Reproduce the papers' tables: each published value beside ours and the best known."""

import argparse
import csv
import re
import tomllib
from collections import defaultdict
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from benchmarks.papers.runs import Job, Log, find_instance, gap
from tasks.settings.search import SolverSettings

_CMT_FLEETS = (5, 10, 8, 12, 17, 6, 11, 9, 14, 18, 7, 10, 11, 11)
_GOLDEN_FLEETS = (10, 10, 10, 12, 5, 8, 9, 11, 14, 16, 18, 19, 27, 30, 34, 38, 22, 28, 33, 41)
GRANULAR_FLEETS = {
    **{f"CMT{number}": count for number, count in enumerate(_CMT_FLEETS, 1)},
    **{f"Golden_{number}": count for number, count in enumerate(_GOLDEN_FLEETS, 1)},
    **{"F-n45-k4": 4, "F-n72-k4": 4, "F-n135-k7": 7},
}
"""The numbers of vehicles that Toth and Vigo fix, from their Table 3."""


class Line(NamedTuple):
    published_gap: float
    gap: float
    seconds: float
    auto_gap: float
    auto_seconds: float


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.papers", description=__doc__)
    columns = "method, instance, distances, published, best_known, statistic, source"
    parser.add_argument("results", type=Path, help=f"the published values: a CSV file with {columns}")
    parser.add_argument("instances", type=Path, help="a folder with the .vrp files in or below it")
    parser.add_argument("--methods", nargs="+", help="default: all")
    parser.add_argument("--only", default=".*", help="a regular expression for the instances' names")
    parser.add_argument("--seeds", type=int, default=3, help="where a paper gives its best run (default: 3)")
    parser.add_argument("--seed", type=int, default=1, help="the first seed (default: 1)")
    parser.add_argument("--set", nargs="+", default=[], metavar="NAME=VALUE", help="the methods' parameters")
    parser.add_argument("--auto", type=int, metavar="ITERATIONS", help="also run auto, for this long")
    parser.add_argument("--log", type=Path, help="keep the runs in this file, and resume from it")
    arguments = parser.parse_args()

    log, tables = Log(arguments.log), defaultdict(list)
    print(f"{'method':14}{'instance':11}{'published':>11}{'ours':>11}{'best known':>11}{'CPU s':>8}")
    for row in csv.DictReader(arguments.results.read_text().splitlines()):
        is_chosen = not arguments.methods or row["method"] in arguments.methods
        if is_chosen and re.fullmatch(arguments.only, row["instance"]):
            tables[row["method"], row["source"]].append(_reproduce(row, arguments, log))

    print(f"\nMean gap to the best known, and CPU seconds a run\n{'':30}files  published     ours        s")
    for (method, source), lines in tables.items():
        published, ours, seconds, auto, auto_seconds = map(mean, zip(*lines, strict=True))
        beside = f"   auto {auto:.2f}% in {auto_seconds:.1f} s" if arguments.auto else ""
        print(f"{method:14}{source:16}{len(lines):5}{published:10.2f}%{ours:8.2f}%{seconds:9.2f}{beside}")


def _reproduce(row: dict[str, str], arguments: argparse.Namespace, log: Log) -> Line:
    method, name = row["method"], row["instance"]
    job = Job(method, find_instance(arguments.instances, name), exact=row["distances"] == "exact")
    vehicles = GRANULAR_FLEETS.get(name) if method == "granular" else None
    seeds = range(arguments.seed, arguments.seed + _run_count(row["statistic"], arguments.seeds))
    parameters = _parameters(method, arguments.set)
    runs = [log.run(job._replace(seed=seed, vehicles=vehicles, parameters=parameters)) for seed in seeds]
    # Taillard's values are the best that he ever saw. What he claims for a run is a mean within 1%.
    statistic = min if row["statistic"].startswith("best") and method != "taillard" else mean
    ours, seconds = statistic(run.cost for run in runs), mean(run.cpu_seconds for run in runs)
    published, best = float(row["published"]), float(row["best_known"])
    print(f"{method:14}{name:11}{published:11.2f}{ours:11.2f}{best:11.2f}{seconds:8.2f}", flush=True)
    auto = log.run(job._replace(method="auto", iterations=arguments.auto)) if arguments.auto else runs[0]
    return Line(gap(published, best), gap(ours, best), seconds, gap(auto.cost, best), auto.cpu_seconds)


def _parameters(method: str, assignments: list[str]) -> object:
    values = tomllib.loads("\n".join(assignments))
    return SolverSettings.model_validate({"method": method, method: values}).method_parameters


def _run_count(statistic: str, seeds: int) -> int:
    if stated := re.fullmatch(r"mean of (\d+) runs", statistic):
        return int(stated[1])
    return seeds if statistic.startswith("best") else 1


if __name__ == "__main__":
    main()
