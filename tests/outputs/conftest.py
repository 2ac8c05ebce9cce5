from types import SimpleNamespace

import pytest

from tasks.warehouse.store import Warehouse
from tests.outputs.plans import HOSTILE_DEPOTS, HOSTILE_NAMES, HOSTILE_SCENARIO, plan_with_savings
from tests.projects import Planned, dealers, order, plan_directly, write_project
from tests.warehouse.plans import publish, publish_rows
from tests.warehouse.timed_plans import timed_rows


@pytest.fixture(scope="session")
def plain(tmp_path_factory):
    """Two depots and two weeks. In the second, `o2` exceeds a truck, `o7` is unplanned and `o8` a problem."""
    orders = [
        order("early", "a", 5, date="2026-02-23", depot_id="D"),
        order("o1", "a", 4, depot_id="D"),
        order("o1b", "a", 1.5, depot_id="D"),
        order("o2", "b", 13, depot_id="D"),
        order("o3", "c", 8, depot_id="D"),
        order("o5", "e", 3, depot_id="E"),
        order("o6", "f", 3, depot_id="E"),
        order("o7", "nobody", 2, depot_id="E"),
        order("o8", "d", -1, depot_id="E"),
    ]
    depots = [
        {"depot_id": "D", "name": "South", "lat": 40.0, "lon": 33.0, "opens": "23:50"},
        {"depot_id": "E", "name": "North", "lat": 40.8, "lon": 33.6, "opens": "08:00"},
    ]
    project = write_project(tmp_path_factory.mktemp("plain"), depots=depots, orders=orders)
    plan_with_savings(project, "2026-W09")
    return plan_with_savings(project, "2026-W10")


@pytest.fixture(scope="session")
def hostile(tmp_path_factory):
    """Each hostile name is a dealer's id and name, a planned order's id and an unplanned order's dealer."""
    sites = [
        site | {"dealer_id": name, "name": name}
        for site, name in zip(dealers(len(HOSTILE_NAMES)), HOSTILE_NAMES, strict=True)
    ]
    depots = [{"depot_id": name, "lat": 40.0, "lon": 33.0 + i} for i, name in enumerate(HOSTILE_DEPOTS)]
    orders = [order(name, name, 3, depot_id=HOSTILE_DEPOTS[i % 2]) for i, name in enumerate(HOSTILE_NAMES)]
    orders += [order(f"lost{i}", f"{name}?", 1) for i, name in enumerate(HOSTILE_NAMES)]
    project = write_project(tmp_path_factory.mktemp("hostile"), depots=depots, dealers=sites, orders=orders)
    return plan_with_savings(project, scenario=HOSTILE_SCENARIO)


@pytest.fixture(scope="session")
def routeless(tmp_path_factory):
    """Its one order has no dealer and no depot, so there is nothing to draw."""
    depots = [{"depot_id": name, "lat": 40.0, "lon": 33.0} for name in "DE"]
    folder = tmp_path_factory.mktemp("routeless")
    return plan_with_savings(write_project(folder, depots=depots, orders=[order("o1", "nobody", 2)]))


@pytest.fixture(scope="session")
def ruled(tmp_path_factory):
    """Two days and two vehicle types. The van waits at `b`, and `d` is closed before anyone can get there."""
    hours = [("08:00", "08:30"), ("12:00", "13:00"), ("", ""), ("", "00:05")]
    project = write_project(
        tmp_path_factory.mktemp("ruled"),
        settings='[plan]\nhorizon = "day"\n[solver]\niterations = 200\n',
        dealers=[
            site | {"opens": opens, "closes": closes}
            for site, (opens, closes) in zip(dealers(4), hours, strict=True)
        ],
        vehicles=[
            {"vehicle_type": "van", "capacity": 5, "volume": 4, "fixed_cost": 100},
            {"vehicle_type": "lorry", "capacity": 20, "volume": 16, "fixed_cost": 300},
        ],
        orders=[
            order("o1", "a", 2, volume=1),
            order("o2", "b", 2, volume=2),
            order("o3", "c", 18, volume=8, date="2026-03-03"),
            order("o4", "d", 1, volume=1, date="2026-03-03"),
        ],
    )
    return plan_directly(project)


@pytest.fixture(scope="session")
def timed(tmp_path_factory):
    """The given routes of `timed_plans.py` in two weeks. The first week's current plan serves other goods."""
    warehouse = Warehouse.open(tmp_path_factory.mktemp("timed"), create=True)
    publish(warehouse, "plain", "2026-W08")
    publish_rows(warehouse, "planned", "2026-W09", timed_rows())
    for week in ("2026-W08", "2026-W09"):
        publish_rows(warehouse, f"driven-{week}", week, timed_rows(is_given=True, scenario="<i>driven"))
    return Planned(SimpleNamespace(run_id="driven-2026-W09"), warehouse)
