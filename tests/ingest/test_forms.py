"""The sample, saved again in each form that people keep it in, reads as the clean files do."""

import csv
import shutil
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pytest

from tasks.ingest import read_inputs
from tasks.settings import load_settings
from tests.ingest.helpers import write_ods

SAMPLE = Path(__file__).parents[2] / "data"


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    """The sample's dealers, its first three weeks of orders, and what is read from them."""
    folder = tmp_path_factory.mktemp("clean")
    orders = pd.read_csv(SAMPLE / "orders.csv", parse_dates=["date"])
    orders = orders[orders["date"] < orders["date"].min() + pd.Timedelta(weeks=3)]
    orders.to_csv(folder / "orders.csv", index=False)
    inputs = read_sample(orders=folder / "orders.csv")
    return orders, gpd.read_file(SAMPLE / "dealers.geojson"), inputs


def read_sample(*overrides, **paths):
    return read_inputs(load_settings(SAMPLE, [*overrides, *(f"{k}.path={v}" for k, v in paths.items())]))


def as_text(change=lambda text: text, encoding="utf-8", **options):
    def save(frame, folder):
        (folder / "t.csv").write_bytes(change(frame.to_csv(index=False, **options)).encode(encoding))
        return "t.csv"

    return save


def as_file(name, write):
    def save(frame, folder):
        write(frame, folder / name)
        return name

    return save


def edited(change, save=None):
    return lambda frame, folder: (save or as_text())(change(frame), folder)


def as_many(frame, folder):
    frame[::2].to_csv(folder / "part 1.csv", index=False, sep=";", decimal=",")
    frame[1::2].rename(columns=str.upper).to_excel(folder / "part 2.xlsx", index=False)
    (folder / "~$part 2.xlsx").write_text("a lock file")
    return "*part *"


def as_zipped_shapefile(frame, folder):
    (folder / "in" / "deep").mkdir(parents=True)
    frame.to_crs(3857).to_file(folder / "in" / "deep" / "bayiler.shp")
    return shutil.make_archive(folder / "t", "zip", folder / "in")


def wrap(text):
    return "".join('"' + line.replace('"', '""') + '"\n' for line in text.splitlines())


def with_lat_lon(dealers):
    return (
        pd.DataFrame(dealers).assign(lat=dealers.geometry.y, lon=dealers.geometry.x).drop(columns="geometry")
    )


def as_ods(frame, path):
    write_ods(path, [list(frame), *frame.astype(object).fillna("").to_numpy()])


ORDER_FORMS = {
    "byte-order mark": as_text(encoding="utf-8-sig"),
    "utf-16 with tabs": as_text(encoding="utf-16", sep="\t"),
    "utf-16 unmarked": as_text(encoding="utf-16-be"),
    "turkish windows": as_text(encoding="cp1254", sep=";", decimal=",", lineterminator="\r\n"),
    "turkish dos": as_text(encoding="cp857", sep="|"),
    "old mac lines": as_text(lineterminator="\r"),
    "all quoted": as_text(quoting=csv.QUOTE_ALL),
    "wrapped lines": as_text(wrap),
    "titles and blanks": as_text(lambda text: "Report, March\n\n" + text.replace("\n", "\n\n", 3) + ",,\n"),
    "totals": as_text(lambda text: text + "Genel Toplam,,,12345\n"),
    "stray columns": edited(lambda frame: frame.assign(**{"": "", "Note": "call, then come"})),
    "shouted headers": edited(
        lambda frame: frame.rename(columns=lambda h: f" {h.upper().replace('_', ' ')} ")
    ),
    "shuffled": edited(lambda frame: frame.sample(frac=1, random_state=1).iloc[:, ::-1]),
    "xlsx": as_file("t.xlsx", lambda frame, path: frame.to_excel(path, index=False, startrow=2, startcol=1)),
    "ods": as_file("t.ods", as_ods),
    "json": as_file("t.json", lambda frame, path: frame.to_json(path, orient="records", date_format="iso")),
    "parquet": as_file("t.parquet", lambda frame, path: frame.to_parquet(path, index=False)),
    "glob": as_many,
    "day first": as_text(date_format="%d/%m/%y"),
    "month first": as_text(date_format="%m/%d/%Y 08:30 AM"),
    "named months": as_text(date_format="%A, %B %d, %Y"),
    "serial dates": edited(
        lambda frame: frame.assign(date=(frame["date"] - pd.Timestamp("1899-12-30")).dt.days)
    ),
    "synonyms": edited(lambda frame: frame.set_axis(["id", "Order Date", "customer", "SKU", "qty"], axis=1)),
    "loose ids": edited(lambda frame: frame.assign(dealer_id=" " + frame["dealer_id"].str.lower())),
}
# The dealers have the Turkish letters and the decimals.
PLAIN_FORMS = ("utf-16 with tabs", "turkish windows", "turkish dos", "wrapped lines", "totals", "ods", "glob")
DEALER_FORMS = {name: edited(with_lat_lon, ORDER_FORMS[name]) for name in PLAIN_FORMS} | {
    "shapefile": as_file("t.shp", lambda frame, path: frame.to_file(path)),
    "geopackage": as_file("t.gpkg", lambda frame, path: frame.to_crs(32636).to_file(path)),
    "geoparquet": as_file("t.parquet", lambda frame, path: frame.to_crs(32636).to_parquet(path)),
    "projected geojson": as_file("t.geojson", lambda frame, path: frame.to_crs(32636).to_file(path)),
    "zipped shapefile": as_zipped_shapefile,
    "well-known text": edited(lambda frame: frame.to_wkt()),
    "repeated rows": edited(lambda frame: with_lat_lon(pd.concat([frame, frame[:20]]))),
}


@pytest.mark.parametrize("form", ORDER_FORMS)
def test_orders_read_the_same(form, clean, tmp_path):
    orders, _, expected = clean
    found = read_sample(orders=tmp_path / ORDER_FORMS[form](orders, tmp_path))
    in_order = [inputs.orders.sort_values("order_id", ignore_index=True) for inputs in (found, expected)]
    pd.testing.assert_frame_equal(*in_order, check_exact=True)
    assert found.problems.empty


@pytest.mark.parametrize("form", DEALER_FORMS)
def test_dealers_read_the_same(form, clean, tmp_path):
    _, dealers, expected = clean
    (tmp_path / "new").mkdir()
    name = Path(DEALER_FORMS[form](dealers, tmp_path / "new")).name
    found = read_sample(dealers=(tmp_path / "new").rename(tmp_path / "exports [2026]!") / name)
    pd.testing.assert_frame_equal(found.dealers, expected.dealers, check_exact=True)
    assert found.problems.empty


def test_the_wide_layout_gives_the_same_quantities(clean, tmp_path):
    orders, _, expected = clean
    wide = orders.pivot_table(
        "quantity", ["dealer_id", "product_id"], "date", "sum", margins=True, margins_name="Total"
    )
    wide.rename(columns=lambda day: day if day == "Total" else f"{day:%d/%m/%y}").to_csv(
        tmp_path / "wide.csv"
    )
    found = read_sample("orders.layout=wide", orders=tmp_path / "wide.csv")
    keys = ["week", "date", "dealer_id", "product_id"]
    pd.testing.assert_series_equal(
        *(each.orders.groupby(keys)["quantity"].sum() for each in (found, expected))
    )
    assert found.problems.empty
