"""From one depot's orders to its routes: visits, full loads, the search, and the timetable."""

from tasks.routing.depot import plan_depot
from tasks.routing.job import DepotJob, DepotPlan

__all__ = ["DepotJob", "DepotPlan", "plan_depot"]
