"""The views, the documented questions and the data dictionary, on a few weeks around a 53-week year's end."""

from datetime import date

import duckdb
import pytest

from benchmarks.queries import documented_queries, files_read
from tasks.common.errors import InputError
from tasks.warehouse.layout import stored_tables
from tasks.warehouse.store import Warehouse
from tasks.warehouse.views import VIEWS
from tests.warehouse.dictionary import TABLES_PAGE, with_dictionary
from tests.warehouse.plans import publish


def trip(*dealer_ids, depot_id="north"):
    return depot_id, [(dealer_id, "oven", 2) for dealer_id in dealer_ids]


@pytest.fixture(scope="module")
def filled(new_warehouse):
    """The current plans cost 220, 400, 600 and, after a week without a plan, 300."""
    warehouse = new_warehouse()
    publish(warehouse, "replaced", "2020-W52", [trip("d10", depot_id="west")])
    publish(warehouse, "w52", "2020-W52", [trip("d10", "d20", "d30")], savings={"north": (200, 70)})
    publish(warehouse, "w53", "2020-W53", [trip("d10", "d20"), trip("d30")])
    publish(warehouse, "trial", "2020-W53", [trip("d10", "d20", "d30")], scenario="driven")
    left_out = [("north", "d10", "fridge", 6)]
    publish(warehouse, "w01", "2021-W01", [trip("d10", "d20", "d30", "d40"), trip("d60")], left_out=left_out)
    publish(warehouse, "w03", "2021-W03", [trip("d10", "d50")])
    return Warehouse.open(warehouse.path)


@pytest.fixture(scope="module")
def ask(filled):
    """Answers from the DuckDB file, opened as an analyst would."""
    with duckdb.connect(filled.path / "milkrun.duckdb", read_only=True) as session:
        yield lambda query: session.execute(query).fetchall()


def test_main_shows_the_current_plans_and_history_every_run(ask):
    assert ask("select distinct run_id from routes order by week") == [("w52",), ("w53",), ("w01",), ("w03",)]
    assert ask("select run_id from history.runs where not is_current order by 1") == [
        ("replaced",),
        ("trial",),
    ]
    assert ask("select distinct network_id from distances") == [("net-north",)]
    assert ask("select count(distinct network_id) from history.cells") == [(2,)]


def test_weeks_start_on_their_monday(ask):
    mondays = [date(2020, 12, 21), date(2020, 12, 28), date(2021, 1, 4), date(2021, 1, 18)]
    assert [day for (day,) in ask("select week_start from runs order by week")] == mondays


def test_trends_follow_the_calendar_over_week_53_and_a_gap(ask):
    query = "select cost, cost_change, week_count_4w, cost_mean_4w, cost_per_unit_4w from week_trends"
    assert ask(f"{query} order by week") == [
        pytest.approx((220, None, 1, 220, 220 / 6)),
        pytest.approx((400, 180, 2, 310, 620 / 12)),
        pytest.approx((600, 200, 3, 1220 / 3, 1220 / 22)),
        pytest.approx((300, None, 3, 1300 / 3, 1300 / 20)),
    ]


def test_overlap_counts_the_largest_group_that_shared_a_route_the_week_before(ask):
    query = "select run_id, route_id, together_count, together_share, previous_route_id from route_overlap"
    assert ask(f"{query} order by week, route_id") == [
        ("w52", "R001", None, None, None),
        ("w53", "R001", 2, 1, "R001"),
        ("w53", "R002", 0, 0, None),
        ("w01", "R001", 2, 0.5, "R001"),
        ("w01", "R002", 0, 0, None),
        ("w03", "R001", None, None, None),
    ]


# The first row of each answer.
ANSWERS = {
    "What would we have saved?": ("2020-W53", "north", -180, -40, 0, 0),
    "Which dealers are dearest to serve?": ("d60", 170, 340),
    "What does each product cost to deliver?": ("oven", 1520, 1520 / 26),
    "How many trucks does each depot need in its peak week?": ("north", "2020-W53", 2, 217 / 60, None),
    "What was left out, and why?": ("too_far", 1, 6, "2021-W01", "Far."),
    "Which dealers are let down week after week?": ("d10", 1, 8 / 14),
    "Which routes leave less than half full?": ("2021-W01", "R002", "truck", 0.2, 340),
    "How do the depots compare?": ("north", 1520 / 26, 26 / 60, 0.5),
    "Where do the drivers' hours go?": ("truck", 920 / 60, 65 / 60, 0.1),
    "What has the solver saved against the savings method, year by year?": ("2020", 1, -20, -0.1),
    "Is the cost going up?": ("2021-W03", 300, None, 1300 / 3, 65),
    "Do the routes stay the same from week to week?": ("2020-W53", 1),
    "Which weeks were planned more than once, and at what cost?": ("2020-W52", "replaced", None, False, 140),
}


@pytest.mark.parametrize(("question", "query"), documented_queries().items(), ids=lambda text: text[:30])
def test_each_documented_question_has_the_answer_worked_out_on_paper(ask, filled, question, query):
    assert ask(query)[0] == pytest.approx(ANSWERS[question])
    assert files_read(filled.path, query), "the benchmark should know which files it reads"


def test_every_view_and_column_has_a_comment(ask):
    assert (
        ask("select view_name from duckdb_views() where not internal and comment not like 'One row is %'")
        == []
    )
    assert (
        ask("select table_name, column_name from duckdb_columns() where not internal and comment is null")
        == []
    )


def test_every_stored_column_is_in_its_view(ask):
    for name, _, schema in stored_tables():
        told_by_the_table = {"is_return"} if name in ("orders", "returns") else set()
        shown = {column for column, *_ in ask(f"describe history.{name}")}
        assert set(schema.names) - told_by_the_table <= shown


def test_no_column_name_needs_quoting(ask):
    reserved = (
        "select keyword_name from duckdb_keywords() where keyword_category in ('reserved', 'type_function')"
    )
    assert (
        ask(f"select column_name from duckdb_columns() where not internal and column_name in ({reserved})")
        == []
    )


def test_the_data_dictionary_says_what_the_comments_say(ask):
    """To bring it up to date: python -m tests.warehouse.dictionary"""
    page = TABLES_PAGE.read_text(encoding="utf-8")
    assert page == with_dictionary(page, ask)


def test_the_file_has_the_oldest_storage_format(ask):
    (version,) = ask("select tags['storage_version'] from duckdb_databases() where database_name = 'milkrun'")
    assert version[0].startswith("v1.0.0")


def test_an_empty_warehouse_has_every_view(empty):
    with empty.connect() as session:
        assert [session.execute(f"from {view}").fetchall() for view in VIEWS] == [[]] * len(VIEWS)


def test_geopandas_opens_the_geometry_from_the_files_and_from_the_views(filled, ask):
    geopandas = pytest.importorskip("geopandas")
    lines = geopandas.read_parquet(filled.path / "runs/w52/route_lines.parquet")
    cells = geopandas.read_parquet(filled.path / "networks/net-north/cells.parquet")
    assert (lines.geom_type[0], cells.geom_type[0]) == ("LineString", "Polygon")
    assert lines.crs.to_string() == cells.crs.to_string() == "OGC:CRS84"
    assert ask("select geometry from route_lines where run_id = 'w52'") == [(lines.geometry[0].wkb,)]


def test_a_query_takes_parameters_and_returns_arrow(filled):
    result = filled.query("select cost, ? as said from kpi_week where week = ?", ["O'Brien", "2021-W03"])
    assert result.to_pylist() == [{"cost": 300, "said": "O'Brien"}]


@pytest.mark.parametrize(("query", "words"), [("from rutes", "routes"), ("from 'absent.csv'", "absent.csv")])
def test_a_mistake_in_a_query_is_an_input_error(filled, query, words):
    with pytest.raises(InputError, match=words):
        filled.query(query)
