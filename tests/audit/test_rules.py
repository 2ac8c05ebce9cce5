"""A plan that is held against stricter rules, or tampered with, fails by name."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from tasks.audit import audit
from tasks.common.errors import AuditError
from tasks.routing.depot import plan_depot
from tasks.run.draft import draft_week
from tasks.run.project import open_project
from tasks.settings import load_settings
from tasks.warehouse.rows import Ban, Hours, Violation
from tests.judge.project import Project

MONDAY = date(2026, 3, 2)


def planned(folder, minutes, quantities, dealers=None, vehicle=None, **settings):
    """Each dealer is so many minutes and km from the depot. Those at the same distance are neighbours."""
    legs = {(a, b): minutes.get(a, 0) + minutes.get(b, 0) for a in ["D", *minutes] for b in ["D", *minutes]}
    legs |= {(a, b): 1 for a in minutes for b in minutes if minutes[a] == minutes[b]}
    project = Project(
        dealers={name: (dealers or {}).get(name, {}) for name in minutes},
        orders=[
            {"order_id": k, "dealer_id": k, "product_id": "x", "quantity": n} for k, n in quantities.items()
        ],
        vehicles=[{"vehicle_type": "van", "capacity": 4} | (vehicle or {})],
        legs={pair: (leg, leg) for pair, leg in legs.items() if pair[0] != pair[1]},
        products={"x": {"unit_volume": 2}},
        settings={"fleet": {"service_min": 20}, "solver": {"iterations": 300}} | settings,
        depot={"opens": 360},
    )
    draft = draft_week(open_project(load_settings(project.write(folder))), "2026-W10")
    job = draft.job(draft.demand.by_depot[0])
    plan = plan_depot(job)
    audit(job, plan)
    return job, plan


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    folder = tmp_path_factory.mktemp
    eu = {"driver_rules": "eu", "max_nights": 1, "reload_min": 30, "days": [(0,), (1,)]}
    truck = {"count": 1, "cost_per_day": 50, "cost_per_night": 70, "cost_per_week": 200}
    early, late = {"closes": 420}, {"opens": 480}
    return {
        # Ten hours of driving, with a break and a night.
        "far": planned(folder("far"), {"a": 300}, {"a": 2}, vehicle=truck, timetable=eu),
        # Two trips of 60 minutes in Monday's shift.
        "trips": planned(folder("trips"), {"a": 20}, {"a": 8}, vehicle=truck, timetable=eu),
        "twice": planned(folder("twice"), {"a": 20}, {"a": 4}, {"a": {"days": [(0, 3)]}}, timetable={}),
        # It collects 3 at a, and then delivers 1 at b.
        "returns": planned(
            folder("returns"),
            {"a": 20, "b": 20},
            {"a": -3, "b": 1},
            {"a": early, "b": late},
            plan={"returns": "mixed"},
        ),
        "shipped": planned(folder("shipped"), {"a": 90}, {"a": 2}, carrier={"cost_per_unit_km": 0.1}),
    }


def changed(job, plan, table, change):
    """With the settings' table, or the first row of the demand's or the plan's, changed."""
    if table in ("bans", "hours"):
        return replace(job, demand=replace(job.demand, **{table: [change]})), plan
    if table == "depot":
        return replace(job, demand=replace(job.demand, depot=job.demand.depot._replace(**change))), plan
    if table in ("timetable", "plan", "carrier"):
        section = getattr(job.settings, table).model_copy(update=change)
        return replace(job, settings=job.settings.model_copy(update={table: section})), plan
    owner = plan if hasattr(plan, table) else job.demand
    first, *rest = getattr(owner, table)
    new = replace(owner, **{table: [first._replace(**change), *rest]})
    return (job, new) if owner is plan else (replace(job, demand=new), plan)


@pytest.mark.parametrize(
    ("name", "table", "change", "route", "dealer", "rule", "excess"),
    [
        ("far", "timetable", {"max_nights": 0}, 0, None, "max_nights", 1),
        ("far", "timetable", {"max_weekly_shifts": 1}, 0, None, "max_weekly_shifts", 1),
        ("far", "timetable", {"max_weekly_driving_min": 590}, 0, None, "max_weekly_driving_min", 10),
        ("far", "timetable", {"max_weekly_work_min": 610}, 0, None, "max_weekly_work_min", 10),
        ("far", "timetable", {"break_after_driving_min": 260}, 0, None, "break_after_driving_min", 10),
        ("far", "timetable", {"days": "Mon"}, 0, None, "days", None),
        ("far", "timetable", {"closed": [MONDAY + timedelta(1)]}, 0, None, "closed", None),
        ("far", "vehicles", {"count": 0}, 0, None, "count", 1),
        ("trips", "timetable", {"max_trips_per_day": 1}, 1, None, "max_trips_per_day", 1),
        ("trips", "timetable", {"max_daily_driving_min": 30}, 0, None, "max_daily_driving_min", 50),
        ("trips", "timetable", {"break_after_work_min": 140}, 1, None, "break_after_work_min", 10),
        ("trips", "timetable", {"max_shift_min": 100}, 1, None, "max_shift_min", 50),
        ("trips", "vehicles", {"opens": 400}, 0, None, "opens", 40),
        ("trips", "vehicles", {"closes": 500}, 1, None, "closes", 10),
        ("trips", "depot", {"closes": 500}, 1, None, "closes", 10),
        ("trips", "dealers", {"closes": 400}, 1, "a", "closes", 70),
        ("trips", "orders", {"opens": 400}, 0, "a", "opens", 20),
        ("trips", "hours", Hours("a", "Mon", 390, 600), 0, "a", "opens", 10),
        ("trips", "orders", {"earliest": MONDAY, "ready_min": 432}, 0, "a", "earliest", 0.05),
        ("twice", "orders", {"due": MONDAY}, 1, "a", "due", 3),
        ("twice", "orders", {"earliest": MONDAY + timedelta(2)}, 0, "a", "earliest", 2),
        ("twice", "hours", Hours("a", "Mon", 0, 1440), 1, "a", "days", None),
        ("twice", "dealers", {"days": "Mon+Wed+Thu"}, 1, "a", "visits", None),
        ("twice", "dealers", {"days": "Mon+Tue, Wed+Thu"}, 1, "a", "visits", None),
        ("twice", "dealers", {"days": None}, 1, "a", "split", None),
        ("returns", "plan", {"returns": "last"}, 0, "b", "returns", None),
        ("returns", "bans", Ban("b", "van", "x"), 0, "b", "ban", None),
        ("far", "bans", Ban(None, "van", "x"), 0, "a", "ban", None),
    ],
)
def test_a_broken_rule_passes_only_as_exactly_that_violation(
    plans, name, table, change, route, dealer, rule, excess
):
    job, plan = changed(*plans[name], table, change)
    row = Violation("D", plan.routes[route].route_id, dealer, rule, excess, "")
    with pytest.raises(AuditError, match=f"breaks {rule}"):
        audit(job, plan)
    audit(job, replace(plan, violations=[row]))
    with pytest.raises(AuditError, match="the excess is stated as 999"):
        audit(job, replace(plan, violations=[row._replace(excess=999)]))
    with pytest.raises(AuditError, match="untrue"):
        audit(plans[name][0], replace(plan, violations=[row]))


@pytest.mark.parametrize(
    ("name", "table", "change", "complaint"),
    [
        ("far", "timetable", {"rest_min": 1400}, "breaks rest_min"),
        ("far", "timetable", {"break_min": 46}, "breaks break_after_driving_min"),
        (
            "far",
            "timetable",
            {"break_after_driving_min": None, "break_after_work_min": None},
            "no rule needs",
        ),
        ("far", "vehicles", {"cost_per_night": 0}, "cost is stated"),
        ("far", "routes", {"night_count": 0}, "night_count is stated"),
        ("far", "routes", {"truck_id": "van-2"}, "another truck's"),
        ("far", "timeline", {"activity": "wait"}, "but the leg takes 300"),
        ("far", "timeline", {"distance_km": 1.0}, "km to a"),
        ("far", "stops", {"delivery_date": date(2026, 3, 6)}, "not the timeline's"),
        ("far", "dealers", {"service_min": 25}, "service_min is stated"),
        ("trips", "timetable", {"reload_min": 40}, "does not take reload_min"),
        ("twice", "plan", {"horizon": "day"}, "breaks date at a by 3"),
        ("trips", "vehicles", {"cost_per_day": 0}, "cost is stated"),
        ("trips", "plan", {"min_split_load": 5}, "breaks min_split_load at a by 1"),
        ("returns", "vehicles", {"volume": 7}, "breaks volume by 1"),
        ("returns", "vehicles", {"capacity": 3.5}, "breaks capacity by 0.5"),
        ("returns", "stops", {"on_board": 3}, "on_board is stated"),
        ("returns", "collections", {"quantity": 2}, "is for 3"),
        ("shipped", "carrier", {"min_cost": 30}, "cost is stated as 18, but comes to 30"),
        ("shipped", "dealers", {"carrier_cost": 5}, "comes to 5"),
        ("shipped", "routes", {"distance_km": 90}, "distance_km is stated"),
    ],
)
def test_tampering_is_caught(plans, name, table, change, complaint):
    with pytest.raises(AuditError, match=complaint):
        audit(*changed(*plans[name], table, change))


@pytest.mark.parametrize(
    ("shares", "complaint"), [((3, 1), "breaks visits"), ((2.5, 1.5), "breaks quantity")]
)
def test_visits_have_equal_shares_in_whole_units(plans, shares, complaint):
    job, plan = plans["twice"]

    def resized(rows, *columns):
        amounts = ({"volume": 2 * share} | dict.fromkeys(columns, share) for share in shares)
        return [row._replace(**amount) for row, amount in zip(rows, amounts, strict=True)]

    rows = {"routes": resized(plan.routes, "load"), "stops": resized(plan.stops, "load")}
    with pytest.raises(AuditError, match=complaint):
        audit(job, replace(plan, deliveries=resized(plan.deliveries, "load", "quantity"), **rows))


def test_a_truck_cannot_be_in_two_places(plans):
    job, plan = plans["twice"]
    back = timedelta(-3)
    route, stop = plan.routes[1], plan.stops[1]
    route = route._replace(
        delivery_date=MONDAY, departs_at=route.departs_at + back, returns_at=route.returns_at + back
    )
    stop = stop._replace(delivery_date=MONDAY, starts_at=stop.starts_at + back)
    timeline = [
        row._replace(starts_at=row.starts_at + back, ends_at=row.ends_at + back)
        if row.route_id == route.route_id
        else row
        for row in plan.timeline
    ]
    moved = replace(plan, routes=[plan.routes[0], route], stops=[plan.stops[0], stop], timeline=timeline)
    with pytest.raises(AuditError, match="two things at once"):
        audit(job, moved)
