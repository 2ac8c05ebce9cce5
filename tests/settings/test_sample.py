"""The sample project has the shape that its README promises, and comes from its script."""

import runpy
import tomllib

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest

from tasks.common.bundled_files import SAMPLE_FOLDER

CAPACITY = tomllib.loads((SAMPLE_FOLDER / "milkrun.toml").read_text("utf-8"))["fleet"]["capacity"]


@pytest.fixture(scope="module")
def orders():
    products = pd.read_csv(SAMPLE_FOLDER / "products.csv")
    orders = pd.read_csv(SAMPLE_FOLDER / "orders.csv", parse_dates=["date"])
    orders = orders.merge(products, on="product_id", how="left", validate="many_to_one")
    return orders.assign(week=orders.date.dt.strftime("%G-W%V"), load=orders.quantity * orders.unit_load)


def sites(name):
    return gpd.read_file(SAMPLE_FOLDER / f"{name}.geojson")


def test_the_script_reproduces_every_data_file(tmp_path):
    runpy.run_path(str(SAMPLE_FOLDER / "make_sample.py"))["write_sample"](tmp_path)

    written = {path.name: path.read_text("utf-8") for path in tmp_path.iterdir()}
    assert len(written) == 5
    assert written == {name: (SAMPLE_FOLDER / name).read_text("utf-8") for name in written}


def test_orders_name_known_sites_and_depots(orders):
    depots, dealers, customers = sites("depots"), sites("dealers"), sites("customers")

    assert (len(depots), len(dealers), len(customers)) == (3, 298, 8)
    assert orders.order_id.is_unique
    assert set(orders.depot_id) == set(depots.depot_id)
    assert set(orders.dealer_id) == {*dealers.dealer_id, *customers.customer_id}


def test_each_depot_has_70_to_95_stops_in_each_of_26_weeks(orders):
    loads = orders.groupby(["week", "depot_id", "dealer_id"])["load"].sum()
    stops = np.ceil(loads / CAPACITY).groupby(["week", "depot_id"]).sum()

    assert len(stops) == 26 * 3
    assert stops.between(70, 95).all()


def test_some_orders_exceed_a_truck_in_the_latest_week_too(orders):
    oversized = orders[orders["load"] > CAPACITY]

    assert 0 < len(oversized) < len(orders) / 100
    assert oversized.week.max() == orders.week.max()


def test_demand_has_a_season(orders):
    weekly = orders.groupby("week")["load"].sum().to_numpy()

    assert weekly[15:20].mean() > 1.3 * weekly[:5].mean()
    assert weekly[15:20].mean() > 1.1 * weekly[-3:].mean()


def test_some_dealers_have_days_hours_and_two_visits():
    dealers = sites("dealers")

    assert dealers[["days", "opens", "visits"]].notna().any(axis="columns").sum() == 14
    assert dealers[["days", "opens", "visits"]].notna().any().all()
