"""How the search leans, by the kind of problem. A kind counts for the share of the nodes that are of it."""

from typing import NamedTuple

import numpy as np

from solver.problem import Problem


class Style(NamedTuple):
    mean_removed: float = 10.0
    """Stops that a ruin takes out."""
    cross_rate: float = 0.45
    """How often two ruined routes trade their ends."""
    disband_rate: float = 0.01
    """Under rules, how often one gives up all its stops."""
    near: float = 10
    far: float = 22
    """Under rules, how many neighbours are always tried, and how many more if the best place is dear."""
    hot: float = 1.0
    cold: float = 1.0
    excess_price: float = 1.0
    """These three multiply what `schedule` gives."""


CUT_FREELY = Style(
    mean_removed=4, cross_rate=0.7, disband_rate=0.1, near=8, far=1, hot=1.2, cold=0.32, excess_price=10
)
"""A removed stop takes its node's other parts along, and a cut can always avoid a little excess."""
PATTERNED = Style(disband_rate=0.1, near=6, far=8, hot=5.5)
"""Changing a dealer's days pays only once its neighbours follow, which takes heat."""
WINDOWED = Style(cross_rate=0.65)
"""Windows let few stops move alone, so whole ends of routes must."""


def style_of(problem: Problem) -> Style:
    stops, usual = max(problem.size - 1, 1), np.array(Style())
    cut = len(problem.cuts.lots) / stops if problem.cuts and problem.cuts.is_free else 0.0
    chosen = len({node for choice in problem.choices for nodes in choice for node in nodes}) / stops
    windowed = 0.0 if problem.windows is None else np.isfinite(problem.windows[:, 1]).sum() / stops
    shares = {CUT_FREELY: cut, PATTERNED: min(2 * chosen, 1), WINDOWED: windowed}
    leaning = np.prod([(np.array(style) / usual) ** share for style, share in shares.items()], axis=0)
    return Style(*(usual * leaning).tolist())
