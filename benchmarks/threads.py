"""Do several threads for a short time find routes as good as one thread does in a longer time?"""

import argparse
from pathlib import Path

from benchmarks.race.cases import find_cases
from benchmarks.race.heats import Entry, run_heats


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.threads", description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="large instance files, or folders of them")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seconds", type=float, default=30, help="for the threads together (default: 30)")
    parser.add_argument("--alone", type=float, default=50, help="seconds for one thread (default: 50)")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    parser.add_argument("--exact", action="store_true", help="do not round distances")
    parser.add_argument("--out", type=Path, default=Path("scratch/threads.csv"))
    arguments = parser.parse_args()

    entries = [Entry("milkrun", arguments.alone), Entry("milkrun", arguments.seconds, arguments.threads)]
    run_heats(find_cases(arguments.paths, exact=arguments.exact), entries, arguments.seeds, arguments.out)

    # Imported last, as a child's peak memory is never less than its parent's.
    from benchmarks.race import summary

    print(summary.as_text(summary.summarise(summary.read_results(arguments.out))))


if __name__ == "__main__":
    main()
