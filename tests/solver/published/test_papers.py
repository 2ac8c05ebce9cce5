"""What is particular to each method."""

from dataclasses import replace
from importlib import import_module
from itertools import product

import numpy as np
import pytest

from solver import methods
from solver.options import Options
from solver.parameters import Detaba, Granular, Taillard, Tavares, Voronoi
from solver.published.model import new_model
from solver.published.taillard.polar import polar_regions
from solver.published.taillard.tree import arborescence, cut_arborescence, minimum_arborescence
from tasks.instances import read_instance
from tests.solver.published.helpers import KINDS, PUBLISHED, checked_cost, make_problem


def cost_of(problem, method, parameters=None, **options):
    return checked_cost(problem, methods.solve(problem, method, Options(**options), parameters))


@pytest.mark.parametrize("method", PUBLISHED)
def test_each_method_comes_near_the_optimum_of_the_first_classic_instance(shared, method):
    problem = read_instance(shared / "instances/cmt/CMT1.vrp", exact=True).problem
    assert cost_of(problem, method) < 524.61 * (1.06 if method == "tavares" else 1.01)


@pytest.mark.parametrize(("method", "kind"), [("voronoi", Voronoi), ("detaba", Detaba)])
def test_intensification_adds_iterations_and_never_cost(method, kind):
    problem = make_problem(20)
    short, full = (
        methods.solve(problem, method, Options(), kind(intensification=on)) for on in (False, True)
    )
    assert short.iterations < full.iterations
    assert checked_cost(problem, full) <= checked_cost(problem, short) + 1e-9


def test_voronoi_moves_only_among_the_neighbours_that_it_is_given():
    problem, parameters = make_problem(40), Voronoi(intensification=False)
    lonely, start = replace(problem, voronoi=np.zeros((0, 2), int)), cost_of(problem, "savings")
    assert cost_of(lonely, "voronoi", parameters) == pytest.approx(start)
    assert cost_of(problem, "voronoi", parameters) < start
    assert cost_of(lonely, "voronoi", replace(parameters, restricted=False)) < start


def test_granular_packs_a_fixed_fleet_that_savings_overruns():
    """The two heavy stops lie together but need a truck each, and so do the light ones that savings pairs."""
    points = [(0, 0), (50, 0), (51, 0), (-50, 0), (-51, 0)]
    problem = make_problem(4, points=points, load=[12, 12, 8, 8])
    assert len(methods.solve(problem, "savings", Options()).routes) == 3
    fixed = make_problem(4, points=points, load=[12, 12, 8, 8], count=2)
    solution = methods.solve(fixed, "granular", Options())
    assert checked_cost(fixed, solution) == pytest.approx(404)
    assert not solution.unserved


@pytest.mark.parametrize("weight", [0, Granular.frequency_weight])
def test_granular_fits_a_fleet_whose_routes_are_near_both_limits(shared, weight):
    """Savings needs 11 vehicles here. At the highest prices alone, the excess stays where it is."""
    problem = read_instance(shared / "instances/golden/Golden_2.vrp", exact=True, vehicles=10).problem
    solution = methods.solve(problem, "granular", Options(iterations=1000), Granular(frequency_weight=weight))
    assert checked_cost(problem, solution) < 8404.61 * 1.1
    assert not solution.unserved


@pytest.mark.parametrize(("method", "kind"), [("voronoi", Voronoi), ("granular", Granular)])
def test_the_toll_on_frequent_moves_finds_cheaper_plans(method, kind):
    problems = [make_problem(80, seed=seed, capacity=60) for seed in range(6)]
    without, tolled = (
        sum(cost_of(problem, method, parameters, iterations=2000) for problem in problems)
        for parameters in (kind(frequency_weight=0), kind())
    )
    assert tolled < without


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("count", [0, 1, 3])
def test_granular_lists_the_stops_that_a_small_fleet_cannot_serve(kind, count):
    problem = make_problem(25, kind, count=count)
    solution = methods.solve(problem, "granular", Options(iterations=200))
    checked_cost(problem, solution)
    assert solution.unserved
    assert len(solution.routes) == count


@pytest.mark.parametrize("method", ["voronoi", "granular"])
def test_skipping_pairs_of_routes_by_their_floors_changes_no_plan(method, monkeypatch):
    problem, module = make_problem(50, "timed"), import_module(f"solver.published.{method}")
    skipping, iterate = methods.solve(problem, method, Options(iterations=400)), module.iterate

    def scan_everything(model, plan, memory, penalties, neighbourhood, iterations):
        for _ in range(iterations):
            memory.floors[:] = -np.inf
            iterate(model, plan, memory, penalties, neighbourhood, 1)

    monkeypatch.setattr(module, "iterate", scan_everything)
    assert methods.solve(problem, method, Options(iterations=400)) == skipping


def test_each_of_tavares_configurations_gains_on_the_one_before():
    problem = make_problem(80, capacity=100)
    switches = [(False, False, False), (True, False, False), (True, True, False), (True, True, True)]
    costs = [
        sum(cost_of(problem, "tavares", Tavares(*on, starts=1), seed=s) for s in range(20)) for on in switches
    ]
    assert costs == sorted(set(costs), reverse=True)


@pytest.mark.parametrize("method", ["taillard", "taillard-tree"])
def test_taillards_plan_does_not_depend_on_the_threads(method):
    problem = make_problem(150, "timed")
    alone, together = (methods.solve(problem, method, Options(iterations=400, threads=n)) for n in (1, 2))
    assert alone == together


def test_more_regions_than_tours_are_harmless():
    assert cost_of(make_problem(10), "taillard", Taillard(sectors=7, rings=5, rounds=4)) > 0


def test_polar_regions_are_even_slices_cut_into_rings():
    angles, radii = np.array(list(product(np.arange(12) * np.pi / 6, [1, 2]))).T
    offsets = np.vstack(
        [
            [0, 0],
            np.column_stack([np.cos(angles + radii / 100), np.sin(angles + radii / 100)]) * radii[:, None],
        ]
    )
    regions = polar_regions(offsets, [[stop] for stop in range(1, 25)], (4, 2), np.random.default_rng(0))
    assert len(regions) == 8
    for region in regions:
        stops = np.ravel(region) - 1
        assert len(stops) == 3
        assert len(set(radii[stops])) == 1
        assert np.cos(angles[stops, None] - angles[stops]).min() == pytest.approx(0.5)


def test_the_arborescence_is_the_lightest_of_all():
    def reaches_root(parents):
        nodes = np.arange(5)
        for _ in range(4):
            nodes = parents[nodes]
        return not nodes.any()

    trees = np.array(
        [tree for rest in product(range(5), repeat=4) if reaches_root(tree := np.array([0, *rest]))]
    )
    for seed in range(200):
        weights = np.random.default_rng(seed).integers(0, 9, (5, 5)) + 6.0 * (np.arange(5) == 0)
        parents = minimum_arborescence(weights)
        assert reaches_root(parents)
        assert weights[range(5), parents].sum() == weights[range(5), trees].sum(axis=1).min()


def test_the_pull_of_the_depot_turns_a_sideways_arc_towards_it():
    model = new_model(make_problem(3, points=[(0, 0), (10, 0), (10, 4), (5, 1)]))
    assert arborescence(model, 0).tolist() == [0, 3, 1, 0]
    assert arborescence(model, 2).tolist() == [0, 3, 3, 0]


def test_the_heaviest_deepest_branch_is_cut_first():
    parents, load = np.array([0, 0, 1, 1, 2, 0]), np.array([0, 2, 3, 4, 3, 3])
    assert cut_arborescence(parents, load, 9).tolist() == [0, 0, 2, 0, 2, 0]
