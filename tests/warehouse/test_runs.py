"""Publishing, finding and promoting runs."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest

from tasks.common.errors import AuditError, InputError, WarehouseError
from tasks.warehouse.tables import RUN_TABLES
from tests.warehouse.plans import as_tables, network, plan_rows, publish, publish_rows


def test_tables_and_networks_read_back_as_they_were_published(warehouse):
    rows = plan_rows()
    publish_rows(warehouse, "a", "2026-W09", rows)
    assert {name: warehouse.read_table("a", name) for name in RUN_TABLES} == as_tables(rows, RUN_TABLES)
    assert warehouse.read_network("net-north") == network("north")
    assert warehouse.read_network("net-east") is None


def test_the_current_plan_is_the_later_of_the_latest_run_and_the_latest_promotion(warehouse):
    publish(warehouse, "old")
    publish(warehouse, "new")
    publish(warehouse, "trial", scenario="O'Brien/../big")
    assert warehouse.current_run().run_id == "new"
    for run_id in ("trial", "old", "trial"):
        warehouse.promote(run_id)
        assert warehouse.current_run("2026-W09").run_id == run_id
    assert len(list(warehouse.path.glob("promotions/2026-W09-*.parquet"))) == 3
    assert warehouse.latest_runs(None)["2026-W09"].run_id == "new"
    assert warehouse.latest_runs("O'Brien/../big")["2026-W09"].run_id == "trial"
    publish(warehouse, "newest", created_at=datetime.now(UTC))
    assert warehouse.current_run().run_id == "newest"


def test_a_promotion_takes_effect_though_another_machines_clock_is_ahead(warehouse):
    publish(warehouse, "old")
    publish(warehouse, "future", created_at=datetime(2999, 1, 1, tzinfo=UTC))
    warehouse.promote("old")
    assert warehouse.current_run().run_id == "old"


def test_runs_are_found_by_id_or_unique_prefix(warehouse):
    publish(warehouse, "ab")
    publish(warehouse, "abcd", "2026-W10", scenario="trial")
    assert (warehouse.find_run("ab").week, warehouse.find_run("abc").week) == ("2026-W09", "2026-W10")
    for text, message in [("a", "2 runs have"), ("%", "No run has"), ("", "No run has")]:
        with pytest.raises(InputError, match=message):
            warehouse.find_run(text)
    with pytest.raises(InputError, match=r"2026-W10 has no current plan.*2026-W09"):
        warehouse.current_run("2026-W10")


def test_an_empty_warehouse_has_no_current_plan(empty):
    assert empty.latest_runs(None) == {}
    with pytest.raises(InputError, match="No week has a current plan"):
        empty.current_run()


def test_a_published_run_is_never_replaced(warehouse):
    publish(warehouse, "a")
    with pytest.raises(WarehouseError, match="already published"):
        publish(warehouse, "a", routes=[])
    assert len(warehouse.read_table("a", "routes")) == 3


def test_a_run_whose_network_is_nowhere_is_refused(warehouse):
    with pytest.raises(AuditError, match="net-north"):
        warehouse.publish("a", "2026-W09", as_tables(plan_rows(), RUN_TABLES), {})
    assert warehouse.current_runs() == {}


def test_threads_publish_side_by_side_without_mixing_their_tables(warehouse):
    def publish_week(number):
        return publish(warehouse, f"r{number}", f"2026-W0{number}", [("north", [("d10", "oven", number)])])

    with ThreadPoolExecutor(4) as pool:
        run_ids = list(pool.map(publish_week, range(1, 5)))
    assert [warehouse.read_table(run_id, "kpi_week")["load"][0].as_py() for run_id in run_ids] == [1, 2, 3, 4]
