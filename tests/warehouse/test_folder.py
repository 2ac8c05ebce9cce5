"""The warehouse as a folder: odd paths, moves, other releases, other people's files, and damage."""

import errno
import os
import pickle
import re
import shutil
import stat
from contextlib import suppress

import duckdb
import pyarrow as pa
import pytest

from tasks.common.errors import InputError, WarehouseError
from tasks.warehouse.folders import Folder, write_folder
from tasks.warehouse.schemas import RUN_FOLDER_TABLES
from tasks.warehouse.store import Warehouse
from tests.warehouse.plans import publish


@pytest.fixture(scope="module")
def original(new_warehouse):
    warehouse = new_warehouse()
    publish(warehouse, "early", "2026-W08")
    publish(warehouse, "late", "2026-W09")
    warehouse.promote("late")
    return warehouse


@pytest.fixture
def copy(original, tmp_path):
    return Warehouse(shutil.copytree(original.path, tmp_path / "copy"))


def from_the_file(warehouse, query):
    with duckdb.connect(warehouse.path / "milkrun.duckdb", read_only=True) as session:
        return session.execute(query).fetchall()


def test_a_warehouse_moved_to_an_odd_path_works_from_any_directory(copy, tmp_path, monkeypatch):
    odd = 'it\'s [a]* "{İğdır,b}"?;/week=1999-W01'
    shutil.copytree(copy.path, tmp_path / odd.replace("[a]*", "a decoy"))
    shutil.move(copy.path, tmp_path / odd)
    monkeypatch.chdir(tmp_path)
    moved = Warehouse.open(odd)
    monkeypatch.chdir(tmp_path.parent)
    publish(moved, "later", "2026-W10")
    weeks = from_the_file(moved, "select week from history.kpi_week order by week")
    assert weeks == [("2026-W08",), ("2026-W09",), ("2026-W10",)]


def test_derived_files_are_mended_when_broken_and_otherwise_left_alone(copy):
    database = Warehouse.open(copy.path).path / "milkrun.duckdb"
    built = database.stat().st_ino
    assert Warehouse.open(copy.path, create=True) and database.stat().st_ino == built
    database.write_bytes(b"cut short")
    (copy.path / "runs/0-blank/stops.parquet").write_bytes(b"")
    assert from_the_file(Warehouse.open(copy.path), "select count(*) from stops") == [(10,)]


def test_a_folder_of_other_things_is_left_as_it_is(tmp_path):
    (tmp_path / "runs").mkdir()
    (tmp_path / "marathon.txt").touch()
    with pytest.raises(InputError, match=r"holds other things, such as marathon\.txt"):
        Warehouse.open(tmp_path, create=True)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["marathon.txt", "runs"]


@pytest.mark.parametrize("name", ["back\\slash", "latin\udce9"])
def test_a_path_that_duckdb_cannot_read_is_refused_before_anything_is_made(tmp_path, name):
    with pytest.raises(InputError, match="another folder"):
        Warehouse.open(tmp_path / name, create=True)
    assert list(tmp_path.iterdir()) == []


def test_reading_makes_no_warehouse(tmp_path):
    with pytest.raises(InputError, match="no warehouse"):
        Warehouse.open(tmp_path / "absent")
    assert list(tmp_path.iterdir()) == []


def test_runs_of_other_releases_may_have_more_or_fewer_columns(copy):
    folder = copy.path / "runs/late"
    tables = {name: Folder.open(folder).read(name) for name in RUN_FOLDER_TABLES}
    tables["routes"] = tables["routes"].drop_columns("load").add_column(0, "co2_kg", pa.array([1, 2, 3]))
    shutil.rmtree(folder)
    write_folder(folder, tables | {"tolls": pa.table({"toll": [1]})})
    totals = copy.query("select sum(cost) as cost, sum(load) as load from routes group by week order by week")
    assert totals.to_pydict() == {"cost": [660, 660], "load": [24, None]}
    assert copy.read_table("late", "routes").schema == RUN_FOLDER_TABLES["routes"]


def test_a_table_that_an_older_release_did_not_store_is_empty(copy):
    folder = copy.path / "runs/late"
    tables = {name: Folder.open(folder).read(name) for name in RUN_FOLDER_TABLES if name != "kpi_product"}
    shutil.rmtree(folder)
    write_folder(folder, tables)
    assert copy.read_table("late", "kpi_product") == RUN_FOLDER_TABLES["kpi_product"].empty_table()
    assert copy.query("select distinct run_id from kpi_product").to_pydict() == {"run_id": ["early"]}


def test_hidden_files_and_folders_are_passed_over(copy):
    (copy.path / "promotions/._2026-W09.parquet").write_bytes(b"Mac OS X")
    shutil.copytree(copy.path / "runs/late", copy.path / "runs/.late.partial")
    assert copy.query("select count(*) as routes from routes").to_pylist() == [{"routes": 6}]


@pytest.mark.parametrize(("code", "is_published"), [(errno.EINVAL, True), (errno.EIO, False)])
def test_a_share_that_cannot_sync_a_folder_takes_runs_but_a_failing_disk_does_not(
    copy, monkeypatch, code, is_published
):
    def fsync(descriptor):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode):
            raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", fsync)
    with suppress(WarehouseError):
        publish(copy, "later", "2026-W10")
    assert ("2026-W10" in copy.current_runs()) == is_published


def cut_short(path):
    path.write_bytes(path.read_bytes()[:50])


def scramble(path):
    """Keeps the size and both ends, so that only reading it shows the damage."""
    content = path.read_bytes()
    path.write_bytes(content[:4] + b"\xff" * 200 + content[204:])


@pytest.mark.parametrize(
    ("file", "harm", "view"),
    [
        ("runs/early/stops.parquet", scramble, "stops"),
        ("runs/early/contents.json", cut_short, "kpi_week"),
        ("networks/net-south", shutil.rmtree, "distances"),
    ],
)
def test_a_query_names_the_damaged_file(copy, file, harm, view):
    harm(copy.path / file)
    with pytest.raises(WarehouseError, match=re.escape(str(copy.path / file))):
        copy.query(f"from {view}")


def test_a_copy_of_a_runs_folder_is_named_and_not_counted_twice(copy):
    shutil.copytree(copy.path / "runs/late", copy.path / "runs/late - Copy")
    with pytest.raises(WarehouseError, match="late - Copy is the same run as late"):
        copy.query("select sum(cost) from routes")


def test_a_missing_file_fails_only_what_needs_it(copy):
    (copy.path / "runs/early/stops.parquet").unlink()
    with copy.connect() as session:
        assert session.execute("select count(*) from routes").fetchall() == [(6,)]
        with pytest.raises(duckdb.Error, match=r"early/stops\.parquet is missing"):
            session.execute("from stops")
    with pytest.raises(WarehouseError, match=r"early/stops\.parquet is missing") as caught:
        copy.read_table("early", "stops")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    assert len(copy.latest_runs(None)) == 2


@pytest.mark.parametrize(
    ("pattern", "harm"),
    [
        ("runs/late/runs.parquet", cut_short),
        ("runs/late/runs.parquet", lambda path: path.unlink()),
        ("promotions/2026*", cut_short),
    ],
)
def test_looking_up_a_run_names_the_damaged_file(copy, pattern, harm):
    (file,) = copy.path.glob(pattern)
    harm(file)
    with pytest.raises(WarehouseError, match=re.escape(str(file))):
        copy.current_run()


def test_a_view_lists_the_runs_before_its_own_files(copy):
    """Else a week that is being replaced can look empty. The first fault met shows the order."""
    for name in ("runs", "routes", "cells"):
        next(file for file in copy.path.rglob(f"{name}.parquet") if "blank" not in str(file)).unlink()
    with copy.connect() as session:
        for view in ("routes", "cells"):
            with pytest.raises(duckdb.Error, match=r"runs\.parquet is missing"):
                session.execute(f"from {view}")


def test_a_stored_network_with_one_wrong_bit_is_not_planned_on(copy):
    file = copy.path / "networks/net-north/distances.parquet"
    content = bytearray(file.read_bytes())
    content[40] ^= 1
    file.write_bytes(content)
    with pytest.raises(WarehouseError, match=r"distances\.parquet is damaged"):
        copy.read_network("net-north")
