"""What a timetable costs in time, memory and kilometres, with no budget set, on one thread.

The sample's week is planned with and without its timetable. Then only its kilometres are priced, nights are
free and no dealer has days or hours, so that the difference is the price of the drivers' limits alone.
Last, a large synthetic depot with hours, days and `eu` is planned in a process of its own.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.planning import Week, plan_week, warm_up, write_csv
from benchmarks.process import measure
from benchmarks.scale import write_project

SAMPLE = Path(__file__).parents[1] / "data"
_POOLED = "timetable.enabled=false"
_ONLY_KM = [
    *(
        f"fleet.{name}=0"
        for name in ("fixed_cost", "cost_per_hour", "cost_per_night", "cost_per_day", "cost_per_week")
    ),
    *(f'dealers.columns.{name}=""' for name in ("days", "visits", "opens", "closes")),
    "timetable.max_nights=6",
]
_LARGE = ["timetable.driver_rules=eu", "timetable.reload_min=30", "fleet.service_min=10"]
_DAYS = ("", "", "Mon-Wed", "Thu, Fri", "Tue", "Mon+Thu, Tue+Fri")
_HOURS = (("08:00", "18:00"), ("07:00", "12:00"), ("13:00", "19:00"))


def describe(name: str, week: Week) -> None:
    trucks = {(route.depot_id, route.truck_id) for route in week.routes if route.truck_id}
    print(
        f"{name}: {week.seconds:.1f} s, cost {week.total('cost'):,.0f}, {len(week.routes)} routes, "
        f"{len(trucks)} trucks, {week.total('night_count'):g} nights, {week.unplanned:g} left out",
        flush=True,
    )


def compare(name: str, overrides: list[str]) -> None:
    weeks = []
    for label, settings in (("pooled", [*overrides, _POOLED]), ("timetabled", overrides)):
        warm_up(SAMPLE, settings)
        weeks.append(plan_week(SAMPLE, settings))
        describe(f"{name}, {label}", weeks[-1])
    pooled, timetabled = weeks
    dearer = timetabled.total("cost") / pooled.total("cost") - 1
    print(f"  It takes {timetabled.seconds / pooled.seconds:.1f} times as long, and costs {dearer:+.2%}.")


def plan_large_depot(dealers: int, overrides: list[str]) -> None:
    rng = np.random.default_rng(dealers)
    with tempfile.TemporaryDirectory() as scratch:
        project = write_project(Path(scratch) / "large", dealers)
        header, *lines = (line.split(",") for line in (project / "dealers.csv").read_text().splitlines())
        rows = ([*line, rng.choice(_DAYS), *rng.choice(_HOURS)] for line in lines)
        write_csv(project / "dealers.csv", [*header, "days", "opens", "closes"], rows)
        warm_up(SAMPLE)
        describe(f"{dealers:,} dealers", plan_week(project, [*_LARGE, *overrides]))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.timetable", description=__doc__)
    parser.add_argument("--dealers", type=int, default=1000)
    parser.add_argument("--set", action="append", default=[], help="a setting, such as solver.seed=2")
    parser.add_argument("--here", action="store_true", help="plan only the large depot, in this process")
    arguments = parser.parse_args()
    if arguments.here:
        plan_large_depot(arguments.dealers, arguments.set)
        return

    # First, as a child's peak memory is never less than its parent's. The short run fills the compile cache.
    command = [sys.executable, "-m", "benchmarks.timetable", "--here", *(f"--set={s}" for s in arguments.set)]
    measure([*command, "--dealers=10", "--set=solver.iterations=10"])
    run = measure([*command, f"--dealers={arguments.dealers}"])
    if run.status:
        raise SystemExit(run.output)
    print(f"{run.output.splitlines()[-1]}, {run.peak_mb:,.0f} MB at most")
    compare("The sample", arguments.set)
    compare("Kilometres alone", [*_ONLY_KM, *arguments.set])


if __name__ == "__main__":
    main()
