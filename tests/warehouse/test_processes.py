"""Real processes that are killed, run out of disk, and work on one warehouse at once."""

import os
import signal
from itertools import count

from tasks.warehouse import damage, staging
from tasks.warehouse.store import Warehouse
from tests.warehouse import children
from tests.warehouse.plans import publish

PATIENCE = 120


def start(processes, target, *arguments):
    process = processes.Process(target=target, args=arguments)
    process.start()
    return process


def exit_code(process):
    process.join(PATIENCE)
    return process.exitcode


def answer(pipe):
    assert pipe.poll(PATIENCE)
    return pipe.recv()


def leftovers(warehouse):
    return list((warehouse.path / staging.STAGING).iterdir())


def test_a_publish_killed_at_any_point_shows_whole_or_not_at_all(warehouse, processes):
    publish(warehouse, "earlier", "2026-W08")
    shown = (
        "select (select count(*) from history.runs), (select count(distinct network_id) from history.cells)"
    )
    published = []
    with warehouse.connect() as session:
        for step in count(0, 3):
            code = exit_code(start(processes, children.publish_and_die, warehouse.path, step))
            published.append((warehouse.path / f"runs/step{step}").exists())
            assert session.execute(shown).fetchall() == [(1 + sum(published), 2 + sum(published))]
            if code != -signal.SIGKILL:
                break
    assert code == 0
    assert published.count(False) > 10 and published.count(True) > 1, "kills on both sides of the rename"
    damage.blame(warehouse.path, "")
    assert leftovers(warehouse)
    staging.sweep(warehouse.path)
    assert leftovers(warehouse) == []


def test_a_warehouse_whose_making_was_killed_again_and_again_is_finished(tmp_path, processes):
    for step in (3, 4, 5, 40):
        assert exit_code(start(processes, children.create_and_die, tmp_path, step)) == -signal.SIGKILL
    warehouse = Warehouse.open(tmp_path, create=True)
    publish(warehouse, "first")
    assert warehouse.current_run().run_id == "first"
    assert leftovers(warehouse) == []


def test_clearing_up_spares_a_live_writer_however_slow(warehouse, processes):
    ours, theirs = processes.Pipe()
    writer = start(processes, children.publish_with_a_pause, warehouse.path, theirs)
    assert answer(ours) == "paused"
    (live,) = leftovers(warehouse)
    os.utime(live, (0, 0))
    (live.parent / "dead").mkdir()
    staging.sweep(warehouse.path)
    assert leftovers(warehouse) == [live]
    ours.send("go on")
    assert exit_code(writer) == 0
    assert warehouse.current_run().run_id == "slow"


def test_without_locks_only_old_leftovers_are_cleared(warehouse, monkeypatch):
    def no_locks(*_):
        raise OSError("No locks available")

    monkeypatch.setattr("fcntl.flock", no_locks)
    with staging.stage(warehouse.path) as live:
        (live.parent / "dead").mkdir()
        os.utime(live.parent / "dead", (0, 0))
        staging.sweep(warehouse.path)
        assert leftovers(warehouse) == [live]


def test_two_first_plans_of_one_week_both_land_and_open_files_see_the_next(tmp_path, processes):
    barrier = processes.Barrier(2)
    writers = [start(processes, children.create_and_publish, tmp_path, run_id, barrier) for run_id in "ab"]
    assert [exit_code(writer) for writer in writers] == [0, 0]
    for runs, read_only in [(2, True), (3, False)]:
        ours, theirs = processes.Pipe()
        dashboard = start(processes, children.hold_the_file, tmp_path, read_only, theirs)
        ours.send("select count(*), count(*) filter (is_current) from history.runs")
        assert answer(ours) == [(runs, 1)]
        publish(Warehouse.open(tmp_path, create=True), f"next{runs}")
        ours.send("select count(*) from history.routes")
        assert answer(ours) == [(3 * runs + 3,)]
        dashboard.kill()
        dashboard.join()


def test_a_moved_warehouse_that_cannot_be_written_is_read_and_unharmed(warehouse, processes):
    publish(warehouse, "earlier")
    ours, theirs = processes.Pipe()
    start(processes, children.work_on_a_full_disk, warehouse.path, theirs)
    assert answer(ours) == [{"run_id": "earlier"}]
    for message in (answer(ours), answer(ours)):
        assert message.startswith(f"Cannot write to the warehouse {warehouse.path}")
    assert leftovers(warehouse) == []
    assert warehouse.current_run().run_id == "earlier"
    publish(warehouse, "big")
    assert warehouse.current_run().run_id == "big"


def test_ctrl_c_in_a_query_is_a_keyboard_interrupt(empty, processes):
    assert exit_code(start(processes, children.interrupt_a_query, empty.path)) == 0
