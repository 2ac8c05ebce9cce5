from dataclasses import replace

import numpy as np
import pytest

from solver import savings
from solver.legs import PointLegs
from solver.options import Options
from solver.problem import Problem, VehicleType
from tasks.instances import read_instance
from tests.solver.published.helpers import KINDS, checked_cost, make_problem, route_cost


def cost_of(problem):
    return checked_cost(problem, savings.solve(problem, Options()))


def test_the_first_classic_instance_gets_its_known_savings_cost(shared):
    problem = read_instance(shared / "instances/cmt/CMT1.vrp", exact=True).problem
    assert cost_of(problem) == pytest.approx(584.64, abs=0.005)


@pytest.mark.parametrize("kind", KINDS)
def test_plans_keep_every_rule_and_beat_a_truck_for_each_stop(kind):
    for seed in range(10):
        problem = make_problem(30, kind, seed)
        assert cost_of(problem) < sum(route_cost(problem, [stop]) for stop in range(1, 31))


def test_a_fixed_cost_pays_for_a_join_that_adds_distance():
    problem = make_problem(2, points=[(0, 0), (10, 0), (-10, 0)])
    problem.legs.distances[1, 2] = problem.legs.distances[2, 1] = 25
    assert len(savings.savings_routes(problem)) == 2
    assert len(savings.savings_routes(replace(problem, fleet=(VehicleType(20, fixed_cost=6),)))) == 1


@pytest.mark.parametrize("is_computed", [False, True])
def test_near_pairs_alone_lose_little(monkeypatch, is_computed):
    problem = make_problem(400, capacity=60)
    problem = replace(problem, legs=PointLegs(problem.points)) if is_computed else problem
    with_all_pairs = cost_of(problem)
    monkeypatch.setattr(savings, "ALL_PAIRS_LIMIT", 100)
    assert cost_of(problem) < 1.03 * with_all_pairs


def test_thousands_of_stops_at_one_address_fill_their_trucks():
    points = np.vstack([[0, 0], np.ones((3000, 2))])
    problem = Problem(PointLegs(points), np.arange(3001).clip(0, 1), np.zeros(3001), (VehicleType(3000),))
    assert len(savings.savings_routes(problem)) == 1
