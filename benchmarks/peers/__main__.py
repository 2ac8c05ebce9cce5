"""Solve one VRPLIB file with a peer, as `milkrun solve` does. Exits with 3 if the peer cannot take it."""

import argparse
import sys

from benchmarks.peers import Unsupported, solve_with
from tasks.instances import read_instance

parser = argparse.ArgumentParser(prog="python -m benchmarks.peers", description=__doc__)
parser.add_argument("peer", choices=("ails", "hgs", "pyvrp"))
parser.add_argument("file")
parser.add_argument("--seconds", type=float, default=10)
parser.add_argument("--seed", type=int, default=1)
parser.add_argument("--exact", action="store_true", help="do not round distances")
parser.add_argument("--out", required=True, help="the solution file")
arguments = parser.parse_args()

instance = read_instance(arguments.file, exact=arguments.exact)
try:
    solution = solve_with(arguments.peer, instance.problem, arguments.seconds, arguments.seed)
except Unsupported as reason:
    print(reason, file=sys.stderr)
    sys.exit(3)
instance.write_solution(arguments.out, solution.routes)
