"""Other open solvers, given our `Problem` and answering with our `Solution`. They need the extra `peers`."""

from importlib import import_module

from solver.problem import Problem, Solution

MAX_MATRIX_NODES = 12_000
"""Beyond this, the matrices that all the peers but AILS-II need take more memory than a laptop has."""


class Unsupported(Exception):
    """The peer cannot be given this problem as it stands."""


def solve_with(peer: str, problem: Problem, seconds: float, seed: int) -> Solution:
    """Each runs on one thread. Building its model is not counted in `seconds`."""
    if peer != "ails" and problem.size > MAX_MATRIX_NODES:
        raise Unsupported("needs a full matrix")
    return import_module(f"benchmarks.peers.{peer}").solve(problem, seconds, seed)
