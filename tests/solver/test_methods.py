import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from solver import methods
from solver.options import Options
from solver.problem import Route, Solution, VehicleType
from tests.solver.problems import plain_problem

PLAIN = plain_problem(3)


@pytest.mark.parametrize(
    ("changes", "rules"),
    [
        ({}, set()),
        ({"fleet": (VehicleType(100, max_duration=500, fixed_cost=9),)}, set()),
        ({"priority": np.arange(4), "volume": np.arange(4)}, set()),
        ({"windows": np.tile([0.0, 900.0], (4, 1))}, {"windows"}),
        ({"fleet": (VehicleType(100, closes=900),)}, {"windows"}),
        ({"fleet": (VehicleType(100, volume=9),), "volume": np.arange(4)}, {"volume"}),
        ({"fleet": (VehicleType(100, count=2),), "priority": np.arange(4)}, {"count", "priority"}),
        ({"fleet": PLAIN.fleet * 2, "allowed": np.tile([True, False], (4, 1))}, {"mixed_fleet", "bans"}),
        ({"points": None}, {"no_points"}),
    ],
)
def test_only_rules_that_can_matter_are_named(changes, rules):
    assert methods.rules_of(replace(PLAIN, **changes), Options()) == rules


def test_auto_refuses_nothing():
    assert methods.refusal("auto", set(methods.RULES)) is None


def test_a_method_refuses_a_rule_by_name():
    with pytest.raises(ValueError, match="savings cannot plan with a plan to keep or start from"):
        methods.solve(PLAIN, "savings", Options(start=(Route(0, (1,)),)))


@pytest.mark.parametrize("method", methods.METHODS)
def test_no_stops_need_no_routes(method):
    assert methods.solve(plain_problem(0), method, Options()) == Solution(())


def test_the_registry_does_not_import_numba():
    code = "import sys, solver.methods; print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
