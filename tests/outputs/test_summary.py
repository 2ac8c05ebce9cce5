"""What `plan` prints of trucks, returns, shipments and given routes."""

from types import SimpleNamespace

import pytest

from milkrun._cli.plans import print_plan
from tasks.run.summary import summarise
from tasks.warehouse.rows import InputProblem
from tasks.warehouse.store import Warehouse
from tests.warehouse.plans import plan_rows, publish, publish_rows
from tests.warehouse.test_compare import ovens
from tests.warehouse.timed_plans import timed_rows

PLANNED = [ovens("north", d10=2, d20=2), ovens("north", d30=1, d40=1), ovens("north", d5=1)]


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    return Warehouse.open(tmp_path_factory.mktemp("summary"), create=True)


@pytest.fixture
def printed(warehouse, capsys):
    def publish_and_print(run_id, week, rows, problems=()):
        project = SimpleNamespace(
            warehouse=warehouse, source=SimpleNamespace(notes=()), book=SimpleNamespace(weeks=[week])
        )
        demand = SimpleNamespace(problems=problems)
        draft = SimpleNamespace(project=project, demand=demand, week=week, scenario=None, kept_run_id=None)
        print_plan(summarise(draft, publish_rows(warehouse, run_id, week, rows), unchanged=False))
        return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]

    return publish_and_print


def given(routes):
    """Each order is named after its dealer, so that it keeps its id from run to run."""
    rows = plan_rows(routes)
    rows["runs"][0]["is_given"] = True
    for row in rows["orders"] + rows["deliveries"]:
        row["order_id"] = f"for-{row['dealer_id']}"
    return rows


def test_trucks_returns_shipments_and_each_broken_rule_are_printed(printed):
    lines = printed("timed", "2026-W01", timed_rows(is_given=True))

    assert lines[2] == "depot trucks routes stops km cost planned unplanned collected uncollected full saved"
    assert lines[6] == "total 2 4 6 180.0 685.00 19 0 2 1 80%"
    assert "The week needs 2 trucks, with 1 night away." in lines
    assert "The carrier takes 1 shipment, for 25.00." in lines
    assert lines[-2:] == ["R001 d10 ban Banned.", "R003 max_nights A night."]


def test_given_routes_are_set_against_the_plan_that_was_current_before_them(printed, warehouse):
    publish(warehouse, "replaced", "2026-W02")
    publish_rows(warehouse, "current", "2026-W02", given(PLANNED))
    publish_rows(warehouse, "never-current", "2026-W02", timed_rows(is_given=True))

    assert printed("untouched", "2026-W02", given(PLANNED))[-2:] == [
        "Against the plan before, run current, nothing changed.",
        "No rule is broken.",
    ]
    lines = printed("edited", "2026-W02", given([ovens("north", d20=2, d10=2), ovens("north", d5=1, d30=1)]))
    assert [line for line in lines[lines.index("", 7) :] if line and not line.startswith("--")] == [
        "Against the plan before, run untouched, 3 routes and 2 orders changed.",
        "The goods are not the same: 1 less is delivered.",
        "The cost changes by -160.00 (-28.6%), and the km by -30.0.",
        "route change km cost",
        "R001 sequence +0.0 +0.00",
        "R002 stops -20.0 -40.00",
        "R003 dropped -10.0 -120.00",
        "order dealer change was on is on",
        "for-d40 d40 dropped R002 (1)",
        "for-d5 d5 moved R003 (1) R002 (1)",
        "No rule is broken.",
    ]


def test_a_column_that_is_not_read_is_named_before_other_problems(printed):
    problems = [InputProblem("orders.csv", row, "quantity", "some", "No number.") for row in (2, 3)]
    problems.append(InputProblem("orders.csv", None, "closes", None, "This column is not read."))

    assert printed("doubtful", "2026-W03", plan_rows(), problems)[-4:-1] == [
        "The inputs have 3 problems.",
        "orders.csv, closes: This column is not read.",
        "orders.csv, row 2, quantity: No number.",
    ]
