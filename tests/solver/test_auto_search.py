"""The default method's budgets, sizes and results."""

import threading
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from solver import auto, savings
from solver.auto import parts, search
from solver.auto.model import build_model
from solver.auto.neighbours import CANDIDATES, NEAREST
from solver.legs import PointLegs, as_matrices
from solver.options import Options
from solver.problem import VehicleType
from tasks.instances import read_instance
from tests.solver.problems import mixed_problem, on_a_line, plain_problem
from tests.solver.referee import checked_cost


def cost_of(problem, **options):
    return checked_cost(problem, auto.solve(problem, Options(**options)))


@pytest.fixture
def small_parts(monkeypatch):
    monkeypatch.setattr(search, "LARGE", 100)
    monkeypatch.setattr(parts, "PART_STOPS", 40)


@pytest.mark.parametrize(
    ("file", "best"), [("augerat/A-n45-k6", 944), ("augerat/E-n51-k5", 521), ("cmt/CMT6", 555.43)]
)
def test_the_default_budget_finds_known_optima(shared, file, best):
    problem = read_instance(shared / "instances" / f"{file}.vrp", exact="cmt" in file).problem
    assert cost_of(problem) == pytest.approx(best, abs=0.01)


def test_it_beats_savings():
    problem = plain_problem(100)
    assert cost_of(problem, iterations=50_000) < 0.98 * checked_cost(
        problem, savings.solve(problem, Options())
    )


@pytest.mark.parametrize("iterations", [0, 1, 777, 150_000])
def test_the_seed_and_the_iterations_decide_the_plan(iterations):
    problem = plain_problem(30)
    first = auto.solve(problem, Options(iterations=iterations))
    assert first.iterations == iterations
    assert auto.solve(problem, Options(iterations=iterations, seconds=3600)) == first


def test_seeds_differ():
    assert len({cost_of(plain_problem(100), iterations=100, seed=seed) for seed in range(3)}) == 3


@pytest.mark.parametrize("stops", [50, 1600])
def test_seconds_end_a_search_that_has_iterations_left(stops):
    problem = plain_problem(stops)
    solution = auto.solve(problem, Options(iterations=10**12, seconds=0.05))
    assert solution.iterations < 10**8
    assert checked_cost(problem, solution) > 0


@pytest.mark.parametrize("stops", [50, 1600])
def test_raising_from_progress_stops_the_search(stops):
    def interrupt(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        auto.solve(plain_problem(stops), Options(iterations=10**9, on_progress=interrupt))


@pytest.mark.parametrize("seed", range(8))
def test_parts_keep_every_rule_and_ignore_the_number_of_threads(small_parts, seed):
    problem = mixed_problem(120, seed) if seed else plain_problem(200)
    one, three = (auto.solve(problem, Options(iterations=4000, threads=threads)) for threads in (1, 3))
    assert one == three
    assert checked_cost(problem, one) > 0


@pytest.mark.parametrize("seed", range(8))
def test_threads_that_share_seconds_keep_every_rule(seed):
    """The small problems go in heats, and the largest in halves."""
    problem = mixed_problem(15 * seed, seed) if seed > 1 else plain_problem(20 + 900 * seed)
    together, start = (
        auto.solve(problem, Options(**o)) for o in ({"seconds": 0.2, "threads": 3}, {"iterations": 0})
    )
    served = [sum(len(route.stops) for route in plan.routes) for plan in (together, start)]
    assert checked_cost(problem, together) <= checked_cost(problem, start) or served[0] != served[1]


def test_a_small_problem_ignores_the_threads_under_iterations():
    problem = plain_problem(30)
    one, three = (auto.solve(problem, Options(iterations=150_000, threads=threads)) for threads in (1, 3))
    assert one == three


def test_raising_from_progress_stops_every_thread():
    def interrupt(share):
        raise KeyboardInterrupt

    before = threading.active_count()
    with pytest.raises(KeyboardInterrupt):
        auto.solve(plain_problem(50), Options(seconds=10**6, threads=3, on_progress=interrupt))
    assert threading.active_count() == before


def test_parts_need_no_points(small_parts):
    problem = plain_problem(200)
    problem = replace(problem, legs=as_matrices(problem.legs), points=None)
    assert cost_of(problem, iterations=50_000) < 0.99 * cost_of(problem, iterations=0)


@pytest.mark.parametrize("capacity", [100, 10**9])
def test_memory_does_not_grow_with_the_square_even_on_one_route(capacity):
    problem = plain_problem(8000, capacity=capacity)
    cost_of(plain_problem(5))
    tracemalloc.start()
    cost_of(problem, iterations=2000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < problem.size**2


@pytest.mark.parametrize("stops", [1, 2, 200, 1600])
def test_stops_on_one_spot_with_no_load_share_a_truck(stops):
    assert cost_of(on_a_line([7] * stops, [0] * stops, VehicleType(1)), iterations=5000) == 14


def test_stops_at_the_depot_cost_nothing():
    assert cost_of(on_a_line([0] * 5, [1] * 5, VehicleType(2))) == 0


def test_legs_on_a_sphere_are_those_of_the_problem():
    vectors = np.random.default_rng(0).normal(size=(9, 3))
    legs = PointLegs(vectors / np.linalg.norm(vectors, axis=1, keepdims=True), "sphere", 6371)
    problem = replace(plain_problem(8, capacity=40), legs=legs)
    assert cost_of(problem) == pytest.approx(cost_of(replace(problem, legs=as_matrices(legs))))


def test_candidates_are_the_nearest_and_the_voronoi_neighbours():
    positions = [*range(1, 100), 1000]
    problem = on_a_line(positions, [1] * 100, VehicleType(9), voronoi=np.array([[0, 1], [1, 2], [99, 100]]))
    lists = build_model(problem, keeps_routes=False).neighbours
    assert lists[1, lists[1] != 1].tolist() == list(range(2, NEAREST + 2))
    assert 100 in lists[99, :CANDIDATES]
