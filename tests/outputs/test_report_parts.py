"""What the report shows, where no browser is needed to tell."""

import gzip

import pytest
import shapely

from tasks.outputs.report.geography import LAND_FILE, Projection
from tasks.outputs.run import open_run
from tasks.warehouse.store import Warehouse
from tests.warehouse.plans import publish


def test_a_trend_follows_the_current_plans_or_the_runs_own_scenario(tmp_path):
    warehouse = Warehouse.open(tmp_path, create=True)
    for run_id, week, scenario in [
        ("first", "2026-W09", None),
        ("first-large", "2026-W09", "large"),
        ("replaced", "2026-W10", None),
        ("second", "2026-W10", None),
        ("second-large", "2026-W10", "large"),
    ]:
        publish(warehouse, run_id, week, scenario=scenario)

    def trend(run_id):
        with open_run(warehouse, run_id) as run:
            return [week["run_id"] for week in run.rows("trend")]

    assert trend("first") == ["first", "second"]
    assert trend("replaced") == ["first", "replaced"]
    assert trend("second-large") == ["first-large", "second-large"]


def test_the_land_lies_under_towns_on_every_continent_and_under_no_sea():
    land = shapely.from_geojson(gzip.decompress(LAND_FILE.read_bytes()))
    towns = [(32.9, 39.9), (-8, 12.6), (106.9, 47.9), (149.1, -35.3), (-105, 39.7), (-70.7, -33.4)]
    seas = [(51, 42), (34, 43), (-30, 30)]

    assert shapely.contains_xy(land, towns + seas).tolist() == [True] * 6 + [False] * 3
    assert not shapely.get_num_interior_rings(shapely.get_parts(land)).any()


def test_sites_on_both_sides_of_the_date_line_stay_neighbours():
    west, east = sites = [{"lat": -16.8, "lon": 179.9}, {"lat": -16.8, "lon": -179.9}]
    projection = Projection(sites)

    assert projection.point(east)["x"] - projection.point(west)["x"] == pytest.approx(22_264, abs=2)
    assert max(max(piece["x"]) - min(piece["x"]) for piece in projection.land()) < 2_300_000
