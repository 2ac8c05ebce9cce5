"""What a ruin also does under rules: it changes vehicles, and gives what is left out another try."""

from solver.auto.edits import depot_of, enlist, is_stop, touch, unlink
from solver.auto.rules.left_out import gather, recall_left_out
from solver.auto.rules.pricing import assign, is_sealed, refit, reprice
from solver.auto.rules.truck_moves import rehouse
from solver.auto.rules.trucks import ALONE, attach, detach, is_alone, retime
from solver.auto.state import ACCEPTED, OUT, Search
from solver.jit import step
from solver.records import NONE
from solver.rng import below, uniform

CHANGE_RATE = 0.15
"""How often a ruined route takes a random vehicle."""
REFIT_RATE = 0.3
"""How often it takes the vehicle that suits what is left of it."""
OUTGROWN_RATE = 0.5
"""How often it gives up all its stops, if the random vehicle is too small for them."""
CHOICE_RATE = 0.9
"""How often the choices of the removed stops are made anew."""
INVITED = 2
INVITATIONS = 60
FULL = 0.998
"""Under free cuts, so many routes with room are sought in so many draws. One with this share has none."""


@step
def _change_vehicle(s: Search, route: int) -> None:
    """Take an idle vehicle, or trade with another route."""
    own, vehicle = s.route[route].vehicle, below(s.rng, len(s.vehicle))
    other = s.node[below(s.rng, s.status.stops)].route
    is_free = is_alone(s.route[route]) and is_alone(s.route[other]) and not s.route[other].is_kept
    if s.vehicle[vehicle].idle > 0:
        if s.terms.has_timetable:
            detach(s, route)
        attach(s, route, vehicle, ALONE)
    elif other != OUT and is_free and not is_sealed(s, other):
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
def _invite(s: Search) -> None:
    """Touch a few routes from anywhere that have room, so that their legs to the depot are tried too."""
    wanted = INVITED
    for _ in range(INVITATIONS):
        index = s.node[below(s.rng, s.status.stops)].route
        if s.route[index].load < s.route[index].capacity * FULL:
            touch(s, index)
            wanted -= 1
            if wanted == 0:
                break


@step
def retime_touched(s: Search) -> None:
    for route in s.touched[: s.status.touched * s.terms.has_timetable]:
        if s.route[route].stops == 0 and not s.route[route].is_kept:
            detach(s, route)
        elif s.route[route].vehicle != NONE:
            retime(s, route)


@step
def refit_touched(s: Search) -> None:
    for route in s.touched[: s.status.touched]:
        if s.terms.has_timetable:
            rehouse(s, route)
        else:
            refit(s, route)


@step
def shake_fleet(s: Search, seed: int) -> None:
    """Finish a ruin, leaving every touched route priced."""
    is_mixed, draw, first = len(s.vehicle) > 1, uniform(s.rng), s.touched[0]
    if is_mixed and draw < CHANGE_RATE and s.status.touched and not s.route[first].is_kept:
        _change_vehicle(s, first)
    is_outgrown = (
        is_mixed and draw < CHANGE_RATE and s.route[first].load > s.vehicle[s.route[first].vehicle].capacity
    )
    disbanded = first if uniform(s.rng) < (OUTGROWN_RATE if is_outgrown else s.terms.disband_rate) else NONE
    for route in s.touched[: s.status.touched]:
        if (s.terms.has_bans and s.route[route].stops) or route == disbanded:
            _evict(s, route, route == disbanded)
    chooses_anew = s.terms.has_choices and uniform(s.rng) < CHOICE_RATE
    gather(s, chooses_anew)
    if s.shortfall[ACCEPTED, -1] or s.terms.has_shipping:
        recall_left_out(s, seed, chooses_anew)
    if s.terms.cuts_freely:
        _invite(s)
    for route in s.touched[: s.status.touched]:
        reprice(s, route)
    retime_touched(s)
    if is_mixed and draw > 1 - REFIT_RATE:
        refit_touched(s)
