"""Cost a synthetic year of driven routes, and plan the same year: which takes longer?"""

import argparse
import csv
import shutil
import tempfile
from datetime import date, timedelta
from pathlib import Path
from time import process_time

from benchmarks.planning import write_csv
from tasks.audit import audit
from tasks.common.bundled_files import SAMPLE_FOLDER
from tasks.routing.given.depot import plan_depot
from tasks.run.draft import draft_week
from tasks.run.project import open_project
from tasks.settings import load_settings
from tasks.settings.given import with_routes


def write_year(folder: Path, *, has_sequence: bool) -> None:
    """The sample's half year, and the same again after it."""
    shutil.copytree(SAMPLE_FOLDER, folder, ignore=shutil.ignore_patterns("warehouse"))
    orders, driven = (
        list(csv.reader((folder / name).read_text().splitlines())) for name in ("orders.csv", "driven.csv")
    )
    later = [
        [f"{key}b", str(date.fromisoformat(day) + timedelta(weeks=26)), *rest]
        for key, day, *rest in orders[1:]
    ]
    write_csv(folder / "orders.csv", orders[0], orders[1:] + later)
    again = [[f"{route}b", place, f"{key}b", quantity] for route, place, key, quantity in driven[1:]]
    rows = [[route, place if has_sequence else "", *rest] for route, place, *rest in driven[1:] + again]
    write_csv(folder / "driven.csv", driven[0], rows)


def work_through(folder: Path, overrides: list[str], week_count: int) -> tuple[float, float]:
    """The CPU seconds from reading the files to the audited plans, and what those cost."""
    started, cost = process_time(), 0.0
    project = open_project(load_settings(folder, overrides))
    for week in project.weeks(None, None)[:week_count]:
        draft = draft_week(project, week)
        for job in map(draft.job, draft.demand.by_depot):
            audit(job, plan := plan_depot(job))
            cost += sum(route.cost for route in plan.routes)
    return process_time() - started, cost


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.given", description=__doc__)
    parser.add_argument("--weeks", type=int, default=52)
    parser.add_argument("--open", action="store_true", help="leave the order of the stops open")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        write_year(folder := Path(scratch) / "year", has_sequence=not arguments.open)
        given = with_routes(arguments.set, folder / "driven.csv")
        for overrides in (given, [*arguments.set, "solver.iterations=10"]):  # Loads the kernels.
            work_through(folder, overrides, 1)
        costing_s, driven = work_through(folder, given, arguments.weeks)
        planning_s, planned = work_through(folder, arguments.set, arguments.weeks)
    print(f"Costing {arguments.weeks} weeks took {costing_s:.1f} s, and planning them {planning_s:.1f} s.")
    print(f"That is {costing_s / planning_s:.2f} of the time.")
    print(f"The plans cost {planned / driven:.3f} of what the driven routes do.")


if __name__ == "__main__":
    main()
