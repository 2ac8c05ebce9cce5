"""Trucks, breaks, returns, shipments and broken rules in each export."""

import json

import geopandas as gpd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tasks.common.goods_text import format_goods, parse_goods
from tasks.outputs.export import write_export
from tests.outputs.plans import write
from tests.outputs.test_exports import read_csv
from tests.outputs.test_workbook import open_book, records


@pytest.fixture(scope="module")
def book(timed, tmp_path_factory):
    return open_book(timed, tmp_path_factory.mktemp("book"))


def cells(rows, *titles):
    return [tuple(row[title] for title in titles) for row in rows]


def test_a_trucks_sheet_goes_day_by_day_with_its_breaks(book):
    assert cells(records(book["truck-1 south"], header_row=3), "From", "To", "What", "Where") == [
        ("Mon 23 Feb 2026 · 08:00 to 10:11 · 1 stop · 40.0 km · 1h20 driving", None, None, None),
        ("08:00", "09:20", "Drive", "to D40 (d40)"),
        ("09:20", "10:05", "Break", None),
        ("10:05", "10:06", "Wait", None),
        ("10:06", "10:11", "Deliver", "D40 (d40)"),
        ("10:11", "Tue 08:11", "Night away", None),
        ("Tue 24 Feb 2026 · 08:11 to 09:36 · 1 stop · 40.0 km · 1h20 driving", None, None, None),
        ("08:11", "09:11", "Drive", "to D10 (d10)"),
        ("09:11", "09:16", "Deliver", "D10 (d10)"),
        ("09:16", "09:36", "Drive", "to south"),
    ]


def test_a_second_trip_is_in_the_same_shift_and_a_driver_sees_what_to_collect(book):
    rows = records(book["truck-1 north"], header_row=3)

    assert sum(row["To"] is None and row["From"] is not None for row in rows) == 1
    assert ("Reload", "R002") in cells(rows, "What", "Route")
    assert [row["Order"] for row in rows if row["Order's hours"] == "until 10:00"] == ["o2"]
    at_d30 = cells(rows, "What", "Open", "Order", "Deliver", "Collect", "On board")[6:8]
    assert at_d30 == [
        ("Deliver, collect", "08:00–12:00, 14:00–18:00", "o2", 3, None, 2),
        (None, None, "o0", None, 2, None),
    ]


def test_the_workbook_has_all_that_giving_it_back_needs(book):
    assert cells(records(book["Routes"]), "Route", "Vehicle", "Truck", "Trip", "Back") == [
        ("R001", "truck", "truck-1", 1, "Mon 10:11"),
        ("R002", "truck", "truck-1", 2, "Mon 11:52"),
        ("R004", "carrier", None, None, None),
        ("R003", "truck", "truck-1", 1, "Tue 09:36"),
    ]
    goods = [row for row in records(book["north"]) if row["Order"]]
    assert cells(goods, "Exported on", "Stop", "Order", "Quantity", "Collect") == [
        ("R001", 1, "o0", 1, None),
        ("R001", None, "o1", 1, None),
        ("R001", 2, "o2", 3, None),
        ("R001", None, "o0", None, 2),
        ("R002", 1, "o3", 5, None),
        ("R004", 1, "o6", 1, None),
    ]
    assert cells(records(book["Unplanned"]), "Order", "Quantity", "Collect") == [("r1", None, 1)]
    assert cells(records(book["Broken rules"]), "Route", "Rule") == [("R001", "ban"), ("R003", "max_nights")]


def test_the_csv_keeps_its_released_meanings_and_gains_the_new_facts(timed, tmp_path):
    rows = read_csv(timed, tmp_path)

    assert list(rows[0])[21:24] == ["reason", "detail", "truck_id"]
    assert sum(float(row["quantity"]) for row in rows) == 19
    assert cells(rows, "route_id", "trip", "delivery_date", "deliveries", "collections") == [
        ("R001", "1", "2026-02-23", "o0 = 1; o1 = 1", ""),
        ("R001", "1", "2026-02-23", "o2 = 3", "o0 = 2"),
        ("R002", "2", "2026-02-23", "o3 = 5", ""),
        ("R004", "", "", "o6 = 1", ""),
        ("R003", "1", "2026-02-23", "o4 = 4", ""),
        ("R003", "1", "2026-02-24", "o5 = 4", ""),
        ("", "", "", "", "r1 = 1"),
    ]
    assert (rows[4]["waiting_min"], rows[5]["departure_date"]) == ("1", "2026-02-23")


@given(st.lists(st.tuples(st.text('a1 ;=",\n-é', min_size=1), st.floats(1e-9, 1e9))))
def test_any_goods_are_read_back_from_their_cell(goods):
    cell = format_goods(goods)

    assert parse_goods(cell) == [
        (order_id, pytest.approx(quantity, rel=1e-14)) for order_id, quantity in goods
    ]
    assert not cell.startswith(("=", "-", " "))


@pytest.mark.parametrize("cell", ["a = many", "a = 1 b = 2", '"a = 1', "= 3"])
def test_a_cell_that_is_no_list_of_goods_is_refused(cell):
    with pytest.raises(ValueError, match=cell):
        parse_goods(cell)


def test_the_geodata_have_tables_of_trucks_activities_and_broken_rules(timed, tmp_path):
    features = json.loads(write(write_export, timed, tmp_path / "plan.geojson").read_bytes())["features"]
    package = write(write_export, timed, tmp_path / "plan.gpkg")

    assert features[0]["properties"]["departs_at"] == "2026-02-23T08:00:00"
    for layer, count in {"trucks": 2, "timeline": 19, "violations": 2}.items():
        assert sum(feature["properties"]["layer"] == layer for feature in features) == count
        assert len(gpd.read_file(package, layer=layer)) == count
    assert gpd.read_file(package, layer="stops").collected_quantity.sum() == 2


def test_a_navigator_gets_the_returns_and_no_route_for_a_shipment(timed, tmp_path):
    out = write(write_export, timed, tmp_path / "plan.gpx")

    assert list(gpd.read_file(out, layer="routes")["name"]) == ["R001", "R002", "R003"]
    assert list(gpd.read_file(out, layer="waypoints")["name"]) == ["D50"]
    assert gpd.read_file(out, layer="route_points").desc[2].endswith("collects 2 · orders o2 · returns o0")
