"""Small projects for tests, and a way to plan them without Prefect."""

import csv
import re
from typing import NamedTuple

import duckdb

from tasks.audit import audit
from tasks.routing.given.depot import plan_depot
from tasks.run.draft import draft_week
from tasks.run.project import open_project
from tasks.run.publish import publish_run
from tasks.run.summary import summarise
from tasks.settings import as_overrides, load_settings
from tasks.warehouse.tables import RUN_TABLES

_SESSION = duckdb.connect()


def write_project(folder, settings="[fleet]\ncapacity = 10\n", **tables):
    """Each table is a list of dicts. Depots and dealers default to a few near Ankara."""
    tables = {"depots": [{"depot_id": "D", "lat": 40.0, "lon": 33.0}], "dealers": dealers(6)} | tables
    for name, rows in tables.items():
        write_table(folder, name, rows)
    sections = "".join(f'[{name}]\npath = "{name}.csv"\n' for name in tables)
    (folder / "milkrun.toml").write_text(f"{settings}\n{sections}", "utf-8")
    return folder


def write_table(folder, name, rows):
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list({column: None for row in rows for column in row}))
        writer.writeheader()
        writer.writerows(rows)


def dealers(count, **columns):
    """`a`, `b`, ... each further north-east of the default depot, in a zigzag."""
    return [
        {"dealer_id": chr(97 + i), "lat": 40.1 + i / 10, "lon": 33.1 + i % 3 / 10} | columns
        for i in range(count)
    ]


def order(order_id, dealer_id, quantity, **columns):
    """By default on the Monday of 2026-W10."""
    return {
        "order_id": order_id,
        "dealer_id": dealer_id,
        "quantity": quantity,
        "date": "2026-03-02",
    } | columns


class Planned(NamedTuple):
    result: object
    warehouse: object


def plan_directly(project, week=None, *, scenario=None, keep=None, set=()):
    """What the flow does, stage by stage. Returns the result and the warehouse."""
    opened = open_project(load_settings(project, as_overrides(set)))
    draft = draft_week(opened, opened.week(week, keep), scenario, keep)
    planned = [(job, plan_depot(job)) for job in map(draft.job, draft.demand.by_depot)]
    for job, plan in planned:
        audit(job, plan)
    return Planned(summarise(draft, publish_run(draft, planned), unchanged=False), opened.warehouse)


def rows(planned, query):
    """Query the tables of that one run, which is much quicker than setting up the views."""
    for name in RUN_TABLES.keys() & re.findall(r"\w+", query):
        _SESSION.register(name, planned.warehouse.read_table(planned.result.run_id, name))
    return _SESSION.execute(query).fetchall()
