"""Race milkrun and its peers on VRPLIB files, one after another on one core.

Every answer is checked and re-costed from the file. Best known costs come from a best_known.csv (columns
name, best_known, rounding) in the file's folder or the one above, else from a .sol file beside it.
"""

import argparse
from pathlib import Path

from benchmarks.race.cases import find_cases
from benchmarks.race.heats import SOLVERS, Entry, run_heats


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.race", description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="instance files, or folders of them")
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    parser.add_argument("--seconds", nargs="+", type=float, default=[10], help="time limits (default: 10)")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    parser.add_argument("--exact", action="store_true", help="do not round distances")
    parser.add_argument(
        "--out", type=Path, default=Path("scratch/race.csv"), help="the chart goes beside it, as .png"
    )
    arguments = parser.parse_args()

    entries = [Entry(solver, seconds) for seconds in arguments.seconds for solver in arguments.solvers]
    run_heats(find_cases(arguments.paths, exact=arguments.exact), entries, arguments.seeds, arguments.out)

    # Imported last, as a child's peak memory is never less than its parent's.
    from benchmarks.race import summary

    results = summary.read_results(arguments.out)
    print(summary.as_text(summary.summarise(results)))
    if results["gap"].notna().any():
        summary.draw(results, arguments.out.with_suffix(".png"))


if __name__ == "__main__":
    main()
