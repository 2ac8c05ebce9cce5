"""The default method under the fleet rules."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest

from solver import auto
from solver.legs import MatrixLegs
from solver.options import Options
from solver.problem import Problem, Route, Solution, VehicleType
from tests.solver.problems import mixed_problem, on_a_line, plain_problem
from tests.solver.referee import checked_cost, optimum, shortfall


def solve(problem, **options):
    solution = auto.solve(problem, Options(**options))
    checked_cost(problem, solution)
    return solution


def standing(problem, solution):
    return shortfall(problem, solution.unserved), checked_cost(problem, solution)


@pytest.mark.parametrize("stops", range(1, 7))
def test_tiny_problems_match_brute_force(stops):
    for seed in range(20):
        problem = mixed_problem(stops, seed)
        least, cost = optimum(problem)
        assert standing(problem, solve(problem)) == (least, pytest.approx(cost)), seed


@pytest.mark.parametrize("iterations", [0, 300, 40_000])
def test_no_mix_of_rules_is_ever_broken(iterations):
    for seed in range(40 if iterations < 1000 else 8):
        problem = mixed_problem(15 + seed, seed)
        assert checked_cost(problem, auto.solve(problem, Options(iterations=iterations))) > 0


def test_a_start_plan_is_never_made_worse():
    for seed in range(20):
        problem = mixed_problem(20, seed)
        good = solve(problem, iterations=3000)
        least, cost = standing(problem, good)
        again = solve(problem, iterations=50, seed=2, start=good.routes)
        assert standing(problem, again) <= (least, cost + 1e-9)


@pytest.mark.parametrize("keep_start", [False, True])
def test_a_start_plan_that_breaks_rules_is_repaired(keep_start):
    for seed in range(20):
        problem, rng = mixed_problem(20, seed), np.random.default_rng(seed)
        groups = np.array_split(rng.permutation(20)[:17] + 1, 5)
        start = tuple(Route(int(rng.integers(len(problem.fleet))), tuple(group.tolist())) for group in groups)
        solution = auto.solve(problem, Options(iterations=300, start=start, keep_start=keep_start))
        driven = replace(solution, routes=tuple(route for route in solution.routes if route.stops))
        assert checked_cost(problem, driven) > 0


@pytest.mark.parametrize("stops", [(1, 1), (0, 1), (1, 3)])
def test_a_start_plan_with_a_repeated_or_unknown_stop_is_refused(stops):
    with pytest.raises(ValueError, match="start plan"):
        solve(plain_problem(2), start=(Route(0, stops),))


def test_kept_stops_stay_on_their_routes_and_vehicles():
    for seed in range(20):
        problem = mixed_problem(20, seed)
        start = solve(problem, iterations=0).routes[::2]
        solution = solve(problem, iterations=1000, start=start, keep_start=True)
        for before, after in zip(start, solution.routes[: len(start)], strict=True):
            assert before.vehicle == after.vehicle
            assert set(before.stops) <= set(after.stops)


def test_a_kept_route_that_outgrew_its_truck_sheds_the_lowest_priority():
    problem = on_a_line([1, 2, 3], [5, 5, 5], VehicleType(10), priority=np.array([0, 1, 1, 0]))
    solution = solve(problem, start=(Route(0, (1, 2, 3)),), keep_start=True)
    assert [set(route.stops) for route in solution.routes] == [{1, 2}, {3}]


def test_a_kept_route_that_loses_every_stop_holds_its_place_and_frees_its_truck():
    fleet = VehicleType(5, count=1), VehicleType(10, count=1)
    solution = auto.solve(
        on_a_line([1, 2], [10, 5], *fleet), Options(start=(Route(0, (1,)),), keep_start=True)
    )
    assert solution.routes[0].stops == ()
    assert set(solution.routes[1:]) == {Route(1, (1,)), Route(0, (2,))}


def test_a_tie_goes_to_the_smaller_truck():
    problem = on_a_line([5, 6, -5], [10, 10, 10], VehicleType(10), VehicleType(20), VehicleType(25))
    assert {frozenset(route.stops): route.vehicle for route in solve(problem).routes} == {
        frozenset({1, 2}): 1,
        frozenset({3}): 0,
    }


def test_priority_outranks_load():
    problem = on_a_line([1, 2, 50], [5, 5, 6], VehicleType(10, count=1), priority=np.array([0, 0, 0, 1]))
    assert solve(problem).unserved == (1, 2)


def test_a_fleet_that_is_exactly_full_serves_everyone():
    rng = np.random.default_rng(1)
    cuts = [np.diff([0, *np.sort(rng.choice(range(1, 100), 4, replace=False)), 100]) for _ in range(8)]
    problem = replace(plain_problem(40, count=8), load=np.r_[0, rng.permutation(np.concatenate(cuts))])
    assert solve(problem).unserved == ()


@pytest.mark.parametrize(("spare", "routes"), [(0, 1), (-1, 2)])
def test_one_unit_in_ten_trillion_decides(spare, routes):
    problem = on_a_line([9, 10], [10**13 - 3, 3], VehicleType(10**13 + spare))
    assert len(solve(problem).routes) == routes


def test_a_truck_waits_for_a_window_and_leaves_late_to_avoid_it():
    windows = np.array([[0, inf], [100, 110], [150, 160]])
    problem = on_a_line([10, 20], [1, 1], VehicleType(10, fixed_cost=100, duration_cost=1), windows=windows)
    solution = solve(problem)
    assert solution.routes == (Route(0, (1, 2)),)
    assert checked_cost(problem, solution) == 100 + 40 + (170 - 100)


def test_a_missing_leg_is_never_driven_even_if_driving_is_free():
    legs = np.array([[0, 1, 1], [1, 0, inf], [1, inf, 0]])
    fleet = (VehicleType(10, fixed_cost=1000, distance_cost=0),)
    problem = Problem(MatrixLegs(legs, legs), np.array([0, 1, 1]), np.zeros(3), fleet)
    assert len(solve(problem).routes) == 2


def test_a_fleet_of_none_serves_nobody():
    assert solve(on_a_line([1, 2], [1, 1], VehicleType(10, count=0))) == Solution((), (1, 2))


@pytest.mark.parametrize("stops", [5, 6, 40])
def test_one_type_of_truck_keeps_its_limits_where_time_does_not_follow_distance(stops):
    """Such fleets are searched by estimates of time, and here the estimates are worthless."""
    for seed in range(8):
        rng = np.random.default_rng(seed)
        legs = MatrixLegs(*rng.uniform(1, 60, (2, stops + 1, stops + 1)) * (1 - np.eye(stops + 1)))
        load, volume, service = np.pad(rng.integers(1, 20, (3, stops)), ((0, 0), (1, 0)))
        truck = VehicleType(60, volume=50, count=stops // 2, max_duration=160, fixed_cost=seed * 10)
        problem = Problem(legs, load, service.astype(float), (truck,), volume=volume)
        solution = solve(problem, iterations=3000)
        if stops > 6:
            assert solution.unserved == ()
        else:
            least, cost = optimum(problem)
            assert standing(problem, solution) == (least, pytest.approx(cost)), seed
