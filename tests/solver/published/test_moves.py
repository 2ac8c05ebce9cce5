"""A move's priced change equals the change found by making it and adding up the legs again."""

from itertools import pairwise, permutations, product

import numpy as np
import pytest
from numba import njit

from solver.published.detaba.rebuild import rebuild
from solver.published.granular.search import KINDS, Arc, generated_move
from solver.published.interchange import find_places, make_interchange, price_interchange, shift, swap
from solver.published.model import new_model
from solver.published.moves import Piece, is_possible, make, price
from solver.published.plan import new_plan
from solver.published.taillard.exact import solve_tour
from solver.published.three_opt import three_opt
from tests.solver.published.helpers import make_problem, route_cost

ROUTES = [[1, 2, 3, 4, 5], [6, 7, 8], [9], []]
symmetric_or_not = pytest.mark.parametrize("kind", ["plane", "costed"])


@njit
def price_and_make(model, plan, move):
    if not is_possible(plan, move):
        return None
    effect = price(model, plan, move)
    make(model, plan, move)
    return effect


@njit
def interchange(model, plan, places, stop, route, partner, are_places_known):
    find_places(model, plan, plan.route_of[stop], route, places)
    move = shift(stop, route, places[stop])
    if partner:
        known = (places[stop], places[partner]) if are_places_known else (-1, -1)
        move = swap(model, plan, stop, known[0], partner, known[1])
    effect = price_interchange(model, plan, move)
    make_interchange(model, plan, move)
    return effect


@njit
def move_of_arc(plan, arc, kind):
    return generated_move(plan, arc, kind)


@njit
def rebuild_first(model, plan, leavers, comers):
    return rebuild(model, plan, 0, leavers, comers, plan.drafts[0])


@njit
def three_opt_first(model, plan):
    three_opt(model, plan, 0)


def routes_of(plan):
    return [tour[1 : size + 1].tolist() for tour, size in zip(plan.tours, plan.size, strict=True)]


def add_up(arcs, route):
    return sum(arcs[arc] for arc in pairwise([0, *route, 0]))


def assert_effect(model, plan, one, other, effect):
    after = routes_of(plan)
    assert sorted(stop for route in after for stop in route) == list(range(1, 10))
    cost, time = (
        [add_up(arcs, new) - add_up(arcs, old) for old, new in zip(ROUTES, after, strict=True)]
        for arcs in (model.cost, model.time)
    )
    assert effect.cost == pytest.approx(sum(cost), abs=1e-9)
    assert effect.load == model.load[after[one]].sum() - model.load[ROUTES[one]].sum()
    if np.isfinite(model.limit):
        expected = (time[one], time[other] if other != one else 0)
        assert (effect.time, effect.other_time) == pytest.approx(expected, abs=1e-9)


def test_the_models_arcs_add_up_to_the_routes_cost():
    """Apart from the hourly cost of service, which is the same for every plan."""
    problem = make_problem(9, "costed")
    model = new_model(problem)
    for stop in range(1, 10):
        service_cost = problem.fleet[0].duration_cost * problem.service[stop]
        assert add_up(model.cost, [stop]) + service_cost == pytest.approx(route_cost(problem, [stop]))


@symmetric_or_not
def test_every_trade_of_two_pieces_is_priced_right(kind):
    model, made = new_model(make_problem(9, kind)), 0
    pieces = [
        Piece(route, start, end, turned)
        for route, stops in enumerate(ROUTES)
        for start in range(1, len(stops) + 2)
        for end in range(start, len(stops) + 2)
        for turned in (0, 1)
    ]
    for move in product(pieces, repeat=2):
        plan = new_plan(model, ROUTES, 4)
        if effect := price_and_make(model, plan, move):
            assert_effect(model, plan, move[0].route, move[1].route, effect)
            made += 1
    assert made > 3000


def test_each_granular_move_brings_in_the_arc_that_generated_it():
    model, kinds = new_model(make_problem(9)), set()
    for (tail, head), kind in product(permutations(range(1, 10), 2), KINDS):
        plan = new_plan(model, ROUTES, 4)
        arc = Arc(plan.route_of[tail], plan.position[tail], plan.route_of[head], plan.position[head])
        if price_and_make(model, plan, move_of_arc(plan, arc, kind)) and routes_of(plan) != ROUTES:
            assert {tail, head} in [set(leg) for route in routes_of(plan) for leg in pairwise(route)]
            kinds.add(kind)
    assert kinds == set(KINDS)


@symmetric_or_not
@pytest.mark.parametrize("are_places_known", [True, False])
def test_every_interchange_is_priced_right_and_takes_the_cheapest_places(kind, are_places_known):
    model = new_model(make_problem(9, kind))
    for one, other in permutations(range(4), 2):
        for stop, partner in product(ROUTES[one], [0, *ROUTES[other]]):
            plan = new_plan(model, ROUTES, 4)
            effect = interchange(model, plan, np.zeros(10, np.int64), stop, other, partner, are_places_known)
            assert_effect(model, plan, one, other, effect)
            rest = [node for node in ROUTES[other] if node != partner]
            orders = [[*rest[:place], stop, *rest[place:]] for place in range(len(rest) + 1)]
            assert plan.cost[other] == pytest.approx(min(add_up(model.cost, order) for order in orders))


@pytest.mark.parametrize("kind", ["plane", "asymmetric"])
def test_a_rebuilt_route_is_priced_right_and_no_reversal_improves_it(kind):
    for seed in range(20):
        model = new_model(make_problem(9, kind, seed))
        plan = new_plan(model, ROUTES, 4)
        change = rebuild_first(model, plan, np.array([4, 2]), np.array([7, 9]))
        route = plan.drafts[0, 1:6].tolist()
        cost = add_up(model.cost, route)
        assert sorted(route) == [1, 3, 5, 7, 9]
        assert change == pytest.approx(cost - plan.cost[0])
        for start, end in permutations(range(6), 2):
            if start < end:
                assert add_up(model.cost, route[:start] + route[start:end][::-1] + route[end:]) > cost - 1e-6


@pytest.mark.parametrize("kind", ["plane", "asymmetric"])
def test_no_three_cuts_improve_a_route_after_three_opt(kind):
    for seed in range(5):
        model = new_model(make_problem(12, kind, seed))
        plan = new_plan(model, [list(range(1, 13))], 1)
        three_opt_first(model, plan)
        route = routes_of(plan)[0]
        for i, j, k in (cuts for cuts in permutations(range(13), 3) if list(cuts) == sorted(cuts)):
            for one, other in product(*([piece, piece[::-1]] for piece in (route[i:j], route[j:k]))):
                for middle in (one + other, other + one):
                    assert add_up(model.cost, route[:i] + middle + route[k:]) > plan.cost[0] - 1e-6


@pytest.mark.parametrize("kind", ["plane", "asymmetric"])
def test_the_exact_tour_is_the_cheapest_of_all_orders(kind):
    orders = np.pad(list(permutations(range(1, 9))), [(0, 0), (1, 1)])
    for seed in range(60):
        model = new_model(make_problem(8, kind, seed))
        plan = new_plan(model, [list(range(1, 9))], 1)
        solve_tour(model, plan, 0)
        assert plan.cost[0] == pytest.approx(model.cost[orders[:, :-1], orders[:, 1:]].sum(axis=1).min())
