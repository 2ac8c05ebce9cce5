"""Who takes the parts of a large order, what a short fleet serves, and ways past other dealers."""

import random

import pytest

from tasks.routing import search
from tests.projects import order, plan_directly, rows, write_project
from tests.routing.matrices import plan_on, star

pytestmark = pytest.mark.usefixtures("in_common_warehouse")

LORRY = {"vehicle_type": "lorry", "capacity": 20}
VAN = {"vehicle_type": "van", "capacity": 10}
ANY = {"plan.split": "any"}


def cost(planned):
    return rows(planned, "select sum(cost) from routes")[0][0]


def delivered(planned):
    return dict(rows(planned, "select order_id, sum(quantity) from deliveries group by all"))


@pytest.mark.parametrize(("quantity", "vans"), [(40, 4), (1000, 100)])
def test_full_loads_go_on_the_cheapest_type_and_not_the_largest(tmp_path, quantity, vans):
    vehicles = [LORRY | {"fixed_cost": 500}, VAN | {"fixed_cost": 10}]
    planned = plan_on(tmp_path, star(1, 30, 0), "", vehicles=vehicles, orders=[order("1", "a", quantity)])
    assert cost(planned) == vans * 70


def test_a_full_load_leaves_the_only_lorry_to_the_dealer_that_needs_it(tmp_path):
    planned = plan_on(
        tmp_path,
        star(2, 30, 10),
        "",
        vehicles=[LORRY | {"count": 1}, VAN | {"count": 3}],
        bans=[{"dealer_id": "b", "vehicle_type": "van"}],
        orders=[order("1", "a", 25), order("2", "b", 15)],
    )
    assert (delivered(planned), cost(planned)) == ({"1": 25, "2": 15}, 190)


def test_a_scarce_truck_is_filled_up_from_an_oversize_order(tmp_path):
    orders = [order("bulk", "a", 25), order("urgent", "b", 3, priority=9)]
    planned = plan_on(tmp_path, star(2, 30, 10), "[fleet]\ncapacity = 10\ncount = 1", orders=orders)
    assert delivered(planned) == {"bulk": 7, "urgent": 3}


def test_a_short_fleet_judges_by_order_and_not_by_stop(tmp_path):
    orders = [order("a1", "a", 1, priority=9), order("a2", "a", 9), order("b1", "b", 8, priority=5)]
    planned = plan_on(tmp_path, star(2, 30, 10), "[fleet]\ncapacity = 10\ncount = 1", orders=orders)
    assert delivered(planned) == {"a1": 1, "b1": 8}


def test_an_order_that_only_a_cut_would_serve_is_told_so(tmp_path):
    orders = [order(name, name, 10) for name in "abc"]
    planned = plan_on(tmp_path, star(3, 100, 1), "[fleet]\ncapacity = 15\ncount = 2", orders=orders)
    ((detail,),) = rows(planned, "select detail from unplanned")
    assert "room for 10 on 2 routes" in detail
    assert 'split = "any"' in detail
    cut = plan_directly(tmp_path, set=ANY | {"solver.iterations": 300})
    assert (cut.result.unplanned, cost(cut)) == ({}, 402)


@pytest.mark.parametrize(
    ("rules", "expected"), [({}, 800), (ANY, 602), (ANY | {"plan.min_split_load": 4}, 800)]
)
def test_a_cut_saves_a_truck_only_where_it_is_allowed(tmp_path, rules, expected):
    orders = [order("1", "a", 16), order("2", "b", 7), order("3", "c", 7)]
    assert (
        cost(plan_on(tmp_path, star(3, 100, 1), "[fleet]\ncapacity = 10", orders=orders, set=rules))
        == expected
    )


def test_bulk_is_cut_into_decimals_that_add_up(tmp_path):
    orders = [order(name, name, 1.6) for name in "abc"]
    planned = plan_on(tmp_path, star(3, 100, 1), "[fleet]\ncapacity = 2.4", orders=orders, set=ANY)
    assert rows(planned, "select quantity from deliveries order by all") == [(0.8,), (0.8,), (1.6,), (1.6,)]


@pytest.mark.parametrize(
    ("quantity", "least", "loads"), [(21, 3, [3, 8, 10]), (21, 7, [7, 7, 7]), (11, 6, [10])]
)
def test_no_part_is_below_the_least(tmp_path, quantity, least, loads):
    settings = f"[fleet]\ncapacity = 10\n[plan]\nmin_split_load = {least}"
    planned = plan_on(tmp_path, star(1, 30, 0), settings, orders=[order("1", "a", quantity)])
    assert [load for (load,) in rows(planned, "select load from stops order by all")] == loads
    assert all("min_split_load" in detail for (detail,) in rows(planned, "select detail from unplanned"))


ONE_WAY = [[0, 5, None, None], [5, 0, 5, None], [None, None, 0, 5], [5, None, None, 0]]


def test_dealers_with_no_direct_leg_are_reached_by_way_of_others(tmp_path):
    orders = [order(name, name, 1) for name in "abc"]
    planned = plan_on(tmp_path, ONE_WAY, "[fleet]\ncapacity = 10", orders=orders)
    assert rows(planned, "select dealer_id, direct_km from stops order by sequence") == [
        ("a", 5),
        ("b", 10),
        ("c", 15),
    ]
    assert cost(plan_directly(tmp_path, set={"solver.seed": 2, "solver.iterations": 50})) == 20


def test_a_published_method_lists_what_it_cannot_reach_directly(tmp_path):
    orders = [order(name, name, 1) for name in "abc"]
    planned = plan_on(
        tmp_path, ONE_WAY, "[fleet]\ncapacity = 10", orders=orders, set={"solver.method": "savings"}
    )
    found = rows(planned, "select order_id, reason, contains(detail, 'method auto') from unplanned")
    assert found == [("b", "unreachable", True), ("c", "unreachable", True)]


def test_a_dealer_that_closes_before_the_direct_truck_is_served_by_a_quicker_way(tmp_path):
    planned = plan_on(
        tmp_path,
        [[0, 10, 100], [10, 0, 10], [10, 10, 0]],
        "[fleet]\ncapacity = 10",
        sites={"b": {"closes": "01:00"}},
        orders=[order("1", "a", 2), order("2", "b", 2)],
    )
    assert (planned.result.unplanned, cost(planned)) == ({}, 30)


def test_no_remainder_is_saved_for_a_truck_that_does_not_exist(tmp_path):
    settings = "[fleet]\ncapacity = 7\ncount = 1\n[plan]\nmin_split_load = 2"
    assert delivered(plan_on(tmp_path, star(1, 30, 0), settings, orders=[order("1", "a", 8)])) == {"1": 7}


def test_an_order_does_not_wait_with_one_that_needs_a_scarce_truck(tmp_path):
    cold = [order("1", "a", 8, product_id="ice", priority=1), order("2", "b", 3, product_id="ice")]
    planned = plan_on(
        tmp_path,
        star(2, 30, 10),
        "",
        vehicles=[VAN | {"capacity": 4, "count": 1}, LORRY],
        bans=[{"product_id": "ice", "vehicle_type": "lorry"}],
        orders=[*cold, order("3", "b", 1, product_id="rice")],
    )
    assert delivered(planned) == {"1": 4, "3": 1}


@pytest.mark.parametrize("seed", range(3))
def test_the_freedom_to_cut_never_makes_a_plan_dearer(tmp_path, seed):
    dice = random.Random(seed)
    sites = [{"dealer_id": f"s{n}", "lat": 40 + dice.random(), "lon": 33 + dice.random()} for n in range(40)]
    orders = [order(site["dealer_id"], site["dealer_id"], dice.randint(1, 4)) for site in sites]
    write_project(tmp_path, "fleet.capacity = 30\nsolver.iterations = 300", dealers=sites, orders=orders)
    assert cost(plan_directly(tmp_path, set=ANY)) <= cost(plan_directly(tmp_path)) + 1e-9


@pytest.mark.parametrize(("count", "rules"), [(1, {}), (1, ANY), (5, {}), (5, ANY)])
def test_all_of_a_depots_searches_share_its_seconds(tmp_path, monkeypatch, count, rules):
    limits, run_method = [], search.run_method

    def noting(problem, settings, options):
        limits.append(options.seconds)
        return run_method(problem, settings, options)

    monkeypatch.setattr(search, "run_method", noting)
    orders = [order("a1", "a", 1, priority=9), order("a2", "a", 9), order("b1", "b", 8, priority=5)]
    budget = {"solver.seconds": 100, "solver.iterations": 300, "fleet.count": count}
    planned = plan_on(tmp_path, star(2, 30, 10), "[fleet]\ncapacity = 10", orders=orders, set=rules | budget)
    assert delivered(planned).items() >= {"a1": 1, "b1": 8}.items()
    assert 95 < sum(limits) <= 100 + 1e-9
    assert count == 1 or max(limits) > 85
