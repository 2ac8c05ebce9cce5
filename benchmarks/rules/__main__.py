"""Race milkrun and PyVRP on instances with rules, one after another on one thread.

Every answer is checked and costed from its file, and so is the best known plan in the .sol beside it.
A set is a folder. Run it under `taskset -c 0` to keep it on one core.
"""

import argparse
from itertools import product
from math import nan
from pathlib import Path

import pandas as pd
import vrplib

import milkrun
from benchmarks.race.cases import Infeasible
from benchmarks.rules.referee import Referee

_OUR_SLACK, _THEIR_SLACK = 1e-6, 0.02
"""PyVRP, and some of the best known plans, keep times that are rounded to three decimals."""


def with_milkrun(path: Path, referee: Referee, seconds: float, seed: int) -> float:
    result = milkrun.solve(path, rounding=referee.rounding, seconds=seconds, seed=seed, threads=1)
    return referee.cost(result.routes, _OUR_SLACK)


def with_pyvrp(path: Path, referee: Referee, seconds: float, seed: int) -> float:
    import pyvrp

    model = pyvrp.read(path, {"nearest": "round", "none": "exact"}.get(referee.rounding, referee.rounding))
    bounds = {"max_penalty": 1000} if referee.kind == "SDVRPTW" else {}  # Else bans make it hang.
    parameters = pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(**bounds))
    result = pyvrp.solve(model, pyvrp.stop.MaxRuntime(seconds), seed, collect_stats=False, params=parameters)
    vehicles = [map(int, kind.name.split(",")) for kind in model.vehicle_types()]
    routes = {
        next(vehicles[route.vehicle_type()]): [(visit.idx + 1) * visit.is_client() for visit in route][1:-1]
        for route in result.best.routes()
    }
    return referee.cost([routes.get(vehicle, []) for vehicle in range(referee.vehicles)], _THEIR_SLACK)


SOLVERS = {"milkrun": with_milkrun, "pyvrp": with_pyvrp}


def gap_of(solver: str, path: Path, seconds: float, seed: int) -> float:
    """In percent, and NaN if there is no valid plan."""
    referee = Referee(path)
    best = referee.cost(vrplib.read_solution(path.with_suffix(".sol"))["routes"], _THEIR_SLACK)
    try:
        return 100 * (SOLVERS[solver](path, referee, seconds, seed) / best - 1)
    except (Infeasible, milkrun.MilkrunError) as error:
        print(f"{solver} has no valid plan for {path.stem}: {error}")
        return nan


def report(results: pd.DataFrame) -> None:
    gaps = results.pivot(index=["set", "file", "seed"], columns="solver", values="gap")
    table = gaps.dropna().groupby("set").mean().reindex(gaps.index.unique("set"))
    if set(SOLVERS) <= set(gaps):
        table["ratio"] = table["milkrun"] / table["pyvrp"]
        table["over 0.1 behind"] = (gaps["milkrun"] > gaps["pyvrp"] + 0.1).groupby("set").sum()
    table = table.join(gaps.isna().groupby("set").sum().add_suffix(" invalid"))
    print(table.assign(runs=gaps.groupby("set").size()).round(3).to_string())
    print("Mean gaps are in percent, over the runs in which every solver has a valid plan.")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.rules", description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="instance files, or folders of them")
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    parser.add_argument("--out", type=Path, default=Path("scratch/rules.csv"))
    arguments = parser.parse_args()

    files = [file for p in arguments.paths for file in (sorted(p.glob("*.vrp")) if p.is_dir() else [p])]
    if not files or not all(file.is_file() for file in files):
        parser.error("name .vrp files, or folders that hold some")
    arguments.out.parent.mkdir(parents=True, exist_ok=True)
    rows = []
    for path, seed, solver in product(files, arguments.seeds, arguments.solvers):
        gap = gap_of(solver, path, arguments.seconds, seed)
        rows.append({"set": path.parent.name, "file": path.stem, "seed": seed, "solver": solver, "gap": gap})
        print(f"{path.stem:18} {solver:8} seed {seed}: {gap:.3f}%", flush=True)
        pd.DataFrame(rows).to_csv(arguments.out, index=False)
    report(pd.DataFrame(rows))


if __name__ == "__main__":
    main()
