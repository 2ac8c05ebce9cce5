"""Geometry, coordinate systems and the text of shapefiles."""

import json
import subprocess
import sys

import geopandas as gpd
import pytest
import shapely

from tests.ingest.helpers import guesses, problems, read, refusal, values, write

POINT = shapely.Point(33.5, 40.25)
NAMES = ["Çankırı", "İğdır", "Şişli"]


def layer(crs=4326):
    return gpd.GeoDataFrame({"id": NAMES}, geometry=[POINT] * 3, crs=crs)


def write_json(folder, document):
    (folder / "d.json").write_text(json.dumps(document))
    return folder / "d.json"


def feature(coordinates, **members):
    return {"type": "Feature", "geometry": {"type": "Point", "coordinates": coordinates}, **members}


@pytest.mark.parametrize("encoding", ["utf-8", "cp1254"])
def test_a_shapefile_keeps_its_letters_with_or_without_its_cpg_file(tmp_path, encoding):
    path = tmp_path / "d.shp"
    layer().to_file(path, encoding=encoding)
    assert values(read(tmp_path, dealers=path).dealers, "dealer_id") == NAMES
    path.with_suffix(".cpg").unlink()
    inputs = read(tmp_path, dealers=path)
    assert values(inputs.dealers, "dealer_id") == NAMES
    assert ("read as cp1254" in guesses(inputs)) == (encoding == "cp1254")


def test_the_setting_overrules_a_wrong_cpg_file_under_any_of_pythons_names(tmp_path):
    path = tmp_path / "d.shp"
    layer().to_file(path, encoding="cp1254")
    path.with_suffix(".cpg").write_text("UTF-8")
    assert values(read(tmp_path, "dealers.encoding=windows_1254", dealers=path).dealers, "dealer_id") == NAMES


def test_geometry_is_reported_in_words_and_not_as_a_column(tmp_path):
    layer().to_file(tmp_path / "d.gpkg")
    reading = read(tmp_path, dealers=tmp_path / "d.gpkg").readings[1]
    assert reading.columns == {"dealer_id": "id"}
    assert "The locations are the file's geometry." in reading.guesses
    assert "Its columns are: 'id', 'fid'." in refusal(tmp_path, orders=tmp_path / "d.gpkg")


def test_degrees_are_not_taken_for_metres(tmp_path):
    layer(crs=32636).to_file(tmp_path / "d.gpkg")
    assert 'dealers.crs = "EPSG:4326"' in refusal(tmp_path, dealers=tmp_path / "d.gpkg")
    assert read(tmp_path, "dealers.crs=EPSG:4326", dealers=tmp_path / "d.gpkg").dealers["lat"][0] == 40.25
    inputs = read(tmp_path, "dealers.crs=EPSG:32636", dealers="id,x,y\na,500000,4427757\nb,33.5,40.25\n")
    assert (inputs.dealers["lat"].isna().tolist(), problems(inputs)) == ([False, True], [(3, "x", "33.5")])


@pytest.mark.parametrize("crs", ["EPSG:4978", "EPSG:5703"], ids=["geocentric", "heights"])
def test_a_system_that_is_no_map_is_refused(tmp_path, crs):
    message = refusal(tmp_path, f"dealers.crs={crs}", dealers="id,x,y\na,500000,4427757\n")
    assert "no known coordinate system" in message


def test_one_column_may_hold_a_location_in_any_usual_notation(tmp_path):
    cells = [
        "40.25, 33.5",
        "Point (33.5 40.25)",
        "SRID=4326;POINT ZM (33.5 40.25 1 2)",
        "MULTIPOINT ((33.5 40.25))",
        "POLYGON ((33 40, 34 40, 34 40.5, 33 40.5, 33 40))",
        shapely.to_wkb(shapely.set_srid(POINT, 4326), hex=True, include_srid=True),
    ]
    unreadable = ["Point of sale", "40", "POINT (1e999 1)", "POINT EMPTY", "CIRCULARSTRING (0 0, 1 1, 2 0)"]
    cells += unreadable
    dealers = "id;Where\n" + "".join(f'{number:02};"{cell}"\n' for number, cell in enumerate(cells))
    inputs = read(tmp_path, "dealers.columns={lat='Where',lon='Where'}", dealers=dealers)
    assert values(inputs.dealers, "lat", "lon") == [(40.25, 33.5)] * 6 + [(None, None)] * 5
    assert problems(inputs) == [(row, "Where", cell) for row, cell in enumerate(unreadable, 8)]
    assert "one column may hold both" in refusal(tmp_path, dealers=dealers)


def test_plain_parquet_and_json_may_have_a_geometry_column(tmp_path):
    layer().to_wkb().to_parquet(tmp_path / "d.parquet")
    for path in (tmp_path / "d.parquet", write_json(tmp_path, [{"id": "a", "geometry": POINT.wkt}])):
        assert values(read(tmp_path, dealers=path).dealers, "lat", "lon")[0] == (40.25, 33.5)


def test_geojson_that_bends_the_standard(tmp_path):
    features = [
        feature([33.5, 40.25, 5, 6], id="a", properties=None),
        feature(["33.5", "40.25"], id="b", properties={"id": None}),
        feature([None, None], id="c"),
    ]
    inputs = read(tmp_path, dealers=write_json(tmp_path, {"features": features}))
    assert values(inputs.dealers, "dealer_id", "lat") == [("a", 40.25), ("b", 40.25), ("c", None)]
    crs = {"type": "EPSG", "properties": {"code": 32636}}
    path = write_json(tmp_path, {"crs": crs, "features": [feature([500000, 4427757.22], id="a")]})
    assert values(read(tmp_path, dealers=path).dealers, "lat", "lon")[0] == pytest.approx((40, 33))


def test_geojson_is_read_without_loading_gdal(tmp_path):
    write(tmp_path, dealers=write_json(tmp_path, feature([33.5, 40.25], id="a")))
    code = (
        "import sys; from tasks.ingest import read_inputs; from tasks.settings import load_settings;"
        "read_inputs(load_settings(sys.argv[1])); sys.exit('pyogrio' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code, tmp_path]).returncode == 0
