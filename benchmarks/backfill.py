"""Backfill a project twice: what does a week cost beyond solving, and what does finding no change cost?"""

import argparse
import tempfile
from pathlib import Path

import milkrun
from benchmarks.commands import MILKRUN, prefect_start_s, timed
from tasks.common.cores import usable_cores

_UNRECONCILED_WEEKS = """
    with
        ordered as (select week, order_id, quantity from orders),
        handled as (
            select week, order_id, sum(quantity) as quantity
            from (from deliveries union all by name from unplanned)
            group by all
        )
    select count(distinct week)
    from ordered full join handled using (week, order_id)
    where not coalesce(abs(ordered.quantity - handled.quantity) < 1e-6, false)
"""


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.backfill", description=__doc__)
    parser.add_argument("project", type=Path)
    parser.add_argument("--warehouse", type=Path, help="a new folder to keep the runs in")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        setting = f"warehouse={(arguments.warehouse or Path(scratch)).resolve()}"
        flags = ("--project", arguments.project.resolve(), "--set", setting)
        start_s, check = prefect_start_s(), timed(MILKRUN, "check", *flags)
        first, second = timed(MILKRUN, "backfill", *flags), timed(MILKRUN, "backfill", *flags)
        with milkrun.connect(arguments.project, set=setting) as warehouse:
            ((weeks, solver_s),) = warehouse.sql(
                "select count(distinct week), sum(seconds) from solves"
            ).fetchall()
            ((unreconciled,),) = warehouse.sql(_UNRECONCILED_WEEKS).fetchall()
    beyond = (first.wall_s - solver_s / usable_cores()) / weeks
    print(
        f"{weeks} weeks in {first.wall_s:.0f} s and {first.peak_mb:,.0f} MB; {unreconciled} do not reconcile."
    )
    print(
        f"Solving took {solver_s:.0f} s, shared by {usable_cores()} cores; the rest, {beyond:.2f} s a week."
    )
    print(f"Again: {second.wall_s:.1f} s. A check: {check.wall_s:.1f} s. Prefect's start: {start_s:.1f} s.")
    print(f"That is {second.wall_s / (2 * check.wall_s + start_s):.2f} of two checks and a start.")


if __name__ == "__main__":
    main()
