"""milkrun against PyVRP and VROOM on real fleets: eleven days in Bosnia and one in Paris.

All three get the same problem and the same seconds on one thread. Each answer is written down as a plan and
must pass milkrun's audit, which gives its cost. Run it under `taskset -c 0` to keep it on one core.
"""

import argparse
import sys
from collections.abc import Iterator
from itertools import product
from math import fsum, nan
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import pandas as pd

from benchmarks.peers import Unsupported, solve_with
from solver import methods
from solver.options import Options
from solver.problem import Problem, Solution
from tasks.audit import audit
from tasks.common.errors import AuditError
from tasks.demand.book import Obstacle, OrderBook
from tasks.ingest import read_inputs
from tasks.network import build_network, open_source
from tasks.routing.answer import read_solution
from tasks.routing.fleet import Fleet
from tasks.routing.full_loads import cut_all
from tasks.routing.hopeless import set_aside
from tasks.routing.job import DepotJob
from tasks.routing.layout import Layout, Node
from tasks.routing.problem import build_problem
from tasks.routing.record import Outcome, record
from tasks.routing.visits import Part, pool
from tasks.routing.weeks import timed_weeks
from tasks.run.draft import sites_of
from tasks.settings import Settings, load_settings

SOLVERS = ("milkrun", "pyvrp", "vroom")
_ANY_WEEK = "2026-W01"  # these orders have no dates
_BOSNIA_TABLES = ("depots", "dealers", "orders", "vehicles", "bans")


class Attempt(NamedTuple):
    cost: float = nan
    wall_s: float = nan
    routes: int = 0
    unserved: int = 0
    """A plan that leaves stops out has a cost, but not one that compares."""
    fault: str = ""


class Day:
    """One depot's orders, taken as far as the search."""

    def __init__(self, settings: Settings) -> None:
        (demand,) = OrderBook(read_inputs(settings), settings.plan).demand(_ANY_WEEK).by_depot
        network = build_network(sites_of(demand), open_source(settings))
        self._job = DepotJob(demand, network, settings, _ANY_WEEK)
        self._fleet = fleet = Fleet(self._job)
        parts = (Part(order, order.quantity) for order in demand.orders)
        visits, self._hopeless = set_aside(pool(parts, fleet.node_of, by_product=False), fleet)
        stops = []
        for visit in visits:  # The peers cannot cut, so all get the same full loads.
            loads, rest = cut_all(visit, fleet)
            stops += [trip.visits[0] for trip in loads] + ([rest] if rest.parts else [])
        self._layout = Layout([], list(map(Node, stops)))
        self.problem = build_problem(self._layout, fleet)

    def audited_cost(self, solution: Solution) -> float:
        """Raises AuditError if the solution breaks a rule or loses an order."""
        trips, _, left = read_solution(solution, self._layout, self._fleet)
        left_out = self._hopeless + [(visit, Obstacle("fleet_full", "")) for visit in left]
        outcome = Outcome(None, None, timed_weeks(trips, self._fleet), [], left_out)
        plan = record([outcome], self._job, self._fleet)
        audit(self._job, plan)
        return fsum(route.cost for route in plan.routes)


def find_days(folder: Path) -> Iterator[tuple[str, Settings]]:
    """The Bosnian files hold all their days, told apart by ROUTE_ID."""
    bosnia = folder / "bosnia_distribution"
    for day in sorted(set(pd.read_excel(load_settings(bosnia).orders.path, engine="calamine")["ROUTE_ID"])):
        overrides = [f"{table}.keep.ROUTE_ID=[{day}]" for table in _BOSNIA_TABLES]
        yield f"bosnia-{day}", load_settings(bosnia, overrides)
    yield "paris", load_settings(folder / "califrais_paris")


def search(solver: str, problem: Problem, seconds: float, seed: int) -> Solution:
    if solver != "milkrun":
        return solve_with(solver, problem, seconds, seed)
    return methods.solve(problem, "auto", Options(seed=seed, seconds=seconds))


def attempt(day: Day, solver: str, seconds: float, seed: int) -> Attempt:
    if solver == "milkrun":
        methods.solve(day.problem, "auto", Options(iterations=1))  # compiles, or loads what is compiled
    started = perf_counter()
    try:
        solution = search(solver, day.problem, seconds, seed)
        wall_s, cost = perf_counter() - started, day.audited_cost(solution)
    except (Unsupported, AuditError) as fault:
        return Attempt(fault=" ".join(str(fault).split()))
    return Attempt(cost, wall_s, len(solution.routes), len(solution.unserved))


def report(results: pd.DataFrame) -> None:
    complete = results.assign(cost=results["cost"].where(results["unserved"] == 0))
    costs = complete.groupby(["day", "solver"])["cost"].mean(skipna=False).unstack()
    peers = costs.drop(columns="milkrun", errors="ignore")
    table = costs.copy()
    if "milkrun" in costs and not peers.empty:
        table["% above the better peer"] = 100 * (costs["milkrun"] / peers.min(axis="columns") - 1)
    print(table.round(2).to_string(na_rep="-"))
    print("\nA dash: a plan failed the audit or left stops out. Totals cover the days that both have.")
    sets = costs.groupby(lambda day: day.partition("-")[0])  # Each has a currency of its own.
    for (name, days), peer in product(sets, peers if "milkrun" in costs else ()):
        both = days[["milkrun", peer]].dropna()
        ours, theirs = both.sum()
        if len(both):
            totals = f"milkrun {ours:.2f}, {peer} {theirs:.2f}"
            print(f"{name}: {totals}: {ours / theirs - 1:+.2%} on {len(both)} of {len(days)} days")
    print("Mean seconds:", results.groupby("solver")["wall_s"].mean().round(1).to_dict())


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fleets", description=__doc__)
    parser.add_argument(
        "folder", type=Path, help="holds the projects bosnia_distribution and califrais_paris"
    )
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    parser.add_argument("--days", default="", help="only those whose name contains this")
    parser.add_argument("--out", type=Path, default=Path("scratch/fleets.csv"))
    arguments = parser.parse_args()

    days = {name: Day(settings) for name, settings in find_days(arguments.folder) if arguments.days in name}
    if not days:
        parser.error(f"no day's name contains {arguments.days}")
    arguments.out.parent.mkdir(parents=True, exist_ok=True)
    rows = []
    for name, seed, solver in product(days, arguments.seeds, arguments.solvers):
        outcome = attempt(days[name], solver, arguments.seconds, seed)
        rows.append({"day": name, "solver": solver, "seed": seed, **outcome._asdict()})
        summary = outcome.fault or f"{outcome.cost:.2f}, {outcome.routes} routes, {outcome.unserved} left out"
        print(f"{name:15} {solver:8} seed {seed}: {summary}", file=sys.stderr, flush=True)
        pd.DataFrame(rows).to_csv(arguments.out, index=False)
    report(pd.DataFrame(rows))


if __name__ == "__main__":
    main()
