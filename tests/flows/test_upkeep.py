"""Pruning a warehouse, copying one, and runs that wait for a promotion."""

import itertools
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import duckdb
import pytest

from tasks.common.progress import Listener, reporting_to
from tasks.routing.depot import plan_depot
from tasks.run.draft import draft_week
from tasks.run.outcome import conclude, unchanged_run_id
from tasks.run.project import open_project
from tasks.run.publish import publish_run
from tasks.settings import load_settings
from tasks.warehouse.prune import prune
from tasks.warehouse.rows import Violation
from tasks.warehouse.store import Warehouse
from tests.commands.cli import milkrun_cli
from tests.flows.queries import STOPS, current_runs, query
from tests.projects import plan_directly

RUNS = "select run_id from history.runs"


def run_id(project, week="2026-W52", detour=1.3, **options):
    return plan_directly(project, week, set={"network.detour": detour}, **options).result.run_id


def solved(project):
    draft = draft_week(open_project(load_settings(project)), "2026-W52")
    return draft, [(job, plan_depot(job)) for job in map(draft.job, draft.demand.by_depot)]


def test_prune_keeps_current_plans_each_scenarios_latest_and_later_weeks(project):
    promoted, old_trial = run_id(project, detour=1.1), run_id(project, detour=1.2, scenario="trial")
    trial, overruled = run_id(project, detour=1.1, scenario="trial"), run_id(project)
    later = {run_id(project, "2026-W53", 1.1), run_id(project, "2026-W53", 1.1)}
    for each in (overruled, promoted):
        Warehouse(project / "warehouse").promote(each)
    before, flags = query(project, STOPS), ("--before", "2026-W53", "--project", project)
    dry, done = milkrun_cli("prune", *flags, "--dry-run"), milkrun_cli("prune", *flags)
    assert dry.out.replace("Would delete", "Deleted") == done.out
    assert done.out.startswith(
        f"{old_trial}\n{overruled}\nDeleted 2 runs from before 2026-W53, and 4 networks"
    )
    assert {each for (each,) in query(project, RUNS)} == {promoted, trial, *later}
    assert query(project, "select run_id from history.promotions") == [(promoted,)]
    assert query(project, STOPS) == before
    assert unchanged_run_id(solved(project)[0]) == promoted, "a backfill would undo the promotion"


def test_a_prune_that_dies_at_any_rename_harms_nothing_and_the_next_completes_it(
    project, tmp_path, monkeypatch
):
    run_id(project, detour=2)
    current, real = run_id(project), Path.rename
    for last in itertools.count():
        copy, renames = (
            Warehouse(shutil.copytree(project / "warehouse", tmp_path / str(last))),
            itertools.count(),
        )
        with monkeypatch.context() as patch:
            patch.setattr(Path, "rename", lambda *paths: 1 / 0 if next(renames) == last else real(*paths))  # noqa: B023
            try:
                prune(copy, "2027-W01")
                break
            except ZeroDivisionError:
                assert len(copy.query("from history.distances")) in (26, 52)
        prune(copy, "2027-W01")
        assert (copy.current_run().run_id, len(list(copy.path.glob("networks/*/contents.json")))) == (
            current,
            2,
        )
    assert last == 3


def test_prune_beside_a_plan_takes_neither_its_network_nor_the_run_that_it_keeps(project, monkeypatch):
    kept, _ = run_id(project), run_id(project, detour=2)
    draft, planned = solved(project)
    warehouse, real = draft.project.warehouse, Warehouse.publish
    with warehouse.pinning(kept):
        assert prune(warehouse, "2027-W01").run_ids == []
    with ThreadPoolExecutor(1) as pool:

        def publish_beside_a_prune(*arguments):
            with pytest.raises(TimeoutError):
                pool.submit(prune, warehouse, "2027-W01").result(timeout=0.5)
            real(*arguments)

        monkeypatch.setattr(Warehouse, "publish", publish_beside_a_prune)
        published = publish_run(draft, planned)
    assert (query(project, RUNS), query(project, "select count(*) from distances")) == (
        [(published,)],
        [(26,)],
    )


def test_a_run_with_violations_becomes_current_only_by_promotion(project):
    before = run_id(project)
    draft, planned = solved(project)
    route = planned[0][1].routes[0]
    planned[0][1].violations.append(
        Violation(route.depot_id, route.route_id, None, "capacity", 1, "Too full.")
    )
    given = publish_run(draft, planned)
    outcome = conclude(draft, given)
    assert (current_runs(project), outcome.result.is_held) == ({"2026-W52": before}, False)
    assert f"milkrun promote {given}" in outcome.notice
    draft.project.warehouse.promote(given)
    assert (current_runs(project), conclude(draft, given).notice) == ({"2026-W52": given}, None)


def test_the_duckdb_file_of_a_copy_shows_the_copy_or_refuses(project, tmp_path):
    first = run_id(project)
    file = shutil.copytree(project / "warehouse", tmp_path / "back[up]*") / "milkrun.duckdb"
    second = run_id(project)
    with duckdb.connect(file, read_only=True) as backup:
        assert backup.sql("select distinct run_id from stops").fetchall() == [(first,)]
    with duckdb.connect() as session:
        session.execute(f"attach '{project}/warehouse/milkrun.duckdb' as original (read_only); use original")
        assert session.sql("select run_id from runs").fetchall() == [(second,)]
        session.execute(f"attach '{file}' as backup (read_only); use backup")
        with pytest.raises(duckdb.Error, match="would read the warehouse at"):
            session.sql("from stops").fetchall()


class Notes(Listener, list):
    say = list.append


def test_an_analysts_own_tables_outlast_a_rebuild_or_are_set_aside_with_a_word(project, tmp_path):
    run_id(project)
    with duckdb.connect(project / "warehouse" / "milkrun.duckdb") as analyst:
        analyst.execute("create table budget as select 7 as x; create view history.mine as from budget, runs")
    moved = (project / "warehouse").rename(tmp_path / "moved")
    with duckdb.connect(Warehouse.open(moved).path / "milkrun.duckdb") as analyst:
        assert analyst.sql("select x, week from history.mine").fetchall() == [(7, "2026-W52")]
        analyst.execute("drop view bans; create table bans as select 8 as x")
    with reporting_to(notes := Notes()):
        Warehouse.open(moved.rename(tmp_path / "again"))
    (kept,) = (tmp_path / "again").glob("milkrun-before-*.duckdb")
    with duckdb.connect(kept) as analyst:
        assert (analyst.sql("from bans, budget").fetchall(), str(kept) in notes[0]) == ([(8, 7)], True)
