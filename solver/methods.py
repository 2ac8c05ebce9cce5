"""The routing methods by name, and the rules that each honours. Importing this compiles nothing."""

from importlib import import_module
from typing import NamedTuple

from solver.options import Options
from solver.problem import Problem, Solution

DENSE_LIMIT = 3000
"""The published methods hold every leg, and their searches slow with the square of the stops."""

RULES = {
    "windows": "opening hours",
    "volume": "a volume limit",
    "mixed_fleet": "several vehicle types",
    "bans": "bans",
    "count": "a limit on the number of vehicles",
    "priority": "priorities",
    "timetable": "a timetable",
    "cuts": "cuts that the search chooses",
    "choices": "visit patterns",
    "pickups": "returns",
    "shipping": "a carrier",
    "start": "a plan to keep or start from",
    "no_points": "sites without coordinates",
    "large": f"more than {DENSE_LIMIT:,} stops",
}
"""What a problem may ask beyond capacity, duration, the three costs and asymmetric legs."""


class Method(NamedTuple):
    module: str
    honours: frozenset[str] = frozenset()
    function: str = "solve"


_WITHOUT_POINTS = frozenset({"no_points"})

METHODS = {
    "auto": Method(".auto", frozenset(RULES)),
    "savings": Method(".savings", _WITHOUT_POINTS | {"large"}),
    "detaba": Method(".published.detaba", _WITHOUT_POINTS),
    "voronoi": Method(".published.voronoi"),
    "granular": Method(".published.granular", _WITHOUT_POINTS | {"count"}),
    "taillard": Method(".published.taillard"),
    "taillard-tree": Method(".published.taillard", _WITHOUT_POINTS, "solve_tree"),
    "tavares": Method(".published.tavares", _WITHOUT_POINTS),
}


def rules_of(problem: Problem, options: Options) -> set[str]:
    """The keys of `RULES` that the problem and the options use."""
    fleet = problem.fleet
    has_count = any(vehicle.count is not None for vehicle in fleet)
    has_hours = any(vehicle.closes - vehicle.opens < vehicle.max_duration for vehicle in fleet)
    used = {
        "windows": problem.windows is not None or has_hours,
        "volume": problem.volume is not None and any(vehicle.volume is not None for vehicle in fleet),
        "mixed_fleet": len(fleet) > 1,
        "bans": problem.allowed is not None and not problem.allowed.all(),
        "count": has_count,
        "priority": has_count and problem.priority is not None,
        "timetable": problem.timetable is not None,
        "cuts": problem.cuts is not None,
        "choices": bool(problem.choices),
        "pickups": problem.pickup is not None or problem.pickup_volume is not None,
        "shipping": problem.shipping is not None,
        "start": bool(options.start),
        "no_points": problem.points is None,
        "large": problem.size - 1 > DENSE_LIMIT,
    }
    return {rule for rule, is_used in used.items() if is_used}


def refusal(method: str, rules: set[str]) -> str | None:
    """A sentence that names the rules that `method` cannot honour, if there are any."""
    refused = [words for rule, words in RULES.items() if rule in rules - METHODS[method].honours]
    if not refused:
        return None
    return f"The method {method} cannot plan with {' or '.join(refused)}. Use the method auto."


def solve(problem: Problem, method: str, options: Options, parameters: object = None) -> Solution:
    """Run one method. Raises ValueError on a rule that it cannot honour: ask `refusal` first."""
    if sentence := refusal(method, rules_of(problem, options)):
        raise ValueError(sentence)
    if problem.size == 1:
        return Solution(())
    entry = METHODS[method]
    return getattr(import_module(entry.module, __package__), entry.function)(problem, options, parameters)
