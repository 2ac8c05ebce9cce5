"""The KPIs, against figures worked out on paper from the plans in `plans.py`, and the checks before them."""

import random

import pytest

from tasks.common.errors import AuditError
from tasks.warehouse.kpis import checked_kpis
from tasks.warehouse.tables import RUN_TABLES
from tests.warehouse.plans import ROUTES, UNIT_LOADS, as_tables, km, plan_rows

LEFT_OUT = [("north", "d90", "oven", 6), (None, "d5", "fridge", 1)]


def kpis_of(rows):
    tables = checked_kpis("2026-W09", as_tables(rows, RUN_TABLES))
    return {name: table.to_pylist() for name, table in tables.items()}


def column(rows, key, name):
    return {row[key]: row[name] for row in rows}


@pytest.fixture(scope="module")
def kpis():
    """Routes of 60, 40 and 80 km, with loads of 6, 10 and 8, at costs of 220, 180 and 260."""
    return kpis_of(plan_rows(ROUTES, LEFT_OUT, savings={"north": (500, 130), "south": (300, 100)}))


def test_the_week_has_sums_and_ratios_of_sums(kpis):
    (week,) = kpis["kpi_week"]
    assert week == pytest.approx(
        {"route_count": 3, "stop_count": 5, "dealer_count": 4, "order_count": 8}
        | {"ordered_quantity": 25, "planned_quantity": 18, "unplanned_quantity": 7, "delivered_share": 0.72}
        | {"load": 24, "capacity": 30, "utilisation": 0.8, "volume_utilisation": None}
        | {"distance_km": 180, "return_km": 60, "longest_route_km": 80, "shortest_route_km": 40}
        | {"driving_min": 360, "service_min": 25, "waiting_min": 3, "duration_min": 388}
        | {"cost": 660, "cost_per_unit": 660 / 18, "km_per_unit": 10, "cost_per_stop": 132, "km_per_stop": 36}
        | {"fewest_routes": 3, "routes_per_fewest": 1, "savings_cost": 800, "savings_distance_km": 230}
        | {"saved_cost": 140, "saved_km": 50, "saved_share": 0.175}
        | {"truck_count": None, "night_count": None, "break_min": None, "violation_count": 0}
        | {"collected_quantity": 0, "uncollected_quantity": 0, "carrier_cost": 0, "shipment_count": 0}
    )


def test_depots_add_up_to_the_week_with_a_row_for_orders_that_have_none(kpis):
    def by_depot(name):
        return column(kpis["kpi_depot"], "depot_id", name)

    assert by_depot("ordered_quantity") == {"north": 16, "south": 8, None: 1}
    assert by_depot("delivered_share") == {"north": 0.625, "south": 1, None: 0}
    assert by_depot("cost") == {"north": 400, "south": 260, None: 0}
    assert by_depot("cost_per_unit") == {"north": 40, "south": 32.5, None: None}
    assert by_depot("saved_share") == pytest.approx({"north": 0.2, "south": 40 / 300, None: None})


def test_a_route_has_its_own_ratios(kpis):
    expected = {"planned_quantity": 5, "utilisation": 0.6, "cost_per_unit": 44, "km_per_unit": 12}
    expected |= {"route_id": "R001", "cost_per_stop": 110, "km_per_stop": 30, "return_km": 30}
    assert {name: kpis["kpi_route"][0][name] for name in expected} == expected


def test_cost_to_serve_goes_by_load_times_distance_from_the_depot(kpis):
    """R001's 220 is shared 20 : 10 : 90, and R003's 260 is shared 160 : 40."""
    dealers = {"d10": 55 + 52, "d20": 180, "d30": 165, "d40": 208, "d5": 0, "d90": 0}
    assert column(kpis["kpi_dealer"], "dealer_id", "cost") == pytest.approx(dealers)
    products = {"fridge": 220 / 6 + 180, "oven": 220 * 5 / 6 + 260}
    assert column(kpis["kpi_product"], "product_id", "cost") == pytest.approx(products)
    assert column(kpis["kpi_product"], "product_id", "stop_count") == {"fridge": 2, "oven": 4}


def test_cost_to_serve_falls_back_on_load_and_then_on_quantity():
    at_the_depot = ("north", [("ad0", "fridge", 2), ("bd0", "oven", 1)])
    weightless = ("north", [("d10", "leaflet", 3), ("d20", "leaflet", 1)])
    dealers = kpis_of(plan_rows([at_the_depot, weightless]))["kpi_dealer"]
    assert column(dealers, "dealer_id", "cost") == {"ad0": 80, "bd0": 20, "d10": 135, "d20": 45}


def test_a_baseline_that_lacks_one_search_is_null():
    kpis = kpis_of(plan_rows(savings={"north": (500, 130)}))
    assert column(kpis["kpi_depot"], "depot_id", "saved_cost") == {"north": 100, "south": None}
    assert kpis["kpi_week"][0]["savings_cost"] is kpis["kpi_week"][0]["saved_share"] is None


def test_volume_utilisation_counts_only_trucks_with_a_volume_limit():
    rows = plan_rows()
    for route, volume, limit in zip(rows["routes"], (1, 5, 50), (2, 8, None), strict=True):
        route.update(volume=volume, volume_capacity=limit)
    assert kpis_of(rows)["kpi_week"][0]["volume_utilisation"] == 0.6


def test_a_run_without_routes_has_zero_sums_and_null_ratios():
    (week,) = kpis_of(plan_rows([], LEFT_OUT))["kpi_week"]
    assert (week["route_count"], week["cost"], week["unplanned_quantity"]) == (0, 0, 7)
    assert week["utilisation"] is week["cost_per_unit"] is week["longest_route_km"] is None


@pytest.mark.parametrize("seed", range(3))
def test_cost_to_serve_equals_a_plain_loop_on_random_plans(seed):
    rng = random.Random(seed)

    def delivery():
        return f"d{rng.randint(1, 15)}", rng.choice(["fridge", "oven"]), rng.uniform(0.1, 3)

    routes = [(rng.choice("ABC"), [delivery() for _ in range(rng.randint(1, 6))]) for _ in range(20)]
    rows, expected = plan_rows(routes), {}
    for route, (_, deliveries) in zip(rows["routes"], routes, strict=True):
        weights = [km(dealer) * UNIT_LOADS[product] * quantity for dealer, product, quantity in deliveries]
        for (dealer, _, _), weight in zip(deliveries, weights, strict=True):
            expected[dealer] = expected.get(dealer, 0) + route["cost"] * weight / sum(weights)
    assert column(kpis_of(rows)["kpi_dealer"], "dealer_id", "cost") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("table", "change", "phrase"),
    [
        ("orders", {"order_id": "o1"}, "order o1 appears 2 times"),
        ("routes", {"route_id": None}, "route without an id"),
        ("deliveries", {"quantity": 0.5}, "order o0 is for 1.0, but 0.5 is delivered"),
        ("deliveries", {"quantity": float("nan")}, "order o0 is for 1.0"),
        ("deliveries", {"sequence": 9}, "order o0 is delivered on no stop"),
        ("deliveries", {"sequence": 2}, "order o0 goes to another dealer"),
        ("unplanned", {"order_id": "stray"}, "order stray is for 0"),
        ("routes", {"stop_count": 3}, "route R001 and its stops disagree on the stop count"),
        ("stops", {"load": 4}, "disagree on the load"),
        ("stops", {"leg_km": 10.01}, "disagree on the distance"),
        ("routes", {"waiting_min": 2}, "disagree on the duration"),
        ("routes", {"depot_id": "east"}, "depots' costs come to 440.0, but the routes cost 660.0"),
        ("routes", {"cost": float("inf")}, "the routes cost inf"),
    ],
)
def test_a_run_that_does_not_add_up_is_refused_with_the_fault(table, change, phrase):
    rows = plan_rows(ROUTES, LEFT_OUT)
    rows[table][0].update(change)
    with pytest.raises(AuditError, match=f"2026-W09.*{phrase}"):
        kpis_of(rows)
