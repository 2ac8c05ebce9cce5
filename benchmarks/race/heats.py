"""Run solvers one after another, each in a process of its own, and re-cost what they answer."""

import csv
import sys
import sysconfig
import tempfile
from itertools import product
from math import nan
from pathlib import Path
from typing import NamedTuple

import vrplib

from benchmarks.process import measure
from benchmarks.race.cases import Case, Infeasible

SOLVERS = ("milkrun", "ails", "hgs", "pyvrp")
_WARM_UP_S = 0.1


class Entry(NamedTuple):
    solver: str
    seconds: float
    threads: int = 1


class Result(NamedTuple):
    file: str
    solver: str
    seconds: float
    threads: int
    seed: int
    best_known: float | None
    cost: float
    """NaN if there is no feasible answer, and then `fault` says why."""
    wall_s: float
    """Of the whole process, with starting and reading the file."""
    peak_mb: float
    fault: str


def run_heats(cases: list[Case], entries: list[Entry], seeds: list[int], table: Path) -> None:
    """Writes each result to the CSV file as it comes, so that an interrupted race keeps what it has."""
    if any(entry.solver == "milkrun" for entry in entries):
        _run(cases[0], Entry("milkrun", _WARM_UP_S), seeds[0])  # fills the compile cache
    table.parent.mkdir(parents=True, exist_ok=True)
    with table.open("w", newline="", buffering=1) as file:
        writer = csv.writer(file)
        writer.writerow(Result._fields)
        for case, seed, entry in product(cases, seeds, entries):
            result = _run(case, entry, seed)
            writer.writerow(result)
            print(_describe(result), file=sys.stderr, flush=True)


def _run(case: Case, entry: Entry, seed: int) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "answer.sol"
        options = ["--seconds", entry.seconds, "--seed", seed, "--out", out, *["--exact"] * case.exact]
        run = measure(
            [*_program(entry), case.path, *options], cores=entry.threads, timeout_s=3 * entry.seconds + 180
        )
        cost, fault = nan, ""
        if run.status:
            fault = (run.output.strip().splitlines() or [f"stopped with status {run.status}"])[-1]
        else:
            try:
                cost = case.cost(vrplib.read_solution(out)["routes"])
            except Infeasible as reason:
                fault = str(reason)
    return Result(case.path.stem, *entry, seed, case.best_known, cost, run.wall_s, run.peak_mb, fault)


def _program(entry: Entry) -> list[object]:
    if entry.solver == "milkrun":
        return [Path(sysconfig.get_path("scripts")) / "milkrun", "solve", "--threads", entry.threads]
    return [sys.executable, "-m", "benchmarks.peers", entry.solver]


def _describe(result: Result) -> str:
    gap = f" ({result.cost / result.best_known - 1:.3%})" if result.best_known else ""
    outcome = result.fault or f"{result.cost:.2f}{gap} in {result.wall_s:.1f} s, {result.peak_mb:.0f} MB"
    entry = f"{result.solver:8} {result.seconds:g} s x {result.threads}"
    return f"{result.file:16} {entry}, seed {result.seed}: {outcome}"
