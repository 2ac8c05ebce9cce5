"""Let a method that knows no days plan a timetable: it routes the pooled week, which is timetabled after."""

from dataclasses import replace
from typing import Any

import numpy as np

from solver.options import Options
from solver.problem import Problem, Route, Solution
from tasks.network.voronoi import voronoi_pairs


def pooled(problem: Problem) -> Problem:
    """Without days, hours and counts of trucks, and without the nodes that are alternatives."""
    if problem.timetable is None:
        return problem
    nodes, timetable = np.array(_settled_nodes(problem)), problem.timetable
    longest = (timetable.max_nights + 1) * timetable.max_shift

    def of_nodes(values: Any) -> Any:
        return None if values is None else values[nodes]

    return Problem(
        legs=problem.legs.take(nodes),
        load=problem.load[nodes],
        service=problem.service[nodes],
        fleet=tuple(
            replace(each, count=None, max_duration=min(each.max_duration, longest)) for each in problem.fleet
        ),
        volume=of_nodes(problem.volume),
        allowed=of_nodes(problem.allowed),
        points=of_nodes(problem.points),
        voronoi=None if problem.points is None else voronoi_pairs(problem.points[nodes]),
    )


def timetabled(problem: Problem, solution: Solution, options: Options) -> Solution:
    """The solution of the problem, from that of the pooled one."""
    if problem.timetable is None:
        return solution
    from solver import auto  # Loads numba, which a refusal should not wait for.

    nodes = _settled_nodes(problem)
    routes = [Route(route.vehicle, tuple(nodes[stop] for stop in route.stops)) for route in solution.routes]
    return replace(auto.timetabled(problem, routes, options), iterations=solution.iterations)


def _settled_nodes(problem: Problem) -> list[int]:
    chosen = {node for choice in problem.choices for way in choice for node in way}
    return [node for node in range(problem.size) if node not in chosen]
