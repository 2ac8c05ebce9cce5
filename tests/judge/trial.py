"""Plan a synthetic project, and hold what is published against the judge and brute force."""

from dataclasses import replace
from functools import cache

from tasks.warehouse.store import Warehouse
from tests.judge import synthetic
from tests.judge.best_loads import best_loads
from tests.judge.best_week import best_week
from tests.judge.verdict import VIEWS, judge
from tests.projects import plan_directly


def against_brute_force(project, folder):
    """The plan is legal, and no plan is better."""
    score = judge(project, _plan(project, folder)[1])
    best = best_week(project) if project.has_timetable else best_loads(project)
    assert score <= best, f"The plan has {score}, but brute force has {best}."
    return score == best


def with_late_orders(project, folder):
    """The plan is legal, and so is the one that keeps it, on which all that was planned stays."""
    run_id, before = _plan(project, folder)
    judge(project, before)
    late = [order | {"order_id": f"late {number}"} for number, order in enumerate(project.orders[::4])]
    longer = replace(project, orders=project.orders + late)
    after = _plan(longer, folder, keep=run_id)[1]
    judge(longer, after)
    choosy = {dealer for dealer in project.dealers if project.has_timetable and project.visit_sets(dealer)}
    for view in ("deliveries", "collections"):
        old, new = (
            {(r["order_id"], r["route_id"]) for r in v[view] if r["dealer_id"] not in choosy}
            for v in (before, after)
        )
        assert choosy or old <= new, f"These were not kept: {sorted(old - new)}."
    return True


KINDS = {
    "loads": (synthetic.tiny_loads, against_brute_force),
    "weeks": (synthetic.tiny_week, against_brute_force),
    "large": (synthetic.large, with_late_orders),
}


def _plan(project, folder, keep=None):
    planned = plan_directly(project.write(folder), "2026-W10", keep=keep)
    session = _session(planned.warehouse.path.resolve())
    query = "from {} where week = '2026-W10'"  # other tests plan other weeks in this warehouse
    views = {view: session.sql(query.format(view)).to_arrow_table().to_pylist() for view in VIEWS}
    assert all(row["run_id"] == planned.result.run_id for rows in views.values() for row in rows)
    return planned.result.run_id, views


@cache
def _session(path):
    return Warehouse.open(path).connect()
