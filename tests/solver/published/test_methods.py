"""What holds for every published method, asked through the registry."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest

from solver import methods
from solver.legs import MatrixLegs, PointLegs
from solver.options import Options
from solver.parameters import Detaba, Granular, Taillard, TaillardTree, Tavares, Voronoi
from tests.solver.published.helpers import KINDS, PUBLISHED, brute_force, checked_cost, make_problem

every_method = pytest.mark.parametrize("method", PUBLISHED)


def solve(problem, method, parameters=None, **options):
    return methods.solve(problem, method, Options(**options), parameters)


@every_method
@pytest.mark.parametrize("kind", KINDS)
def test_tiny_problems_reach_the_brute_force_optimum(method, kind):
    for seed in range(4):
        problem = make_problem(6, kind, seed)
        assert checked_cost(problem, solve(problem, method)) == pytest.approx(brute_force(problem)), seed


@every_method
@pytest.mark.parametrize("kind", KINDS)
def test_plans_keep_every_rule_however_early_the_search_ends(method, kind):
    problem = make_problem(60, kind, capacity=40)
    costs = [checked_cost(problem, solve(problem, method, iterations=count)) for count in (0, 1, 300)]
    assert costs[2] < costs[0]


AWKWARD = {
    "one stop": make_problem(1),
    "two stops": make_problem(2, "costed"),
    "all at the depot": make_problem(8, points=[(5, 5)] * 9),
    "all at one address": make_problem(8, "costed", points=[(0, 0)] + [(5, 5)] * 8),
    "on a line": make_problem(8, points=[(x, 2 * x) for x in range(9)]),
    "no load": make_problem(8, load=[0] * 8),
    "full loads": make_problem(8, load=[20] * 8),
    "huge loads": make_problem(8, load=[5 * 10**12 + stop % 2 for stop in range(8)], capacity=10**13),
    "only the depot's legs": replace(
        make_problem(3),
        legs=MatrixLegs(*[np.where(np.outer(range(4), range(4)) > 0, inf, 1 - np.eye(4))] * 2),
    ),
    "computed legs": replace(make_problem(8), legs=PointLegs(make_problem(8).points, "rounded", pace=2.0)),
}


@pytest.mark.parametrize("method", [*PUBLISHED, "savings"])
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_problems_get_a_feasible_plan(method, name):
    problem = AWKWARD[name]
    for budget in ({}, {"iterations": 50}):
        assert checked_cost(problem, solve(problem, method, **budget)) >= 0


@every_method
def test_a_seed_and_an_iteration_count_decide_the_plan(method):
    problem = make_problem(40, "timed")
    first, again = (solve(problem, method, seed=3, iterations=200) for _ in range(2))
    assert first == again
    assert first.iterations == 200


@every_method
def test_seconds_end_a_search_whose_count_is_out_of_reach(method):
    problem = make_problem(30)
    solution = solve(problem, method, seconds=0.05, iterations=10**12)
    assert checked_cost(problem, solution) > 0
    assert solution.iterations < 10**12


@every_method
def test_raising_from_the_progress_callback_stops_the_search(method):
    def interrupt(share):
        assert 0 <= share <= 1
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(make_problem(30), method, iterations=10**12, on_progress=interrupt)


@pytest.mark.parametrize("method", ["detaba", "granular", "taillard-tree", "tavares"])
def test_a_matrix_without_coordinates_is_enough(method):
    problem = replace(make_problem(6, "asymmetric"), points=None, voronoi=None)
    assert checked_cost(problem, solve(problem, method)) == pytest.approx(brute_force(problem))


@every_method
def test_too_many_stops_are_refused_by_name(method):
    size = methods.DENSE_LIMIT + 2
    problem = replace(make_problem(1), load=np.zeros(size, int))
    with pytest.raises(ValueError, match="more than 3,000 stops"):
        solve(problem, method)


@pytest.mark.parametrize(
    ("kind", "values", "named"),
    [
        (Detaba, {"exchanged_stops": 6}, "exchanged_stops"),
        (Detaba, {"min_short_tenure": 11}, "max_short_tenure"),
        (Voronoi, {"penalty_period": 0}, "penalty_period"),
        (Voronoi, {"frequency_weight": -1}, "frequency_weight"),
        (Granular, {"sparsification": float("nan")}, "sparsification"),
        (Granular, {"patience_per_stop": inf}, "patience_per_stop"),
        (Taillard, {"sectors": 0}, "sectors"),
        (TaillardTree, {"depot_pull": -1}, "depot_pull"),
        (Tavares, {"starts": -1}, "starts"),
    ],
)
def test_a_bad_parameter_is_refused_by_name(kind, values, named):
    with pytest.raises(ValueError, match=named):
        kind(**values)
