"""Grafting routes from one plan onto another."""

from itertools import chain

import numpy as np
import pytest

from solver.auto.annealer import Annealer
from solver.auto.breeding import Member, breed
from solver.auto.crew import Crew
from solver.auto.grafts import choose_graft, route_numbers
from solver.auto.model import build_model
from solver.auto.schedule import scale_of
from solver.auto.start import first_plan
from solver.budget import Budget
from solver.options import Options
from solver.problem import Route, Solution
from solver.rng import new_rng
from tests.solver.problems import mixed_problem, plain_problem
from tests.solver.referee import checked_cost


def routes_of(*groups):
    return [Route(0, tuple(map(int, group))) for group in groups]


def graft_between(host, donor, seed):
    stops = sum(len(route.stops) for route in host)
    host_of, donor_of = route_numbers(host, stops), route_numbers(donor, stops)
    return choose_graft(host, host_of, donor, donor_of, np.random.default_rng(seed))


def test_plans_that_group_their_stops_alike_have_nothing_to_graft():
    assert graft_between(routes_of([1, 2], [3, 4]), routes_of([4, 3], [1, 2]), 0) is None


def test_routes_that_serve_the_same_stops_are_exchanged_without_displacing_any():
    host = routes_of([1, 2], [3, 4], [5, 6], [7, 8])
    donor = routes_of([1, 3], [2, 4], [6, 5], [8, 7])
    grafts = [graft_between(host, donor, seed) for seed in range(20)]
    whole = {frozenset(graft.routes) for graft in grafts if not len(graft.displaced)}
    assert whole == {frozenset(routes_of([1, 3], [2, 4], [5, 6], [7, 8]))}


def test_a_child_visits_no_stop_twice_and_leaves_out_only_displaced_ones():
    for seed in range(200):
        rng = np.random.default_rng(seed)
        host, donor = (routes_of(*np.array_split(rng.permutation(30) + 1, rng.integers(2, 12))) for _ in "ab")
        graft = graft_between(host, donor, seed)
        visits = list(chain.from_iterable(route.stops for route in graft.routes))
        assert len(visits) == len(set(visits))
        assert set(range(1, 31)) - set(visits) <= set(graft.displaced + 1)
        assert set(graft.routes) & set(donor)


def founded(problem, effort):
    """An annealer, the problem's scale, and those of six brief runs that serve every stop."""
    annealer = Annealer(build_model(problem, keeps_routes=False), np.arange(1, problem.size), new_rng(1))
    first = first_plan(annealer, ())
    scale, founders = scale_of(annealer.model, first.routes), []
    for _ in range(6):
        plan = annealer.improve(first.routes, scale.prices, Budget(Options(iterations=effort)), scale.cooling)
        if plan and plan.is_complete:
            founders.append(Member.of(plan, annealer))
    return annealer, scale, founders


def test_breeding_beats_the_best_founder_and_spends_just_its_budget():
    annealer, scale, founders = founded(plain_problem(120), 2000)
    budget = Budget(Options(iterations=40_001))
    members = breed(Crew(annealer, 1), founders, scale, budget)
    assert min(member.plan.cost for member in members) < min(member.plan.cost for member in founders)
    assert budget.done == 40_001


def test_children_keep_every_rule():
    children = 0
    for seed in range(12):
        problem = mixed_problem(30, seed)
        annealer, scale, founders = founded(problem, 100)
        if len(founders) < 2:
            continue
        for member in breed(Crew(annealer, 1), founders, scale, Budget(Options(iterations=3000))):
            cost = checked_cost(problem, Solution(tuple(member.plan.routes)))
            assert member.plan.cost == pytest.approx(cost, rel=1e-5)
            children += all(member is not founder for founder in founders)
    assert children > 5
