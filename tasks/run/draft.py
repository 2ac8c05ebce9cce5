"""A week that is about to be planned, and the job of each of its depots."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from tasks.common.errors import InputError
from tasks.demand.book import DepotDemand, WeekDemand
from tasks.network import Network, Sites, build_network
from tasks.routing.job import DepotJob, DepotPlan
from tasks.run.fingerprint import input_hash
from tasks.run.preflight import check_keep, check_scenario
from tasks.run.project import Project
from tasks.warehouse.rows import Activity, Delivery, Route, Run, Stop
from tasks.warehouse.store import RunRef, Warehouse
from tasks.warehouse.tables import to_rows


@dataclass(frozen=True)
class Draft:
    project: Project
    demand: WeekDemand
    input_hash: str
    scenario: str | None
    kept_run_id: str | None
    kept: dict[str, DepotPlan]
    """By depot, the plan of the run to keep."""

    @property
    def week(self) -> str:
        return self.demand.week

    def repeats(self, latest: RunRef | None) -> bool:
        """Whether planning would only make the week's latest run again."""
        if latest is None or latest.input_hash != self.input_hash:
            return False
        if self.kept_run_id in (None, latest.run_id):
            return True
        run = to_rows(Run, self.project.warehouse.read_table(latest.run_id, "runs"))[0]
        return run.kept_run_id == self.kept_run_id

    def job(self, demand: DepotDemand, threads: int = 1) -> DepotJob:
        """Reads the depot's network back if its sites are unchanged, and else builds it."""
        source, sites = self.project.source, sites_of(demand)
        network_id = source.network_id(sites)
        stored = self.project.warehouse.read_network(network_id)
        if stored:
            network = Network.from_tables(sites, network_id, stored, source)
        else:
            network = build_network(sites, source)
        kept = self.kept.get(demand.depot.depot_id, DepotPlan())
        return DepotJob(demand, network, self.project.settings, self.week, threads, kept)


def draft_week(project: Project, week: str, scenario: str | None = None, keep: str | None = None) -> Draft:
    check_scenario(scenario or None)
    check_keep(project.settings, keep)
    kept = project.warehouse.find_run(keep) if keep else None
    if kept and kept.week != week:
        raise InputError(f"The run {kept.run_id} is a plan for {kept.week}, so it cannot be kept in {week}.")
    demand = project.book.demand(week)
    network_ids = [project.source.network_id(sites_of(depot)) for depot in demand.by_depot]
    return Draft(
        project=project,
        demand=demand,
        input_hash=input_hash(demand, network_ids, project.settings),
        scenario=scenario or None,
        kept_run_id=kept.run_id if kept else None,
        kept=_stored_plans(project.warehouse, kept.run_id) if kept else {},
    )


def sites_of(demand: DepotDemand) -> Sites:
    places = [(demand.depot.lat, demand.depot.lon), *((row.lat, row.lon) for row in demand.dealers)]
    lat, lon = np.array(places).T
    return Sites(demand.depot.depot_id, tuple(dealer.dealer_id for dealer in demand.dealers), lat, lon)


def _stored_plans(warehouse: Warehouse, run_id: str) -> dict[str, DepotPlan]:
    plans: dict[str, DepotPlan] = defaultdict(DepotPlan)
    kinds: dict[str, Any] = {
        "routes": Route,
        "stops": Stop,
        "deliveries": Delivery,
        "collections": Delivery,
        "timeline": Activity,
    }
    for name, kind in kinds.items():
        for row in to_rows(kind, warehouse.read_table(run_id, name)):
            getattr(plans[row.depot_id], name).append(row)
    return dict(plans)
