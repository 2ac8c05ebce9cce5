"""Runs a method on a file, re-costs its answer, and keeps the result so that a benchmark can resume."""

import csv
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

from benchmarks.race.cases import Case, Infeasible
from solver import methods
from solver.options import Options
from tasks.instances import Instance, read_instance


class Job(NamedTuple):
    method: str
    file: Path
    exact: bool = True
    vehicles: int | None = None
    parameters: object = None
    seed: int = 1
    iterations: int | None = None
    threads: int = 1


class Run(NamedTuple):
    cost: float
    iterations: float
    cpu_seconds: float
    wall_seconds: float


def find_instance(folder: Path, name: str) -> Path:
    if file := next(folder.rglob(f"{name}.vrp"), None):
        return file
    raise SystemExit(f"There is no {name}.vrp in or below {folder}.")


def run(job: Job) -> Run:
    """The cost comes from the file, by code that the solver does not share. The times leave out compiling."""
    instance = _compiled_for(job.method, job.file, job.exact, job.vehicles)
    options = Options(seed=job.seed, iterations=job.iterations, threads=job.threads)
    cpu, wall = time.process_time(), time.perf_counter()
    solution = methods.solve(instance.problem, job.method, options, job.parameters)
    cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
    if len(solution.routes) > (job.vehicles or len(solution.routes)):
        raise Infeasible("too many routes")
    cost = Case(job.file, None, job.exact).cost(instance.numbered(solution.routes))
    return Run(cost, solution.iterations, cpu, wall)


@cache
def _compiled_for(method: str, file: Path, exact: bool, vehicles: int | None) -> Instance:
    instance = read_instance(file, exact=exact, vehicles=vehicles)
    methods.solve(instance.problem, method, Options(iterations=2))
    return instance


class Log:
    """A CSV file of finished runs. A job that is in it is not run again; with no file, every job is."""

    def __init__(self, file: Path | None) -> None:
        self.file = file
        lines = file.read_text().splitlines() if file and file.exists() else []
        self.runs = {key: Run(*map(float, values)) for key, *values in csv.reader(lines)}

    def run(self, job: Job) -> Run:
        key = " ".join(map(str, job._replace(file=Path(job.file.stem))))
        if key not in self.runs:
            self.runs[key] = run(job)
            if self.file:
                with self.file.open("a", newline="") as out:
                    csv.writer(out).writerow([key, *self.runs[key]])
        return self.runs[key]


def gap(cost: float, reference: float) -> float:
    """In per cent."""
    return 100 * (cost / reference - 1)
