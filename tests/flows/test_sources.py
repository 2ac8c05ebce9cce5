"""Inputs from databases and URLs, and files that change while they are read."""

import logging
import sqlite3
import sys
from contextlib import closing

import geopandas as gpd
import pandas as pd
import pytest

from tasks.common.errors import InputError, PassingError
from tasks.ingest import project as ingest_project
from tasks.ingest import read_inputs
from tasks.run.draft import draft_week
from tasks.run.preflight import preflight
from tasks.run.project import open_project
from tasks.settings import as_overrides, load_settings
from tests.processes import free_port
from tests.projects import order, write_table
from tests.servers import SECRET

pytestmark = pytest.mark.xdist_group("prefect")


def settings_of(project, **tables):
    flat = {f"{table}.{key}": value for table, keys in tables.items() for key, value in keys.items()}
    return load_settings(project, as_overrides(flat))


def read(project, **tables):
    return read_inputs(settings_of(project, **tables))


def hash_of(project, **tables):
    return draft_week(open_project(settings_of(project, **tables)), "2026-W53").input_hash


def test_a_table_and_a_query_give_the_hash_of_the_file(project, orders, database, monkeypatch):
    database.store_orders(orders[::-1])
    database.execute('create schema "Sales"; create view "Sales"."odd; name%" as table order_lines')
    monkeypatch.setenv("ERP_PASSWORD", SECRET)
    url = database.server.url(database.name, "${ERP_PASSWORD}")
    query = "select * from order_lines where order_id not like '%:x' and quantity::int > 0;"
    sources = [{"table": "order_lines"}, {"table": "Sales.odd; name%"}, {"query": query}]
    assert {hash_of(project, orders={"url": url} | source) for source in sources} == {hash_of(project)}


def test_a_databases_types_are_read_as_a_file_would_give_them(project, database):
    query = """select md5('x')::uuid as order_id, 'a' as dealer_id, 1.500 as quantity,
        '{"a": {}}'::jsonb as more, timestamptz '2026-03-01 23:30+00' as date,
        12345678901234567890::numeric as product_id, null as priority"""
    settings = settings_of(project, orders={"url": database.url, "query": query})
    (row,) = read_inputs(settings.model_copy(update={"timezone": "Europe/Istanbul"})).orders.itertuples()
    assert (row.order_id[:9], row.quantity, row.week) == ("9dd4e461-", 1.5, "2026-W10")
    assert row.product_id == "12345678901234567890"


def test_a_query_cannot_write(project, orders, database):
    database.store_orders(orders)
    for query in ("delete from order_lines returning *", "select 1; delete from order_lines"):
        with pytest.raises(InputError, match="refused a statement"):
            read(project, orders={"url": database.url, "query": query})
    assert database.execute("select count(*) from order_lines") == [(len(orders),)]


def test_sqlite_is_found_beside_the_settings_and_a_bad_cell_is_a_listed_problem(project, monkeypatch):
    monkeypatch.setattr("tasks.ingest.sources.database._BATCH_ROWS", 2)
    project = project.rename(project.with_name("İş 100%41?"))
    with closing(sqlite3.connect(project / "erp.db")) as erp, erp:
        erp.execute("create table lines (dealer_id, quantity)")
        erp.executemany("insert into lines values ('a', ?)", [[1], [2], [0.5], [4], ["many"], [8]])
    file = project / "milkrun.toml"
    file.write_text(
        file.read_text().replace('path = "orders.csv"', 'url = "sqlite:///erp.db"\ntable = "lines"')
    )
    inputs = read(project)
    assert inputs.orders["quantity"].sum() == 15.5
    assert inputs.problems.iloc[0].tolist()[:4] == ["lines", 5, "quantity", "many"]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ({"url": "postgresql://u:${UNSET_PASSWORD}@127.0.0.1/x", "table": "t"}, "variable UNSET_PASSWORD"),
        ({"url": f"mysql+pymysql://u:{SECRET}@127.0.0.1/x", "table": "t"}, "pymysql"),
        ({"url": f"nosuch://u:{SECRET}@127.0.0.1/x", "table": "t"}, "SQLAlchemy does not know"),
        ({"url": f"postgresql://u:a@{SECRET}@127.0.0.1:port/x", "table": "t"}, "should be a SQLAlchemy URL"),
        ({"url": f"postgresql://u:{SECRET}@127.0.0.1/x"}, "either a query or a table"),
        ({"url": [SECRET], "table": "t"}, "orders.url should be"),
        ({"url": "sqlite:///gone.db", "table": "t"}, "there is no file"),
        ({"path": f"postgresql://u:{SECRET}@127.0.0.1/x"}, "goes in url"),
        ({"path": "sftp://127.0.0.1/orders.csv"}, "paramiko"),
        ({"storage": SECRET}, "should be a table"),
        ({"query": "select 1"}, "needs the url"),
    ],
)
def test_a_source_that_cannot_work_is_refused_before_any_server_is_asked(project, source, words, monkeypatch):
    for driver in ("pymysql", "paramiko"):
        monkeypatch.setitem(sys.modules, driver, None)
    with pytest.raises(InputError, match=words) as caught:
        preflight(settings_of(project, orders=source))
    assert SECRET not in str(caught.value)


def test_a_wrong_password_is_bad_input_and_a_password_may_hold_any_character(
    project, orders, database, monkeypatch
):
    database.store_orders(orders)
    database.execute(f"create role {database.name} login superuser password 'p@ss/w%41#?:'")
    source = {
        "url": database.url.replace(f"planner:{SECRET}", f"{database.name}:${{ODD}}"),
        "table": "order_lines",
    }
    monkeypatch.setenv("ODD", "p@ss/w%41#?:")
    assert len(read(project, orders=source).orders) == len(orders)
    monkeypatch.setenv("ODD", "mistyped")
    with pytest.raises(InputError, match="authentication failed"):
        read(project, orders=source)


def test_a_query_that_is_cut_off_is_tried_again_and_then_named(project, database):
    query = "select pg_terminate_backend(pg_backend_pid())"
    with pytest.raises(PassingError, match=rf"127\.0\.0\.1:\d+/{database.name} \(orders.url\) broke off"):
        read(project, orders={"url": database.url, "query": query})
    with pytest.raises(PassingError, match="cannot be reached"):
        read(project, orders={"url": f"postgresql://u:{SECRET}@127.0.0.1:{free_port()}/x", "table": "t"})


def test_a_glob_in_a_bucket_gives_the_hash_of_the_file_and_sees_a_new_file(project, orders, bucket):
    source = {"path": f"{bucket.url}/orders/**/*.parquet", "storage": bucket.storage}
    with pytest.raises(InputError, match=f"there is no file {bucket.url}"):
        read(project, orders=source)
    bucket.put("orders/old/part.parquet", pd.DataFrame(orders[:8]).to_parquet())
    assert len(read(project, orders=source).orders) == 8
    bucket.put("orders/new/part.parquet", pd.DataFrame(orders[8:]).to_parquet())
    assert hash_of(project, orders=source) == hash_of(project)
    assert read(project, orders=source).readings[-1].files == ("new/part.parquet", "old/part.parquet")


def test_a_shapefile_and_a_matrix_may_be_in_a_bucket(project, bucket, tmp_path):
    sites = pd.read_csv(project / "dealers.csv")
    points = gpd.points_from_xy(sites["lon"], sites["lat"])
    gpd.GeoDataFrame(sites[["dealer_id"]], geometry=points, crs=4326).to_file(tmp_path / "sites.shp")
    ids = ["North", "South", *"abcdef"]
    write_table(
        tmp_path, "km", [{"from_id": a, "to_id": b, "distance": 9} for a in ids for b in ids if a != b]
    )
    for file in (*tmp_path.glob("sites.*"), tmp_path / "km.csv"):
        bucket.put(file.name, file.read_bytes())
    there = {"storage": bucket.storage}
    matrix = {"path": f"{bucket.url}/km.csv", "unit": "km"} | there
    assert hash_of(
        project,
        dealers={"path": f"{bucket.url}/sites.shp"} | there,
        network={"source": "matrix", "distances": matrix},
    ) == hash_of(
        project, network={"source": "matrix", "distances": {"path": tmp_path / "km.csv", "unit": "km"}}
    )


def test_a_file_on_the_web_is_read_and_its_faults_are_told_apart_with_no_secret(project, hook, caplog):
    pytest.importorskip("aiohttp")
    caplog.set_level(logging.DEBUG)
    source = {"path": f"http://me:{SECRET}@{hook.host}/{SECRET}/orders.csv?token={SECRET}"}
    hook.files["orders.csv"] = (project / "orders.csv").read_bytes()
    assert hash_of(project, orders=source) == hash_of(project)
    for hook.status, kind in ((503, PassingError), (403, InputError), (404, InputError)):
        with pytest.raises(kind, match=f"{hook.host}/…/orders.csv") as caught:
            read(project, orders=source)
        assert SECRET not in str(caught.value)
    assert SECRET not in caplog.text + settings_of(project, orders=source).model_dump_json()


@pytest.mark.parametrize("changes", [1, 3])
def test_a_file_that_changes_while_it_is_read_is_read_again_or_refused(project, orders, monkeypatch, changes):
    real, pending = ingest_project.read_orders, list(range(changes))

    def read_and_append(*arguments, **options):
        if pending:
            orders.append(order(f"late {pending.pop()}", "a", 1))
            write_table(project, "orders", orders)
        return real(*arguments, **options)

    monkeypatch.setattr(ingest_project, "read_orders", read_and_append)
    if changes == 1:
        assert len(read(project).orders) == len(orders) == 25
    else:
        with pytest.raises(PassingError, match=r"orders\.csv keeps changing"):
            read(project)
