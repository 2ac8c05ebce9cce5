"""Try many more seeds than the tests do. The projects that fail stay in the folder, for `milkrun plan`."""

import argparse
import shutil
from collections import Counter
from pathlib import Path

from tasks.common.errors import MilkrunError
from tests.judge.trial import KINDS

SEEDS_PER_WAREHOUSE = 20

parser = argparse.ArgumentParser(prog="python -m tests.judge", description=__doc__)
parser.add_argument("kind", choices=KINDS)
parser.add_argument("first", type=int)
parser.add_argument("last", type=int)
parser.add_argument("--folder", type=Path, default=Path("scratch/judge"))
arguments = parser.parse_args()

make, try_out = KINDS[arguments.kind]
outcomes = Counter()
for seed in range(arguments.first, arguments.last + 1):
    folder = arguments.folder.resolve() / f"{arguments.kind}-{seed}"
    warehouse = folder.with_name(f"warehouse-{arguments.kind}-{seed // SEEDS_PER_WAREHOUSE}")
    shutil.rmtree(folder, ignore_errors=True)
    for each in (folder, warehouse):
        each.mkdir(parents=True, exist_ok=True)
    (folder / "warehouse").symlink_to(warehouse)
    try:
        outcomes["passed" if try_out(make(seed), folder) else "legal, and better than brute force"] += 1
        shutil.rmtree(folder)
    except (AssertionError, MilkrunError) as error:
        outcomes["failed"] += 1
        print(f"{folder}: {error}", flush=True)
print(dict(outcomes))
raise SystemExit(bool(outcomes["failed"]))
