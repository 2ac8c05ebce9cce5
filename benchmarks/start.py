"""What the commands cost beyond their real work, with the solver already compiled."""

import argparse
import sys
import tempfile
from pathlib import Path

import milkrun
from benchmarks.commands import MILKRUN, prefect_start_s, timed


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.start", description=__doc__)
    parser.add_argument("instance", type=Path, help="a VRPLIB file for `solve`")
    instance = parser.parse_args().instance.resolve()

    bare, helping = timed(sys.executable, "-c", "pass", repeats=10), timed(MILKRUN, "--help", repeats=10)
    print(f"--help: {helping.wall_s:.3f} s, or {helping.wall_s / bare.wall_s:.1f} bare Python starts.")
    solve = timed(MILKRUN, "solve", instance, "--seconds", 1, repeats=2)
    print(f"solve: {solve.wall_s - 1:.2f} s beyond its limit.")
    with tempfile.TemporaryDirectory() as project:
        timed(MILKRUN, "init", project)
        flags = ("--project", project, "--force", "--set", "execution.workers=1")
        plan = timed(MILKRUN, "plan", *flags, repeats=2)
        with milkrun.connect(project) as warehouse:
            ((solver_s,),) = warehouse.sql("select sum(seconds) from solves").fetchall()
    start_s = prefect_start_s()
    print(f"plan: {plan.wall_s:.1f} s, with {solver_s:.1f} s of solving. Prefect's start is {start_s:.1f} s.")


if __name__ == "__main__":
    main()
