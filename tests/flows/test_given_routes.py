"""Given routes through the command line, Python and the flows."""

import pytest

import milkrun
from milkrun import deployments
from tests.commands.cli import milkrun_cli
from tests.projects import write_table

pytestmark = [pytest.mark.xdist_group("prefect"), pytest.mark.usefixtures("server")]


@pytest.fixture
def driven(project, orders):
    """Each depot had one trip in each of the first two weeks, and North's was overloaded."""
    trips = [
        {"Fuhre": f"{row['date']} {row['depot_id']}", "order_id": row["order_id"]} for row in orders[:12]
    ]
    write_table(project, "driven", trips)
    with (project / "milkrun.toml").open("a") as file:
        file.write('[routes]\ncolumns = { route_id = "Fuhre" }\n')
    return project / "driven.csv"


def test_a_backfill_costs_the_weeks_that_have_routes_and_only_as_a_scenario(project, driven):
    refused = milkrun_cli("backfill", "--routes", driven, "--project", project)
    assert (refused.status, "--scenario" in refused.err) == (2, True)

    result = milkrun.backfill(project, routes=driven, scenario="driven")
    assert result.violations == {"2026-W52": 1, "2026-W53": 1}
    again = deployments.backfill(str(project), scenario="driven", routes=str(driven))
    assert (again.planned, again.unchanged) == ({}, ["2026-W52", "2026-W53"])


def test_routes_that_break_a_rule_become_current_only_by_promotion(project, driven):
    planned = milkrun.plan(project, "2026-W53")
    done = milkrun_cli("plan", "--routes", driven, "--project", project)

    assert (done.status, "It carries a load of 22, and the limit is 10." in done.out) == (0, True)
    assert "milkrun promote 2026-W53-" in done.out + done.err
    with milkrun.connect(project) as warehouse:
        assert warehouse.sql("select run_id from runs").fetchall() == [(planned.run_id,)]


@pytest.mark.parametrize(
    ("flags", "advice"), [(["--fill"], "--routes"), (["--routes", "none.csv"], "none.csv")]
)
def test_flags_that_cannot_work_are_refused(project, flags, advice):
    done = milkrun_cli("plan", *flags, "--project", project)
    assert (done.status, advice in done.err) == (2, True)
