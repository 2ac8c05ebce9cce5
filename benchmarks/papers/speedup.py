"""How much sooner Taillard's regions finish on several threads. Run it on a quiet machine."""

import argparse
from pathlib import Path

from benchmarks.papers.runs import Job, run


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.papers.speedup", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="instances of 100 stops or more")
    parser.add_argument("--threads", type=int, default=2)
    arguments = parser.parse_args()

    print(f"{'instance':14}{'1 thread':>10}{f'{arguments.threads} threads':>12}{'speed-up':>10}  same cost")
    for file in arguments.files:
        alone, together = (run(Job("taillard", file, threads=threads)) for threads in (1, arguments.threads))
        times = f"{alone.wall_seconds:8.2f} s{together.wall_seconds:10.2f} s"
        speed_up = alone.wall_seconds / together.wall_seconds
        print(f"{file.stem:14}{times}{speed_up:10.2f}  {alone.cost == together.cost}", flush=True)


if __name__ == "__main__":
    main()
