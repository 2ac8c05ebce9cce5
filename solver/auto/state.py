"""The arrays that the kernels work on.

Of `n` stops, stop `i` is node `i`. Route `r` is a ring of nodes through its own depot node, `n + r`.
A place to insert at is named by the node before it. In the table of costs, the depot is site `n`.
A node of the problem that may be cut has several stops. The first of every node come before all the others.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.legs import Floats, Ints
from solver.records import Record, Records, record
from solver.rng import Rng
from solver.timetable.clock import Clock

OUT = 0
"""The route of stops that are on none."""
OUT_LOAD = 1e100
"""So large that nothing is inserted there."""
STRICT = 1e40
"""A price at which no broken rule pays."""
UNAFFORDABLE = 1e25
"""More than any plan costs, and less than any broken rule does at the `STRICT` price."""
ILLEGAL = 1e30
"""The overhead of a truck that cannot drive its routes."""
MOST_TABULATED = 3000
"""Beyond this many stops, legs are worked out when needed, so that memory does not grow with n squared."""


STOP = record(
    load="f8",  # Whole numbers, which float64 adds exactly up to 2**53.
    remoteness="f8",  # From 0 for the stop nearest to the depot to 1 for the farthest.
    heaviness="f8",  # Likewise by load.
    volume="f8",
    service="f8",
    rank="u4",  # 0 for the highest priority.
    home="i4",  # The route that it must stay on, or NONE.
    origin="u4",  # Its node in the problem.
    twin="i4",  # The next stop that may hold a part of the same node, or NONE.
    permits="i8",  # A bit for each day on which its route might leave, and above those for each type.
    opens="f8",
    closes="f8",
    x="f8",
    y="f8",
    z="f8",
    pickup="f8",
    pickup_volume="f8",
)
GOODS = record(
    head="u4",  # The first stop of its node, which stands for all of them.
    lots="u4",
    first_lot="u4",
    first_share="u4",
    alternatives="u4",  # Of the choice that it belongs to.
    first_alternative="u4",
    bare_service="f8",  # With no load.
    release="f8",
    fee="f8",  # This and the next two are the carrier's.
    rate="f8",
    least_fee="f8",
    price="f8",  # This and the next two are its best offer, while its choice is being made.
    place="i8",
    vehicle="i8",
)
LOT = record(units="f8", load="f8", volume="f8", rank="u4", is_pickup="?", is_withheld="?")
VEHICLE = record(
    capacity="f8",
    volume="f8",
    max_duration="f8",
    opens="f8",
    closes="f8",
    fixed_cost="f8",
    distance_cost="f8",
    duration_cost="f8",
    idle="i8",  # How many more routes, or under a timetable trucks, may be of the type.
    permit="i8",  # Its bit in `permits`, which many types may share.
    rate="f8",  # Its legs cost at least this multiple of the table's.
)
NODE = record(
    next="u4",
    prev="u4",
    next_site="u4",
    prev_site="u4",
    leg_out="f4",
    leg_in="f4",
    route="u4",
    is_spared="?",  # It is of an alternative that is not chosen.
    is_full="?",  # A full load, whose route takes nothing else.
    knows_head="?",  # Whether its entries in `stretch` and `cargo` are up to date.
    knows_tail="?",
)
ROUTE = record(
    load="f8",
    excess="f8",  # Load and volume beyond the vehicle's, and stops out of order, in units of load.
    late="f8",  # Time beyond windows, hours and the longest duration.
    cost="f8",
    capacity="f8",  # This and the next two are its vehicle's, and spare looking that up.
    rate="f8",
    permit="i8",
    permits="i8",  # Those that all its stops have.
    overhead="f8",  # On a truck's first route: what its week costs beyond its routes, or ILLEGAL.
    stops="i4",
    vehicle="i4",  # NONE for an empty route. Like the fields below, kept up only under rules.
    is_kept="?",  # Its vehicle may not change.
    is_touched="?",
    cursor="u4",  # A node at its last edit, from which its head and its tail are soonest known.
    earlier="u4",  # The truck's route before this one, or OUT.
    later="u4",
    volume="f8",
    pickup="f8",
    peak="f8",  # This and the rest are its `Trip`.
    volume_peak="f8",
    faults="f8",
    distance="f8",
    duration="f8",
    warp="f8",
    earliest="f8",
    latest="f8",
)
STRETCH = record(distance="f8", duration="f8", warp="f8", earliest="f8", latest="f8", permits="i8")
SPAN = record(ready="f8", due="f8")
BID = record(price="f8", bulk="f8", most="f8", place="i8", vehicle="i8", berth="i8", left="i8", used="i8")
TERMS = record(
    has_rules="?",  # Anything beyond one capacity and costs that add up leg by leg.
    is_uniform="?",  # One type of vehicle, and no rules but those that limit a sum.
    has_windows="?",
    has_bans="?",
    has_volumes="?",
    has_durations="?",
    has_pickups="?",
    has_shipping="?",
    has_cuts="?",
    has_choices="?",
    has_timetable="?",
    has_detours="?",  # Some stop is sooner reached, or left, by way of another.
    pickups_last="?",
    delivery_first="?",
    cuts_freely="?",
    has_full_loads="?",
    is_dense="?",  # Nearly every stop is on a route.
    metric="i4",  # How a leg is had.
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
    least_time_per_cost="f8",
    mean_removed="f8",  # This and the next four are the `Style`.
    cross_rate="f8",
    disband_rate="f8",
    near="i8",
    far="i8",
    least_load="f8",
    service_per_load="f8",
    stop_tie="f8",  # Prices too small to matter but between equal costs.
    truck_tie="f8",
)
PRICE = record(excess="f8", late="f8")
STATUS = record(
    stops="u4",
    iteration="i8",
    temperature="f8",
    progress="f8",  # From 0 at the hottest to 1 at the coldest.
    is_strict="?",
    is_thorough="?",  # No place and no truck is overlooked. This and the next five describe the trial.
    is_patient="?",  # It is not given up for being dear half way.
    is_bold="?",  # It may break hard limits on the way.
    is_desperate="?",  # A stop with no place nearby is offered every route.
    is_rigid="?",  # No route changes its type to take a stop.
    is_choosy="?",  # It may hold lots back that would fit.
    full_load="f8",  # Routes that hold so much are passed over.
    least_excess_price="f8",
    least_late_price="f8",
    shipping="f8",  # What the trial adds to the carrier's bill.
    cost="f8",  # This and the next four describe the accepted plan.
    routes="i8",
    routed="i8",  # Stops on routes.
    overloaded="i8",  # Routes with excess.
    delayed="i8",  # Routes that are late, and trucks with no legal week.
    best_cost="f8",
    best_iteration="i8",
    repack_rate="f8",  # The share of the trials that only move routes between trucks.
    truck_samples="i8",  # How many trucks a route is offered, beyond those that the trial has touched.
    # Unsigned indices spare numba its test for negative ones.
    spare="u4",  # Where to start looking for an empty route.
    tick="i8",  # Counts scans, for `seen`.
    route_tick="i8",
    bids="u4",  # How much of each list of the same name is in use.
    removed="u4",
    edited="u4",
    touched="u4",
)

TRIAL, ACCEPTED, BEST = range(3)


class Travel(NamedTuple):
    """The problem's legs, by its own node numbers. Empty where the stops' points give them."""

    distances: Floats
    durations: Floats


class Search(NamedTuple):
    """A problem, the accepted plan, the trial plan that is being made from it, and the best plan."""

    terms: Record
    travel: Travel
    stop: Records
    """The stops, then the depot."""
    goods: Records
    """For each stop, what few problems and few steps need."""
    lot: Records
    alternatives: NDArray[np.int32]
    """A row of stops for each alternative of each choice, padded with NONE."""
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
    """(stops, 3): in the best plan, the next node or NONE, the vehicle, and the truck's next route."""
    shortfall: Ints
    """For TRIAL, ACCEPTED and BEST: what is left out.

    Plans are compared by the load of each rank, then by the lots that weigh nothing. Last come all the nodes.
    """
    share: Floats
    """For TRIAL, ACCEPTED and BEST: how many units of each of its node's lots each stop has."""
    stretch: Records
    """(nodes, 2): the way from the depot up to each node, its head, and from it back, its tail."""
    cargo: Floats
    """(nodes, 2, 7): the same for the `Cargo`. Empty if nothing is collected."""
    span: Records
    """For each node, its earliest departure and latest arrival. Exact where its stretches are known."""
    clock: Clock

    removed: NDArray[np.uint32]
    """Stops that the trial has yet to place."""
    edited: NDArray[np.uint32]
    """Nodes in which the trial may differ from the accepted plan."""
    touched: NDArray[np.uint32]
    """Routes in which it may."""
    scratch: NDArray[np.uint32]
    bound: Floats
    """For each place in `scratch`."""
    beside: NDArray[np.uint32]
    """Nodes beside which a stop might go. During a ruin, the gaps that it has left."""
    floor: Floats
    """For each of a batch of them, what its route would charge at least."""
    bid: Records
    """Offers that are yet to be compared as parts."""
    keys: Ints
    """For sorting `removed`."""
    seen: Ints
    """For each node, the tick at which it was last listed."""
    route_seen: Ints
    """The same for routes, by `route_tick`."""
