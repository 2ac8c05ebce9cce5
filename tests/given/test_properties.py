"""On synthetic projects with every rule. The audit of each plan must find exactly its violations."""

from random import Random

import pytest

from tests.given.helpers import WEEK, broken, exported, exported_rows, give, outline
from tests.given.synthetic import random_project
from tests.projects import plan_directly

pytestmark = pytest.mark.usefixtures("in_common_warehouse")

_COLUMNS = (
    "route_id",
    "sequence",
    "dealer_id",
    "deliveries",
    "collections",
    "vehicle_type",
    "truck_id",
    "departure_date",
)
_TRUCKS = [
    ("van", ""),
    ("lorry", ""),
    ("van", "van-1"),
    ("lorry", "L 1"),
    ("", "AB 123"),
    ("", ""),
    ("carrier", ""),
]


def shuffled(stops, random):
    """Rows go to other routes, routes to other trucks and days, and some columns are lost."""
    stops = [{column: stop[column] for column in _COLUMNS} for stop in stops if stop["route_id"]]
    routes = {stop["route_id"]: {column: stop[column] for column in _COLUMNS[-3:]} for stop in stops}
    for route in routes.values():
        if random.random() < 0.4:
            route["vehicle_type"], route["truck_id"] = random.choice(_TRUCKS)
        if random.random() < 0.4:
            route["departure_date"] = random.choice([*WEEK, WEEK[0], ""])
    crowded = list(routes)[: random.choice([2, len(routes)])]
    for stop in stops:
        if random.random() < 0.5:
            stop["route_id"], stop["sequence"] = random.choice(crowded), random.choice([0.5, 1.5, 9, ""])
        stop |= routes[stop["route_id"]]
    lost = random.choice([(), (), ("sequence",), ("deliveries", "collections"), _COLUMNS[-3:], _COLUMNS[3:]])
    stops = random.choices(stops, k=len(stops)) if random.random() < 0.3 else stops
    return [{column: stop[column] for column in stop if column not in lost} for stop in stops]


@pytest.mark.parametrize("seed", range(1, 5))
def test_a_plan_comes_back_whole_and_its_shuffles_are_judged_as_the_audit_judges_them(tmp_path, seed):
    random = Random(seed)
    project = random_project(tmp_path, random, has_timetable=seed % 3 > 0)
    planned = plan_directly(project)

    again = give(project, exported(planned, tmp_path / random.choice(["plan.csv", "plan.xlsx"])))
    assert (outline(again), broken(again)) == (outline(planned), [])

    stops = exported_rows(planned, tmp_path)
    for fill in (False, False, True):
        result = give(project, shuffled(stops, random), week="2026-W10", **{"routes.fill": fill}).result
        assert result.planned_quantity + result.unplanned_quantity == pytest.approx(
            planned.result.ordered_quantity
        )
        assert not (fill and "not_routed" in result.unplanned)
