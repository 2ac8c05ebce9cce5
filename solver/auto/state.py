"""The arrays that the kernels work on.

Of `n` stops, stop `i` is node `i`. Route `r` is a ring of nodes through its own depot node, `n + r`.
A place to insert at is named by the node before it. In the table of costs, the depot is site `n`.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.legs import Floats, Ints
from solver.rng import Rng

Record = Any
Records = NDArray[Any]

int64: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""In a kernel, `int` leaves a narrow integer narrow."""

NONE = -1
OUT = 0
"""The route of stops that are on none."""
OUT_LOAD = 1e100
"""So large that nothing is inserted there."""
STRICT = 1e40
"""A price at which no broken rule pays."""
UNAFFORDABLE = 1e25
"""More than any plan costs, and less than any broken rule does at the `STRICT` price."""
MOST_TABULATED = 3000
"""Beyond this many stops, legs are worked out when needed, so that memory does not grow with n squared."""


def _record(**fields: str) -> np.dtype:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


STOP = _record(
    load="f8",  # Whole numbers, which float64 adds exactly up to 2**53.
    volume="f8",
    service="f8",
    opens="f8",
    closes="f8",
    remoteness="f8",  # From 0 for the stop nearest to the depot to 1 for the farthest.
    heaviness="f8",  # Likewise by load.
    origin="u4",  # Its node in the problem.
    rank="u4",  # 0 for the highest priority.
    home="i4",  # The route that it must stay on, or NONE.
)
VEHICLE = _record(
    capacity="f8",
    volume="f8",
    max_duration="f8",
    opens="f8",
    closes="f8",
    fixed_cost="f8",
    distance_cost="f8",
    duration_cost="f8",
    idle="i8",  # How many more routes may use the type.
)
NODE = _record(
    next="u4",
    prev="u4",
    next_site="u4",
    prev_site="u4",
    leg_out="f4",
    leg_in="f4",
    route="u4",
    padding="u4",  # To half a cache line.
)
ROUTE = _record(
    load="f8",
    excess="f8",  # Load and volume beyond the vehicle's, in units of load.
    late="f8",  # Time beyond windows, hours and the longest duration.
    cost="f8",
    size="i4",
    vehicle="i4",  # NONE for an empty route. Like the fields below, kept up only under rules.
    volume="f8",
    distance="f8",
    duration="f8",  # This and the next three are its `Segment`.
    warp="f8",
    earliest="f8",
    latest="f8",
    is_kept="?",  # Its vehicle may not change.
    is_touched="?",
)
TERMS = _record(
    has_rules="?",  # Anything beyond one capacity and costs that add up leg by leg.
    is_uniform="?",  # One type of vehicle, no windows and no kept routes: each rule limits a sum.
    has_windows="?",
    has_bans="?",
    metric="i4",  # How `Travel` gives a leg.
    scale="f8",
    pace="f8",
    distance_cost="f8",  # The table of costs holds legs at these rates: under rules, a lower bound.
    duration_cost="f8",
    fixed_cost="f8",  # An empty route's one leg is worth minus this, so that its first stop pays it.
    capacity="f8",  # The largest.
    volume="f8",  # This and the next are the limits of a uniform fleet.
    duration="f8",
    load_per_volume="f8",
    time_per_cost="f8",  # Of a short leg, on average.
)
PRICE = _record(excess="f8", late="f8")
STATUS = _record(
    stops="u4",
    iteration="i8",
    temperature="f8",
    progress="f8",  # From 0 at the hottest to 1 at the coldest.
    is_strict="?",
    least_excess_price="f8",
    least_late_price="f8",
    cost="f8",  # This and the next three describe the accepted plan.
    routes="i8",
    overloaded="i8",  # Routes with excess.
    delayed="i8",  # Routes that are late.
    best_cost="f8",
    best_iteration="i8",
    # Unsigned indices spare numba its test for negative ones.
    spare="u4",  # Where to start looking for an empty route.
    tick="i8",  # Counts scans, for `seen`.
    removed="u4",  # How much of each list of the same name is in use.
    edited="u4",
    touched="u4",
)

TRIAL, ACCEPTED, BEST = range(3)


class Travel(NamedTuple):
    """The problem's legs, by its own node numbers: either two matrices or points."""

    distances: Floats
    durations: Floats
    points: Floats


class Search(NamedTuple):
    """A problem, the accepted plan, the trial plan that is being made from it, and the best plan."""

    terms: Record
    travel: Travel
    stop: Records
    """The stops, then the depot."""
    vehicle: Records
    allowed: NDArray[np.bool_]
    neighbours: NDArray[np.uint32]
    """For each stop, others from near to far, padded with itself."""
    cost_from: NDArray[np.float32]
    """(sites, sites), or empty where that would be too large."""
    cost_to: NDArray[np.float32]
    """Its transpose, so that the legs into a stop lie together too."""

    status: Record
    rng: Rng
    node: Records
    route: Records
    price: Records
    """For each route, what a unit of excess and a unit of lateness cost on it."""
    accepted_node: Records
    accepted_route: Records
    best: NDArray[np.int32]
    """(stops, 2): in the best plan, the next node and the vehicle. NONE for a stop that is left out."""
    shortfall: Ints
    """For TRIAL, ACCEPTED and BEST: the load left out of each rank, then the number of stops left out."""
    segments: Floats
    """(nodes, 2, 4): the `Segment` from the depot up to each node, and from it back to the depot."""

    removed: NDArray[np.uint32]
    """Stops that the trial has yet to place."""
    edited: NDArray[np.uint32]
    """Nodes in which the trial may differ from the accepted plan."""
    touched: NDArray[np.uint32]
    """Routes in which it may."""
    scratch: NDArray[np.uint32]
    keys: Ints
    """For sorting `removed`."""
    seen: Ints
    """For each node, the tick at which it was last listed."""
