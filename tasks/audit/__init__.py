"""Check a depot's plan against its orders and rules, from its rows and with none of the solver's code."""

from tasks.audit.cargo import cargo_faults, count_faults
from tasks.audit.case import Case
from tasks.audit.faults import Faults
from tasks.audit.orders import quantity_faults, reference_faults
from tasks.audit.travel import travel_faults
from tasks.common.errors import AuditError
from tasks.routing.job import DepotJob, DepotPlan

__all__ = ["audit"]


def audit(job: DepotJob, plan: DepotPlan) -> None:
    """Raises AuditError, naming the first few faults."""
    if faults := list(_faults(Case(job, plan))):
        listed = "".join(f"\n  {fault}" for fault in faults[:5])
        raise AuditError(f"The plan for depot {job.demand.depot.depot_id} failed its audit:{listed}")


def _faults(case: Case) -> Faults:
    if broken := list(reference_faults(case)):
        yield from broken
        return
    yield from quantity_faults(case)
    yield from count_faults(case)
    for route in case.plan.routes:
        stops = case.stops[route.route_id]
        checks = (cargo_faults(case, route, stops), travel_faults(case, route, stops))
        yield from (f"Route {route.route_id}: {fault}" for check in checks for fault in check)
