"""How long an unchanged week and bad input take with no Prefect server configured, against `check`."""

import os
import sys
import tempfile
from pathlib import Path

from benchmarks.process import measure

_MILKRUN = (sys.executable, "-m", "milkrun")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(PREFECT_HOME=str(Path(folder, "prefect")), PREFECT_API_URL="")
        project = Path(folder, "project")
        flags = ("--project", project, "--set", "solver.method=savings")
        _times(0, "init", project)
        _times(0, "plan", *flags)
        cases = {
            "check": (0, "check"),
            "an unchanged week": (0, "plan"),
            "a week with no orders": (2, "plan", "--week", "2001-W01"),
        }
        times = {name: min(_times(*case, *flags) for _ in range(2)) for name, case in cases.items()}
    check_wall_s, check_cpu_s = times["check"]
    for name, (wall_s, cpu_s) in times.items():
        print(
            f"{name}: {wall_s:.2f} s ({wall_s / check_wall_s:.1f}x), "
            f"CPU {cpu_s:.2f} s ({cpu_s / check_cpu_s:.1f}x)"
        )


def _times(status: int, *arguments: object) -> tuple[float, float]:
    before = os.times()
    run = measure([*_MILKRUN, *arguments])
    if run.status != status:
        raise SystemExit(run.output)
    after = os.times()
    return (
        run.wall_s,
        after.children_user + after.children_system - before.children_user - before.children_system,
    )


if __name__ == "__main__":
    main()
