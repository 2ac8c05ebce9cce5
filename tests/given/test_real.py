"""Other people's projects: their plans come back as they were, and a week that was driven is costed."""

import pandas as pd
import pytest

from tests.given.helpers import broken, exported, give, outline
from tests.projects import plan_directly, rows
from tests.run.test_food_bank import DRIVEN_KM, write_week

TIMETABLE = {"timetable": {"driver_rules": "eu", "days": "Mon-Sun", "max_nights": 2, "reload_min": 20}}
CUTS_AND_RETURNS = {"plan.split": "any", "plan.returns": "mixed"}


@pytest.mark.parametrize(
    ("name", "week", "form", "rules"),
    [
        ("chile_bodegas", "2021-W43", "csv", TIMETABLE | CUTS_AND_RETURNS),
        ("woolworths_nz", "2021-W24", "xlsx", {}),
        ("bosnia_distribution", None, "xlsx", TIMETABLE),
        ("califrais_paris", None, "csv", CUTS_AND_RETURNS),
    ],
)
def test_an_untouched_export_is_the_same_plan(shared, common_warehouse, tmp_path, name, week, form, rules):
    project, settings = (
        shared / "real" / name,
        {"warehouse": common_warehouse, "solver.iterations": 200} | rules,
    )
    planned = plan_directly(project, week, set=settings)
    again = give(project, exported(planned, tmp_path / f"plan.{form}"), **settings)

    assert (outline(again), broken(again)) == (outline(planned), [])
    assert again.result.problem_count == planned.result.problem_count


def test_the_food_banks_trips_come_to_the_kilometres_that_were_driven(shared, tmp_path, in_common_warehouse):
    source = shared / "real" / "restos_toulouse"
    planned = give(
        write_week(source, tmp_path), source / "driven.csv", **{"routes.columns": {"truck_id": "truck_row"}}
    )

    result, driven = planned.result, pd.read_csv(source / "driven.csv")
    assert (result.route_count, result.stop_count, round(result.distance_km)) == (43, len(driven), DRIVEN_KM)
    assert set(rows(planned, "select route_id, delivery_date::text, truck_id::int from routes")) == set(
        driven[["route_id", "date", "truck_row"]].itertuples(index=False, name=None)
    )
    assert result.problem_count == 0
