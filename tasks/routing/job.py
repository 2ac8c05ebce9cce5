"""What planning one depot is given and what it returns. Both travel to and from workers."""

from dataclasses import dataclass, field

from tasks.demand.book import DepotDemand
from tasks.network import Network
from tasks.settings import Settings
from tasks.warehouse.rows import Activity, Delivery, Route, Solve, Stop, Unplanned, Violation


@dataclass(frozen=True)
class DepotPlan:
    """Stops and deliveries are in the order of their routes, and then of their sequence."""

    routes: list[Route] = field(default_factory=list)
    stops: list[Stop] = field(default_factory=list)
    deliveries: list[Delivery] = field(default_factory=list)
    unplanned: list[Unplanned] = field(default_factory=list)
    solves: list[Solve] = field(default_factory=list)
    collections: list[Delivery] = field(default_factory=list)
    timeline: list[Activity] = field(default_factory=list)
    """Truck by truck, in the order of time."""
    violations: list[Violation] = field(default_factory=list)


@dataclass(frozen=True)
class DepotJob:
    demand: DepotDemand
    network: Network
    """Node 0 is the depot, and the demand's dealers follow in their order."""
    settings: Settings
    week: str
    threads: int = 1
    kept: DepotPlan = field(default_factory=DepotPlan)
    """The routes and deliveries of an earlier plan, which stay as they are where they can."""
