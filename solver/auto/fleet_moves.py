"""What a ruin also does under rules: it changes vehicles, and gives stops that are left out another try."""

from solver.auto.edits import depot_of, enlist, is_stop, touch, unlink
from solver.auto.pricing import assign, refit, reprice
from solver.auto.state import ACCEPTED, NONE, OUT, Search
from solver.auto.trial import count_as_left_out
from solver.jit import side_step, step
from solver.rng import below, uniform

CHANGE_RATE = 0.15
"""How often a ruined route takes a random vehicle."""
REFIT_RATE = 0.3
"""How often it takes the vehicle that suits what is left of it."""
DISBAND_RATE = 0.01
"""How often it gives up all its stops."""
MOST_RECALLED = 6


@step
def _change_vehicle(s: Search, route: int) -> None:
    """Take an idle vehicle, or trade with another route."""
    own, vehicle = s.route[route].vehicle, below(s.rng, len(s.vehicle))
    other = s.node[below(s.rng, s.status.stops)].route
    if s.vehicle[vehicle].idle > 0:
        assign(s, route, vehicle)
    elif other != OUT and not s.route[other].is_kept:
        touch(s, other)
        assign(s, route, s.route[other].vehicle)
        assign(s, other, own)


@step
def _evict(s: Search, route: int, everyone: bool) -> None:
    """Remove the stops that the route's vehicle may not visit, or all."""
    node = s.node[depot_of(s, route)].next
    while is_stop(s, node):
        stop, node = node, s.node[node].next
        if everyone or not s.allowed[stop, s.route[route].vehicle]:
            unlink(s, stop)
            enlist(s, stop)


@step
def _recall_left_out(s: Search, seed: int) -> None:
    """Enlist a few stops that are left out: from near the seed, or from anywhere."""
    is_local, stop = uniform(s.rng) < 0.5, below(s.rng, s.status.stops)
    wanted = min(1 + below(s.rng, MOST_RECALLED), s.shortfall[ACCEPTED, -1])
    s.status.tick += 1
    for index in range(s.neighbours.shape[1] if is_local else s.status.stops):
        stop = s.neighbours[seed, index] if is_local else (stop + 1) % s.status.stops
        if s.accepted_node[stop].route == OUT and s.seen[stop] != s.status.tick:
            s.seen[stop] = s.status.tick
            count_as_left_out(s, stop, -1)
            enlist(s, stop)
            wanted -= 1
            if wanted == 0:
                break


@side_step
def shake_fleet(s: Search, seed: int) -> None:
    """Finish a ruin, leaving every touched route priced."""
    is_mixed, draw = len(s.vehicle) > 1, uniform(s.rng)
    if is_mixed and draw < CHANGE_RATE and s.status.touched and not s.route[s.touched[0]].is_kept:
        _change_vehicle(s, s.touched[0])
    disbanded = s.touched[0] if uniform(s.rng) < DISBAND_RATE else NONE
    for route in s.touched[: s.status.touched]:
        if s.terms.has_bans or route == disbanded:
            _evict(s, route, route == disbanded)
        reprice(s, route)
        if is_mixed and draw > 1 - REFIT_RATE:
            refit(s, route)
    if s.shortfall[ACCEPTED, -1]:
        _recall_left_out(s, seed)
