"""The audit passes what the planner makes, under every mix of rules, and catches what is tampered with."""

import random
from dataclasses import replace

import pytest

from tasks.audit import audit
from tasks.common.errors import AuditError
from tasks.routing.depot import plan_depot
from tasks.run.draft import draft_week
from tasks.run.project import open_project
from tasks.settings import load_settings
from tasks.warehouse.rows import Ban
from tests.projects import dealers, order, plan_directly, write_project, write_table

pytestmark = pytest.mark.usefixtures("in_common_warehouse")


def random_project(folder, rng):
    def sometimes(**columns):
        return {name: value for name, value in columns.items() if rng.random() < 0.4}

    def hours():
        opens = rng.randint(5, 12)
        return sometimes(opens=f"{opens}:00", closes=f"{opens + rng.randint(1, 11)}:30")

    sites = [
        site | hours() | sometimes(service_min=rng.randint(0, 30)) for site in dealers(rng.randint(1, 12))
    ]
    ids = [site["dealer_id"] for site in sites]
    vehicles = [
        {"vehicle_type": f"t{i}", "capacity": rng.choice([5, 7.5, 12, 30])}
        | hours()
        | sometimes(
            count=rng.randint(1, 3), volume=rng.randint(4, 20), max_duration_min=rng.randint(100, 500)
        )
        | sometimes(
            fixed_cost=rng.randint(0, 80), cost_per_km=rng.randint(0, 3), cost_per_hour=rng.randint(0, 60)
        )
        for i in range(rng.randint(1, 3))
    ]
    orders = [
        order(f"o{i}", rng.choice(ids), rng.choice([1, 2, 3, 0.7, 4.25, 40]), product_id=rng.choice("xy"))
        | sometimes(date="2026-03-03", priority=rng.randint(1, 3), volume=rng.randint(1, 9))
        for i in range(rng.randint(2, 25))
    ]
    settings = f"""
        fleet.service_min_per_unit = {rng.choice([0, 0, 3])}
        plan.horizon = "{rng.choice(["week", "day"])}"
        plan.one_product_per_truck = {rng.choice(["true", "false"])}
        solver.iterations = 300
    """
    if rng.random() < 0.5:
        legs = [
            {"from": a, "to": b, "km": rng.randint(1, 90)} for a in ["D", *ids] for b in ["D", *ids] if a != b
        ]
        write_table(folder, "legs", rng.sample(legs, len(legs) - len(legs) // 10))
        settings += 'network = { source = "matrix", distances = { path = "legs.csv", unit = "km" } }'
    products = [{"product_id": "x", "unit_load": rng.choice([1, 0.1, 1.5])}, {"product_id": "y"}]
    bans = [{"dealer_id": rng.choice(ids), "vehicle_type": rng.choice(vehicles)["vehicle_type"]}]
    write_project(
        folder, settings, dealers=sites, vehicles=vehicles, products=products, bans=bans, orders=orders
    )
    return orders


@pytest.mark.parametrize("seed", range(12))
def test_random_projects_pass_the_audit_and_lose_nothing_even_with_late_orders(tmp_path, seed):
    orders = random_project(tmp_path, random.Random(seed))
    first = plan_directly(tmp_path).result
    assert first.planned_quantity + first.unplanned_quantity == pytest.approx(
        sum(o["quantity"] for o in orders)
    )
    late = [row | {"order_id": f"late {i}"} for i, row in enumerate(orders[::3])]
    write_table(tmp_path, "orders", orders + late)
    kept = plan_directly(tmp_path, keep=first.run_id).result
    for change in kept.changes:
        assert all(change.after[route_id] >= quantity - 1e-9 for route_id, quantity in change.before.items())


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    orders = [order(name, name, 3, volume=2, product_id=name) for name in "abc"]
    folder = write_project(tmp_path_factory.mktemp("audit"), orders=orders)
    draft = draft_week(open_project(load_settings(folder)), "2026-W10")
    job = draft.job(draft.demand.by_depot[0])
    return job, plan_depot(job)


@pytest.mark.parametrize(
    ("table", "change", "complaint"),
    [
        ("routes", {"cost": 1.0}, "cost is stated as 1"),
        ("routes", {"distance_km": 1.0}, "distance_km is stated"),
        ("routes", {"vehicle_type": "bicycle"}, "vehicle type that the depot lacks"),
        ("stops", {"arrival_min": 1.0}, "arrival_min is stated"),
        ("deliveries", {"dealer_id": "b"}, "another dealer's order"),
        ("stops", {"sequence": 9}, "do not match"),
        ("deliveries", {"quantity": 2.0}, "is for 3"),
        ("deliveries", {"order_id": "invented"}, "was not given"),
    ],
)
def test_a_tampered_plan_fails(planned, table, change, complaint):
    job, good = planned
    first, *rest = getattr(good, table)
    with pytest.raises(AuditError, match=complaint):
        audit(job, replace(good, **{table: [first._replace(**change), *rest]}))


@pytest.mark.parametrize(
    ("table", "change", "complaint"),
    [
        ("vehicles", {"capacity": 8.0}, "breaks capacity by 1"),
        ("vehicles", {"volume": 5.0}, "breaks volume by 1"),
        ("vehicles", {"count": 0}, "breaks count by 1"),
        ("vehicles", {"max_duration_min": 10.0}, "breaks max_duration_min"),
        ("vehicles", {"opens": 60.0}, "breaks opens by 60"),
        ("vehicles", {"closes": 10.0}, "breaks closes by"),
        ("dealers", {"closes": 1.0}, "breaks closes at a"),
    ],
)
def test_a_plan_that_breaks_a_rule_fails(planned, table, change, complaint):
    job, good = planned
    first, *rest = getattr(job.demand, table)
    stricter = replace(job.demand, **{table: [first._replace(**change), *rest]})
    with pytest.raises(AuditError, match=complaint):
        audit(replace(job, demand=stricter), good)


def test_a_ban_and_mixed_products_fail(planned):
    job, good = planned
    with pytest.raises(AuditError, match="breaks ban at a"):
        audit(replace(job, demand=replace(job.demand, bans=[Ban("a", "truck")])), good)
    rules = job.settings.plan.model_copy(update={"one_product_per_truck": True})
    with pytest.raises(AuditError, match="breaks one_product_per_truck by 2"):
        audit(replace(job, settings=job.settings.model_copy(update={"plan": rules})), good)
