"""Runs a phase of a tabu search, by its paper's stopping rule or on its share of a budget."""

from collections.abc import Callable
from math import inf

import numpy as np

from solver.budget import Budget
from solver.published.memory import Memory


def is_open(budget: Budget) -> bool:
    """Whether stopping is left to the method."""
    return budget.iterations == budget.seconds == inf


def report(budget: Budget, share: float, iterations: int = 0) -> None:
    """Tell how far the paper's own rule has come. Under a budget, the budget's share is told instead."""
    budget.spend(iterations, share if is_open(budget) else 0)


def iterations_left(budget: Budget, share: float) -> float:
    """How many iterations remain before `share` of the budget is spent."""
    return 0 if budget.elapsed >= share * budget.seconds else np.ceil(share * budget.iterations) - budget.done


def run_phase(
    budget: Budget,
    iterate: Callable[[int], None],
    memory: Memory,
    patience: float,
    shares: tuple[float, float],
) -> None:
    """Iterate until `patience` iterations bring no better plan, or the phase's share is spent."""
    start, end = shares

    def stall() -> int:
        return int(memory.status["iteration"] - memory.status["improved_at"])

    for count in budget.chunks(lambda: min(patience - stall(), iterations_left(budget, end))):
        iterate(count)
        report(budget, start + (end - start) * stall() / patience)


def patience_under(budget: Budget, patience: int) -> float:
    """A budget takes the place of the paper's rule."""
    return patience if is_open(budget) else inf
