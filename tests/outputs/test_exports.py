"""CSV, GeoJSON, GeoPackage and GPX, read back with other libraries than wrote them where there is one."""

import csv
import json
from xml.etree import ElementTree

import geopandas as gpd
import pytest

from tasks.outputs.export import write_export
from tests.outputs.plans import HOSTILE_DEPOTS, HOSTILE_NAMES, HOSTILE_SCENARIO, shown, write
from tests.projects import rows


def read_csv(planned, folder):
    with write(write_export, planned, folder / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_csv_lists_the_stops_in_order_and_then_what_is_unplanned(plain, tmp_path):
    *stops, unplanned = read_csv(plain, tmp_path)

    expected = rows(plain, "select route_id, sequence, dealer_id from stops order by all")
    assert [(stop["route_id"], int(stop["sequence"]), stop["dealer_id"]) for stop in stops] == expected
    assert [(stop["order_ids"], stop["quantity"]) for stop in stops if stop["dealer_id"] == "a"] == [
        ("o1, o1b", "5.5")
    ]
    assert (unplanned["route_id"], unplanned["order_ids"], unplanned["reason"]) == (
        "",
        "o7",
        "unknown_dealer",
    )
    assert sum(float(row["quantity"]) for row in [*stops, unplanned]) == 34.5


def test_csv_keeps_names_and_disarms_formulas(hostile, tmp_path):
    stops = [row for row in read_csv(hostile, tmp_path) if row["route_id"]]

    for column in ("name", "dealer_id", "order_ids"):
        assert {stop[column] for stop in stops} == set(HOSTILE_NAMES) - {"=1+1"} | {"'=1+1"}
    assert {stop["depot_id"] for stop in stops} == {"'=A1&B/<i>'", "Summary"}


def test_csv_covers_days_vehicles_hours_and_volume(ruled, tmp_path):
    stop = next(row for row in read_csv(ruled, tmp_path) if row["dealer_id"] == "b")

    assert (stop["delivery_date"], stop["vehicle_type"], stop["volume"]) == ("2026-03-02", "van", "2")
    assert (stop["opens"], stop["closes"], stop["start_min"]) == ("720", "780", "720")
    assert float(stop["arrival_min"]) + float(stop["waiting_min"]) == pytest.approx(720)


def test_geojson_has_lines_from_depot_to_depot_and_points_in_lon_lat(plain, tmp_path):
    features = gpd.read_file(write(write_export, plain, tmp_path / "plan.geojson"))

    layers = dict(list(features.groupby("layer")))
    assert {name: len(layer) for name, layer in layers.items()} == {
        "routes": 4,
        "stops": 6,
        "depots": 2,
        "unplanned": 1,
    }
    north = layers["routes"].set_index("depot_id").geometry["E"]
    assert north.coords[0] == north.coords[-1] == pytest.approx((33.6, 40.8))
    assert layers["stops"].set_index("dealer_id").geometry["a"].coords[0] == pytest.approx((33.1, 40.1))
    assert layers["unplanned"].geometry.isna().all()


def test_geojson_keeps_names(hostile, tmp_path):
    features = json.loads(write(write_export, hostile, tmp_path / "plan.geojson").read_bytes())["features"]

    properties = [feature["properties"] for feature in features]
    assert {each["name"] for each in properties if each["layer"] == "stops"} == set(HOSTILE_NAMES)


def test_geopackage_has_a_layer_of_each_kind_and_keeps_names(hostile, tmp_path):
    out = write(write_export, hostile, tmp_path / "plan.gpkg")

    layers = {name: gpd.read_file(out, layer=name) for name in gpd.list_layers(out).name}
    assert set(layers) == {"routes", "stops", "depots", "unplanned", "cells"}
    assert {layer.crs.to_epsg() for layer in layers.values()} == {4326}
    assert set(layers["stops"]["name"]) == set(HOSTILE_NAMES)
    assert set(layers["routes"].depot_id) == set(HOSTILE_DEPOTS)
    cells = layers["cells"].set_index(["depot_id", "site_id"]).geometry
    assert all(
        cells[stop.depot_id, stop.dealer_id].covers(stop.geometry) for stop in layers["stops"].itertuples()
    )


def test_geopackage_marks_an_unplanned_order_at_its_dealer(ruled, tmp_path):
    (order,) = gpd.read_file(
        write(write_export, ruled, tmp_path / "plan.gpkg"), layer="unplanned"
    ).itertuples()

    assert (order.order_id, order.reason) == ("o4", "closed")
    assert order.geometry.coords[0] == pytest.approx((33.1, 40.4))


def test_gpx_has_a_route_and_a_track_for_each_trip(plain, tmp_path):
    out = write(write_export, plain, tmp_path / "plan.gpx")

    routes, tracks, points = (gpd.read_file(out, layer=name) for name in ("routes", "tracks", "route_points"))
    route_ids = [route_id for (route_id,) in rows(plain, "select route_id from routes order by 1")]
    assert list(routes["name"]) == list(tracks["name"]) == route_ids
    assert list(points[points.route_fid == 3]["name"]) in (
        ["North", *stops, "North"] for stops in ("ef", "fe")
    )
    assert points.desc[0] == "Leave at 23:50"


def test_gpx_keeps_names(hostile, tmp_path):
    gpx = ElementTree.parse(write(write_export, hostile, tmp_path / "plan.gpx"))

    names = {element.text for element in gpx.findall(".//{*}rtept/{*}name")}
    assert names == {*map(shown, HOSTILE_NAMES), *HOSTILE_DEPOTS}
    assert gpx.findtext("{*}metadata/{*}name").endswith(HOSTILE_SCENARIO)


@pytest.mark.parametrize("extension", ["csv", "geojson", "gpkg", "XLSX"])
def test_a_run_without_routes_still_exports_its_unplanned_order(routeless, tmp_path, extension):
    out = write(write_export, routeless, tmp_path / f"plan.{extension}")

    layer = {"gpkg": "unplanned", "XLSX": "Unplanned"}.get(extension)
    assert "nobody" in gpd.read_file(out, layer=layer).to_csv()
