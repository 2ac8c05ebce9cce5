"""The KPIs and checks under a timetable, returns, shipments and given routes, against `timed_plans.py`."""

import json

import pytest

from tasks.common.errors import AuditError
from tests.warehouse.plans import plan_rows, publish, publish_rows
from tests.warehouse.test_kpis import column, kpis_of
from tests.warehouse.timed_plans import timed_rows


@pytest.fixture(scope="module")
def kpis():
    return kpis_of(timed_rows(is_given=True))


def part(row, expected):
    return {name: row[name] for name in expected}


def test_returns_stay_out_of_the_released_quantities_and_shipments_out_of_utilisation(kpis):
    expected = {"ordered_quantity": 19, "planned_quantity": 19, "unplanned_quantity": 0, "order_count": 7}
    expected |= {"collected_quantity": 2, "uncollected_quantity": 1, "load": 25, "utilisation": 0.8}
    expected |= {"cost": 685, "carrier_cost": 25, "shipment_count": 1, "shortest_route_km": 40}
    expected |= {"truck_count": 2, "night_count": 1, "break_min": 45, "violation_count": 2}
    assert part(kpis["kpi_week"][0], expected) == pytest.approx(expected)
    assert column(kpis["kpi_depot"], "depot_id", "night_count") == {"north": 0, "south": 1}
    assert kpis["kpi_route"][-1]["utilisation"] is None


def test_a_truck_has_a_shift_for_each_night_and_none_for_a_second_trip(kpis):
    assert [list(truck.values()) for truck in kpis["kpi_truck"]] == [
        ["north", "truck-1", "truck", 2, 1, 0, 200, 200 + 15 + 15, 100, 400],
        ["south", "truck-1", "truck", 1, 2, 1, 160, 160 + 10, 80, 260],
    ]


def test_cost_to_serve_counts_collections_and_shipments(kpis):
    """R001's 220 is shared 30 : 90 + 60."""
    dealers = {"d10": 220 / 6 + 52, "d20": 180, "d30": 220 * 5 / 6, "d40": 208, "d50": 25}
    assert column(kpis["kpi_dealer"], "dealer_id", "cost") == pytest.approx(dealers)
    assert column(kpis["kpi_product"], "product_id", "carrier_cost") == {"fridge": 0, "oven": 25}
    assert column(kpis["kpi_product"], "product_id", "collected_quantity") == {"fridge": 0, "oven": 2}


def test_a_fleets_own_type_may_be_called_carrier():
    rows = plan_rows()
    rows["routes"][0]["vehicle_type"] = "carrier"
    assert part(kpis_of(rows)["kpi_week"][0], ["carrier_cost", "utilisation"]) == {
        "carrier_cost": 0,
        "utilisation": 0.8,
    }


def test_only_a_given_route_may_stop_for_nothing_and_its_stops_then_bear_its_cost():
    rows = plan_rows([("north", [("d10", "leaflet", 1), ("d20", "leaflet", 1)])])
    rows["orders"] = rows["deliveries"] = []
    with pytest.raises(AuditError, match="stop R001/1 delivers and collects nothing"):
        kpis_of(rows)
    rows["runs"][0]["is_given"] = True
    assert column(kpis_of(rows)["kpi_dealer"], "dealer_id", "cost") == {"d10": 90, "d20": 90}


@pytest.mark.parametrize(
    ("table", "change", "phrase"),
    [
        ("returns", {"order_id": "r1"}, "return r1 appears 2 times"),
        ("collections", {"quantity": 1}, "return o0 is for 2.0, but 1.0 is collected"),
        ("collections", {"sequence": 1}, "return o0 goes to another dealer"),
        ("unplanned", {"is_return": None}, "order r1 is for 0"),
        ("routes", {"break_min": 30}, "disagree on the duration"),
        ("routes", {"night_count": 1}, "R001 and its timeline disagree on the nights"),
        ("timeline", {"distance_km": 9}, "R001 and its timeline disagree on the distance"),
        ("violations", {"route_id": "R009"}, "the broken rule ban is on no route"),
    ],
)
def test_a_run_that_does_not_add_up_is_refused_with_the_fault(table, change, phrase):
    rows = timed_rows(is_given=True)
    rows[table][0].update(change)
    with pytest.raises(AuditError, match=phrase):
        kpis_of(rows)


def test_the_first_release_is_shut_out_only_by_a_run_that_it_would_misread(warehouse):
    def stated():
        return json.loads((warehouse.path / "milkrun.json").read_bytes())["format"]

    publish(warehouse, "plain")
    assert stated() == 1
    publish_rows(warehouse, "timed", "2026-W09", timed_rows())
    publish(warehouse, "plain-again")
    assert stated() == 2
