"""The mirror, on a real PostgreSQL server."""

import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from tasks.common.errors import MirrorError
from tasks.mirror import update, update_mirror
from tasks.settings.operations import MirrorSettings
from tasks.warehouse.dictionary import read_view
from tasks.warehouse.store import Warehouse
from tasks.warehouse.views import VIEWS
from tests.commands.cli import milkrun_cli
from tests.processes import run, wait_for
from tests.projects import plan_directly

pytestmark = pytest.mark.xdist_group("prefect")

RUNS = "select run_id from milkrun.runs order by week"


@pytest.fixture
def first(project):
    return plan_directly(project, "2026-W52")


def mirror(planned, database, **options):
    return update_mirror(planned.warehouse, MirrorSettings(url=database.url), **options)


def assert_equal(warehouse, database):
    with warehouse.session() as session, database.server.connect(database.name) as connection:
        for view in set(VIEWS) - {"distances"}:
            here, there = session.execute(f"from {view}"), connection.execute(f"table milkrun.{view}")
            assert [column[0] for column in here.description] == [column.name for column in there.description]
            assert rounded(here.fetchall()) == rounded(there.fetchall()), view


def rounded(rows):
    return sorted(repr([round(cell, 6) if isinstance(cell, float) else cell for cell in row]) for row in rows)


def test_it_follows_plans_and_promotions_and_leaves_an_unchanged_week_alone(project, first, database):
    later = plan_directly(project, "2027-W03")
    assert mirror(first, database) == ["2026-W52", "2027-W03"]
    written = " union all ".join(
        f"select xmin::text from milkrun.{view} where week = '2027-W03'"
        for view in ("runs", "stops", "week_trends")
    )
    before = database.execute(written)
    trial = plan_directly(project, "2026-W52", scenario="roundabout", set={"network.detour": 2}).result
    assert mirror(first, database) == []
    done = milkrun_cli("promote", trial.run_id, "--project", project, "--set", f"mirror.url={database.url}")
    assert done.status == 0, done.err
    assert database.execute(RUNS) == [(trial.run_id,), (later.result.run_id,)]
    assert database.execute(written) == before
    assert_equal(first.warehouse, database)


def test_columns_have_types_and_comments_and_one_that_is_new_is_added_and_filled(first, database):
    mirror(first, database)
    database.execute("alter table milkrun.routes drop column cost; drop table milkrun.stops")
    database.execute("create view dashboard as select week from milkrun.routes")
    mirror(first, database)
    described = """select data_type, col_description(('milkrun.' || table_name)::regclass, ordinal_position)
        from information_schema.columns where table_name = %s and column_name = %s"""
    for view, column, kind in [
        ("routes", "cost", "double precision"),
        ("stops", "sequence", "bigint"),
        ("runs", "week_start", "date"),
        ("runs", "is_held", "boolean"),
        ("runs", "created_at", "timestamp without time zone"),
        ("cells", "geometry", "bytea"),
    ]:
        assert database.execute(described, [view, column]) == [(kind, read_view(view).columns[column])]
    ((cost,),) = database.execute("select sum(cost) from milkrun.routes")
    assert cost == pytest.approx(first.result.cost)


def test_a_reader_sees_the_old_week_until_the_new_is_whole_and_a_crash_loses_nothing(
    project, first, database, monkeypatch
):
    mirror(first, database)
    second, real, seen = plan_directly(project, "2026-W52"), update.insert, set()

    def insert_and_look(connection, table, rows):
        real(connection, table, rows)
        seen.update(
            database.execute("select run_id from milkrun.runs union select run_id from milkrun.stops")
        )
        if table.name == "kpi_week":
            database.server.crash()

    with monkeypatch.context() as patch, pytest.raises(MirrorError, match="cannot be reached"):
        patch.setattr(update, "insert", insert_and_look)
        mirror(first, database)
    database.server.start()
    assert seen == set(database.execute(RUNS)) == {(first.result.run_id,)}
    assert mirror(second, database) == ["2026-W52"]
    assert_equal(first.warehouse, database)


def test_an_update_that_had_to_wait_writes_the_plan_that_is_current_by_then(project, first, database):
    with ThreadPoolExecutor(1) as pool:
        with update.Database(database.url, "url").connect() as other:
            update._wait_for_turn(other, "milkrun")
            late = pool.submit(mirror, first, database)
            wait_for(lambda: database.execute("select 1 from pg_locks where not granted"))
            newer = plan_directly(project, "2026-W52")
        late.result()
    assert database.execute(RUNS) == [(newer.result.run_id,)]


def test_it_overwrites_neither_a_users_table_nor_plans_that_the_warehouse_lacks(
    project, first, database, tmp_path
):
    database.execute("create table orders as select 1 as run_id")
    with pytest.raises(MirrorError, match=r"public\.orders that milkrun did not make"):
        update_mirror(first.warehouse, MirrorSettings(url=database.url, schema="public"), force=True)
    backup = first._replace(warehouse=Warehouse(shutil.copytree(first.warehouse.path, tmp_path / "backup")))
    mirror(plan_directly(project, "2026-W52"), database)
    with pytest.raises(MirrorError, match="which this warehouse lacks"):
        mirror(backup, database)
    mirror(backup, database, force=True)
    assert database.execute(RUNS) == [(first.result.run_id,)]


def test_sqlite_will_do(project, first, tmp_path):
    for _ in range(2):
        done = milkrun_cli("mirror", "--project", project, "--set", f"mirror.url=sqlite:///{tmp_path}/bi.db")
    assert (done.status, done.out) == (0, "The mirror is up to date. Written: no week.\n")
    with closing(sqlite3.connect(tmp_path / "bi.db")) as bi:
        assert bi.execute("select week, sum(quantity) from deliveries").fetchall() == [("2026-W52", 27)]


KILLED_IN_MID_UPDATE = """
import os, milkrun, tasks.mirror.update as update
real = update.insert
update.insert = lambda *given: os.kill(os.getpid(), 9) if given[1].name == "stops" else real(*given)
milkrun.plan(week="2026-W52")
"""


def test_after_kill_9_in_mid_update_the_mirror_is_as_it_was_and_the_next_plan_catches_up(
    project, first, database, tmp_path
):
    with (project / "milkrun.toml").open("a") as file:
        file.write(f'[mirror]\nurl = "{database.url}"')
    alone = {"cwd": project, "PREFECT_HOME": tmp_path, "PREFECT_API_URL": ""}
    assert run("python", "-c", KILLED_IN_MID_UPDATE, **alone).returncode == -9
    assert database.execute("select to_regclass('milkrun.runs')") == [(None,)]
    assert "unchanged" in run("milkrun", "plan", "--week", "2026-W52", **alone).stdout
    assert database.execute(RUNS) == [(first.result.run_id,)]
