"""A long-term memory: a move that gains nothing pays a toll for how often its stops have been moved."""

from typing import NamedTuple

import numpy as np

from solver.jit import side_step, step
from solver.legs import Floats
from solver.published.memory import Memory, forget_routes
from solver.published.model import Model
from solver.published.plan import Plan, mean_arc


class Frequency(NamedTuple):
    """A round is as many iterations as there are stops.

    A stop's toll changes only when it is moved and when a round ends, so `Memory.floors` can include it.
    """

    tolls: Floats
    """For each node, `price` times its moves, divided by the rounds begun. The depot's stays 0."""
    price: float


def new_frequency(model: Model, plan: Plan, weight: float) -> Frequency:
    return Frequency(np.zeros(len(model.load)), weight * mean_arc(model, plan))


@step
def toll(frequency: Frequency, nodes: tuple[int, int]) -> float:
    """The mean over those of the two nodes that are stops."""
    node, other = nodes
    return (frequency.tolls[node] + frequency.tolls[other]) * (0.5 if node and other else 1.0)


@side_step
def count_move(memory: Memory, frequency: Frequency, nodes: tuple[int, int]) -> None:
    rounds_begun = (memory.status["iteration"] - 1) // (len(frequency.tolls) - 1) + 1
    for moved in nodes:
        if moved:
            frequency.tolls[moved] += frequency.price / rounds_begun


@side_step
def age_tolls(memory: Memory, frequency: Frequency) -> None:
    """Called at the end of every iteration."""
    rounds, rest = divmod(memory.status["iteration"], len(frequency.tolls) - 1)
    if rest == 0:
        for node in range(len(frequency.tolls)):
            frequency.tolls[node] *= rounds / (rounds + 1)
        forget_routes(memory)
