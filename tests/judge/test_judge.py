"""Published plans keep every rule of the user's files, and on tiny projects none is better."""

from copy import deepcopy

import pytest

from tests.judge import synthetic
from tests.judge.best_loads import best_loads
from tests.judge.best_week import best_week
from tests.judge.project import Project
from tests.judge.trial import against_brute_force, with_late_orders

pytestmark = pytest.mark.usefixtures("in_common_warehouse")


@pytest.mark.parametrize("seed", range(1, 25, 2))
def test_cuts_returns_and_carriers_match_brute_force(tmp_path, seed):
    against_brute_force(synthetic.tiny_loads(seed), tmp_path)


@pytest.mark.parametrize("seed", range(1, 21, 2))
def test_a_weeks_cost_and_trucks_match_brute_force(tmp_path, seed):
    against_brute_force(synthetic.tiny_week(seed), tmp_path)


@pytest.mark.parametrize("seed", range(4))
def test_larger_projects_keep_every_rule_even_with_late_orders(tmp_path, seed):
    with_late_orders(synthetic.large(seed), tmp_path)


def three_dealers(quantity, **settings):
    """Each is 100 km and four hours from the depot, and 1 km and no time from the others."""
    legs = {(a, b): (100, 240) if "D" in (a, b) else (1, 0) for a in "Dabc" for b in "Dabc" if a != b}
    orders = [{"order_id": key, "dealer_id": key, "product_id": "x", "quantity": quantity} for key in "abc"]
    vehicles = [{"vehicle_type": "van", "capacity": 3}]
    return Project({key: {} for key in "abc"}, orders, vehicles, legs, {"x": {}}, deepcopy(settings))


def test_brute_force_finds_what_can_be_worked_out_by_hand():
    assert best_loads(three_dealers(2)) == ((0,), 600, 3)
    assert best_loads(three_dealers(2, plan={"split": "any"})) == ((0,), 402, 4)
    two_days = {"days": [(0,), (1,)], "max_daily_driving_min": 480}
    assert best_week(three_dealers(2, timetable=two_days)) == ((0,), 600, 2)
    short_days = two_days | {"max_daily_driving_min": 240}
    assert best_week(three_dealers(1, timetable=short_days)) == ((3,), 0, 0)
    assert best_week(three_dealers(1, timetable=short_days | {"max_nights": 1})) == ((0,), 202, 1)
