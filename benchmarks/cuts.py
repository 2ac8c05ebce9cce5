"""What `split = "any"` saves on each day of a project that is planned by the day, such as Woolworths'."""

import argparse
from pathlib import Path

import pandas as pd

from benchmarks.planning import plan_week
from tasks.demand.book import OrderBook
from tasks.ingest import read_inputs
from tasks.settings import load_settings


def days_of(project: Path, weeks: list[str], overrides: list[str]) -> pd.DataFrame:
    planned = [plan_week(project, overrides, week) for week in weeks]
    seconds, left = sum(week.seconds for week in planned), sum(week.unplanned for week in planned)
    print(f"{overrides[-1]}: {seconds:.1f} s, {left:g} left out", flush=True)
    routes = pd.DataFrame([route for week in planned for route in week.routes]).assign(routes=1)
    return routes.groupby("delivery_date")[["cost", "distance_km", "routes"]].sum()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.cuts", description=__doc__)
    parser.add_argument("project", type=Path)
    parser.add_argument("--weeks", nargs="+", help="default: all")
    parser.add_argument("--set", action="append", default=[], help="a setting, such as solver.seed=2")
    arguments = parser.parse_args()

    settings = load_settings(arguments.project, arguments.set)
    if settings.plan.horizon != "day":
        parser.error('the project should have plan.horizon = "day"')
    weeks = arguments.weeks or OrderBook(read_inputs(settings), settings.plan).weeks
    whole, cut = (
        days_of(arguments.project, weeks, [*arguments.set, f"plan.split={split}"])
        for split in ("oversize", "any")
    )
    print(pd.concat({"oversize": whole, "any": cut}, axis="columns").round(1).to_string())
    change = ", ".join(f"{name} {ratio - 1:+.2%}" for name, ratio in (cut.sum() / whole.sum()).items())
    print(f"Under any: {change}. Dearer on {(cut['cost'] > whole['cost'] + 1e-6).sum()} of {len(cut)} days.")


if __name__ == "__main__":
    main()
