"""Make a depot's plan: of its given routes if it has them, and else by searching."""

from collections.abc import Callable
from dataclasses import replace

from tasks.demand.given.routes import GivenDemand
from tasks.routing import depot
from tasks.routing.given.costing import cost_routes
from tasks.routing.given.filling import filled
from tasks.routing.job import DepotJob, DepotPlan


def plan_depot(job: DepotJob, on_progress: Callable[[float], None] = lambda share: None) -> DepotPlan:
    """Raising from `on_progress` stops the work."""
    if not isinstance(job.demand, GivenDemand):
        return depot.plan_depot(job, on_progress)
    if not (job.settings.routes and job.settings.routes.fill):
        return cost_routes(job, job.demand.routes, on_progress)
    plan = cost_routes(job, job.demand.routes, lambda _: on_progress(0))
    if not plan.unplanned:
        return plan
    routes, obstacles = filled(job, plan, on_progress)
    return replace(cost_routes(job, routes, lambda _: on_progress(1), obstacles), problems=plan.problems)
