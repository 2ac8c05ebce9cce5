"""Hours, types, bans, small fleets and the reasons for leaving an order out."""

import pytest

from tasks.common.errors import InputError
from tests.projects import dealers, order, plan_directly, rows, write_project

pytestmark = pytest.mark.usefixtures("in_common_warehouse")

VAN = {"vehicle_type": "van", "capacity": 3}
LORRY = {"vehicle_type": "lorry", "capacity": 10}


def reasons(planned):
    return dict(rows(planned, "select order_id, reason from unplanned"))


def test_a_truck_leaves_just_in_time_and_waits_only_when_it_must(tmp_path):
    sites = [dealers(2)[0] | {"opens": "08:00", "closes": "09:00"}, dealers(2)[1] | {"opens": "12:00"}]
    settings = "[fleet]\ncapacity = 10\nfixed_cost = 1000"
    planned = plan_directly(
        write_project(tmp_path, settings, dealers=sites, orders=[order("1", "a", 1), order("2", "b", 1)])
    )
    found = rows(
        planned, "select dealer_id, round(start_min, 6), start_min - arrival_min > 1 from stops order by all"
    )
    assert found == [("a", 540, False), ("b", 720, True)]


def test_service_may_start_exactly_at_closing_and_run_past_it(tmp_path):
    sites = dealers(1, opens="10:00", closes="10:00", service_min=30)
    planned = plan_directly(write_project(tmp_path, dealers=sites, orders=[order("1", "a", 1)]))
    assert rows(planned, "select start_min, departure_min from stops") == [pytest.approx((600, 630))]


def test_each_kind_of_impossible_order_has_its_own_reason(tmp_path):
    sites = dealers(4)
    sites[1] |= {"closes": "06:10"}
    sites[2] |= {"lat": 45}
    project = write_project(
        tmp_path,
        "[fleet]\ncapacity = 10\nmax_duration_min = 300",
        depots=[{"depot_id": "D", "lat": 40, "lon": 33, "opens": "06:00"}],
        dealers=sites,
        bans=[{"dealer_id": "d", "vehicle_type": "truck"}],
        orders=[order(name, name, 1) for name in "abcd"],
    )
    assert reasons(plan_directly(project)) == {"b": "closed", "c": "too_far", "d": "no_vehicle"}


def test_a_tie_goes_to_the_smaller_truck_and_a_ban_overrides_it(tmp_path):
    orders = [order("1", "a", 2), order("2", "b", 2, date="2026-03-09")]
    bans = [{"dealer_id": "b", "vehicle_type": "van"}]
    project = write_project(tmp_path, "", vehicles=[LORRY, VAN], bans=bans, orders=orders)
    for week, expected in [("2026-W10", "van"), ("2026-W11", "lorry")]:
        assert rows(plan_directly(project, week), "select vehicle_type from routes") == [(expected,)]


def test_full_loads_use_up_the_large_trucks_and_go_on_in_small_ones(tmp_path):
    project = write_project(
        tmp_path, "", vehicles=[LORRY | {"count": 1}, VAN | {"count": 2}], orders=[order("1", "a", 25)]
    )
    planned = plan_directly(project)
    assert rows(planned, "select vehicle_type, load from routes order by all") == [
        ("lorry", 10),
        ("van", 3),
        ("van", 3),
    ]
    assert rows(planned, "select quantity, reason from unplanned") == [(9, "fleet_full")]


def test_a_small_fleet_serves_the_higher_priority_first(tmp_path):
    orders = [order("bulk", "a", 30), order("urgent", "f", 2, priority=5), order("soon", "e", 3, priority=1)]
    planned = plan_directly(write_project(tmp_path, "[fleet]\ncapacity = 10\ncount = 1", orders=orders))
    assert reasons(planned) == {"bulk": "fleet_full"}


def test_an_idle_van_takes_what_it_can_of_a_stop_that_needs_the_busy_lorry(tmp_path):
    orders = [order("1", "a", 9, priority=2), order("2", "b", 3, priority=1), order("3", "b", 5)]
    project = write_project(tmp_path, "", vehicles=[LORRY | {"count": 1}, VAN | {"count": 1}], orders=orders)
    assert reasons(plan_directly(project)) == {"3": "fleet_full"}


def test_a_type_of_one_depot_is_not_used_by_another(tmp_path):
    depots = [{"depot_id": name, "lat": 40, "lon": 33} for name in "DE"]
    orders = [order("1", "a", 1, depot_id="D"), order("2", "a", 1, depot_id="E")]
    project = write_project(tmp_path, "", depots=depots, vehicles=[VAN | {"depot_id": "D"}], orders=orders)
    assert reasons(plan_directly(project)) == {"2": "no_vehicle"}


def test_a_method_that_cannot_honour_a_rule_is_refused_by_name_and_gives_no_baseline(tmp_path):
    project = write_project(tmp_path, dealers=dealers(1, closes="17:00"), orders=[order("1", "a", 1)])
    with pytest.raises(InputError, match="savings cannot plan with opening hours"):
        plan_directly(project, set={"solver.method": "savings"})
    assert plan_directly(project).result.saved_share is None
