"""Check a depot's plan against its orders and rules, from its rows and with none of the solver's code.

Rows that contradict each other or the network are faults. A broken rule is a breach: `findings` says how one
is named. A plan passes if it has no fault, and its breaches are exactly its `violations`.
"""

from tasks.audit.cargo import cargo_findings
from tasks.audit.case import Case
from tasks.audit.costs import cost_faults, shipment_faults
from tasks.audit.cuts import cut_breaches
from tasks.audit.findings import Breach, Faults, Findings, mismatches
from tasks.audit.hours import day_breaches, hour_breaches
from tasks.audit.orders import quantity_faults, reference_faults
from tasks.audit.patterns import pattern_breaches
from tasks.audit.shifts import shift_findings
from tasks.audit.timeline import timeline_faults
from tasks.audit.travel import clock_faults, leg_faults, limit_breaches
from tasks.audit.trucks import count_breaches, truck_faults
from tasks.common.errors import AuditError
from tasks.routing.job import DepotJob, DepotPlan
from tasks.warehouse.rows import Route

__all__ = ["audit"]


def audit(job: DepotJob, plan: DepotPlan) -> None:
    """Raises AuditError, naming the first few faults."""
    if faults := _faults(Case(job, plan)):
        listed = "".join(f"\n  {fault}" for fault in faults[:5])
        raise AuditError(f"The plan for depot {job.demand.depot.depot_id} failed its audit:{listed}")


def _faults(case: Case) -> list[str]:
    """Each stage relies on the rows that the stages before it have found sound."""
    for stage in (reference_faults, truck_faults, quantity_faults, _travel_faults):
        if faults := list(stage(case)):
            return faults
    findings = list(_findings(case))
    breaches = [finding for finding in findings if isinstance(finding, Breach)]
    faults = [finding for finding in findings if isinstance(finding, str)]
    return [*mismatches(breaches, case.plan.violations), *faults]


def _travel_faults(case: Case) -> Faults:
    times = timeline_faults if case.settings.timetable else clock_faults
    for route in case.driven:
        faults = list(leg_faults(case, route)) or times(case, route)
        yield from (f"Route {route.route_id}: {fault}" for fault in faults)


def _findings(case: Case) -> Findings:
    for route in case.plan.routes:
        for finding in _route_findings(case, route):
            yield finding if isinstance(finding, Breach) else f"Route {route.route_id}: {finding}"
    for check in (count_breaches, shift_findings, pattern_breaches, cut_breaches, cost_faults):
        yield from check(case)


def _route_findings(case: Case, route: Route) -> Findings:
    yield from cargo_findings(case, route)
    yield from day_breaches(case, route)
    if case.is_shipment(route):
        yield from shipment_faults(case, route)
    else:
        yield from hour_breaches(case, route)
        yield from limit_breaches(case, route)
