"""What a plan, a backfill and a solved instance return. These classes are public, under `milkrun`."""

from dataclasses import dataclass, field

from tasks.common.errors import MilkrunError
from tasks.common.wording import counted


@dataclass(frozen=True, kw_only=True)
class Totals:
    """The headline measures, named as in the view `kpi_week`."""

    route_count: int
    stop_count: int
    distance_km: float
    cost: float
    ordered_quantity: float
    planned_quantity: float
    unplanned_quantity: float
    utilisation: float | None
    saved_share: float | None
    truck_count: int | None = None
    night_count: int | None = None
    collected_quantity: float = 0
    uncollected_quantity: float = 0
    carrier_cost: float = 0
    shipment_count: int = 0
    violation_count: int = 0


@dataclass(frozen=True, kw_only=True)
class DepotResult(Totals):
    depot_id: str | None
    """`None` for the orders that no depot could be given."""


@dataclass(frozen=True, kw_only=True)
class Change:
    """An order that is not on the routes that it had in the earlier run, or not in the same quantity."""

    order_id: str
    dealer_id: str
    before: dict[str, float]
    """Quantity by route id."""
    after: dict[str, float]
    is_return: bool = False


@dataclass(frozen=True, kw_only=True)
class RouteChange:
    """A route whose stops, truck, day or cost are not those of its namesake in the earlier run."""

    route_id: str
    changed: tuple[str, ...]
    """`added`, `dropped`, or of `stops`, `sequence`, `load`, `vehicle_type`, `truck_id`, `day`, `cost`."""
    distance_km_change: float
    cost_change: float


@dataclass(frozen=True, kw_only=True)
class Difference:
    """Given routes against the plan that was current before them. Each change is from that plan."""

    run_id: str
    cost_before: float
    cost_change: float
    distance_km_change: float
    planned_quantity_change: float
    collected_quantity_change: float
    routes: tuple[RouteChange, ...]


@dataclass(frozen=True, kw_only=True)
class BrokenRule:
    """A row of the view `violations`."""

    depot_id: str
    route_id: str
    dealer_id: str | None
    rule: str
    excess: float | None
    detail: str


@dataclass(frozen=True, kw_only=True)
class PlanResult(Totals):
    run_id: str
    week: str
    scenario: str | None
    unchanged: bool
    """True if nothing was planned, because the run `run_id` already has the same inputs."""
    depots: tuple[DepotResult, ...]
    unplanned: dict[str, int]
    """The number of orders and returns left out, whole or in part, by reason."""
    problem_count: int
    changes: tuple[Change, ...] | None
    """Set where an earlier run was kept, or given routes follow one."""
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    """Reasons to doubt the plan, such as a week far smaller than the last."""
    is_held: bool = False
    """True if the guard kept the plan from becoming current."""
    problems: tuple[str, ...] = ()
    """A few of the input problems in words, each of another column; columns that are not read come first."""
    is_given: bool = False
    """True if the routes come from a file."""
    violations: tuple[BrokenRule, ...] = ()
    difference: Difference | None = None
    """Set where the routes were given, and the week had a plan before them."""


@dataclass(frozen=True, kw_only=True)
class BackfillResult:
    planned: dict[str, str] = field(default_factory=dict)
    """The new run's id, by week."""
    unchanged: list[str] = field(default_factory=list)
    failed: dict[str, str] = field(default_factory=dict)
    """What went wrong, by week."""
    unplanned: dict[str, int] = field(default_factory=dict)
    """The number of orders left out, whole or in part, for each week of `planned` that has any."""
    violations: dict[str, int] = field(default_factory=dict)
    """The number of rules that given routes break, likewise."""


@dataclass(frozen=True, kw_only=True)
class SolveResult:
    routes: list[list[int]]
    """Customers, numbered as in a `.sol` file."""
    cost: float
    iterations: int


class IncompletePlanError(MilkrunError):
    """The plan is published, but it was to be strict and something is left out. Exits with 3."""

    def __init__(self, result: PlanResult) -> None:
        super().__init__(result)  # An error is unpickled by calling its class with these arguments.
        self.result = result

    def __str__(self) -> str:
        orders, problems = sum(self.result.unplanned.values()), self.result.problem_count
        counts = {"unplanned order": orders, "input problem": problems}
        found = " and ".join(counted(count, noun) for noun, count in counts.items() if count)
        return f"The plan is published, but has {found}."
