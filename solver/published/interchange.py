"""The 1-interchange: a stop goes to another route, perhaps for one of its stops, each to a chosen place."""

from typing import NamedTuple

from solver.jit import side_step, step
from solver.legs import Floats, Ints
from solver.published.model import Model, is_timed
from solver.published.moves import Effect
from solver.published.plan import Plan, refresh
from solver.published.tours import cheapest_place, detour, follower, insert, remove


class Interchange(NamedTuple):
    """`stop` follows the position `place` of `route`, and `partner` that of `partner_place` in its stead."""

    stop: int
    route: int
    place: int
    partner: int
    """A stop of `route`, or 0 for none."""
    partner_place: int


NO_INTERCHANGE = Interchange(0, 0, 0, 0, 0)


@side_step
def find_places(model: Model, plan: Plan, one: int, other: int, places: Ints) -> None:
    """Note for each stop of two routes its cheapest place in the other one."""
    for origin, target in ((one, other), (other, one)):
        for stop in plan.tours[origin, 1 : plan.size[origin] + 1]:
            places[stop] = cheapest_place(model.cost, plan.tours[target], plan.size[target], stop, -1)


@step
def shift(stop: int, route: int, place: int) -> Interchange:
    return Interchange(stop, route, place, 0, 0)


@step
def swap(model: Model, plan: Plan, stop: int, place: int, partner: int, partner_place: int) -> Interchange:
    """Both stops leave, and each takes the cheapest place in the other's route.

    The places given are the cheapest while both are still there, or -1 if they are not known.
    """
    place = _place_instead(model, plan, stop, partner, place)
    partner_place = _place_instead(model, plan, partner, stop, partner_place)
    return Interchange(stop, plan.route_of[partner], place, partner, partner_place)


@step
def price_interchange(model: Model, plan: Plan, move: Interchange) -> Effect:
    cost, other_cost = _changes(model.cost, plan, move)
    time, other_time = _changes(model.time, plan, move) if is_timed(model) else (0.0, 0.0)
    return Effect(cost + other_cost, model.load[move.partner] - model.load[move.stop], time, other_time)


@side_step
def make_interchange(model: Model, plan: Plan, move: Interchange) -> None:
    origin = plan.route_of[move.stop]
    size = _trade(plan, origin, move.stop, move.partner, move.partner_place)
    other_size = _trade(plan, move.route, move.partner, move.stop, move.place)
    refresh(model, plan, origin, size)
    refresh(model, plan, move.route, other_size)


@step
def _place_instead(model: Model, plan: Plan, stop: int, leaver: int, known: int) -> int:
    route, absent = plan.route_of[leaver], plan.position[leaver]
    tour = plan.tours[route]
    if known in (-1, absent - 1, absent):
        return cheapest_place(model.cost, tour, plan.size[route], stop, absent)
    in_the_gap = detour(model.cost, tour[absent - 1], stop, tour[absent + 1])
    return absent - 1 if in_the_gap < detour(model.cost, tour[known], stop, tour[known + 1]) else known


@step
def _changes(arcs: Floats, plan: Plan, move: Interchange) -> tuple[float, float]:
    return (
        _change(arcs, plan, plan.route_of[move.stop], move.stop, move.partner, move.partner_place),
        _change(arcs, plan, move.route, move.partner, move.stop, move.place),
    )


@step
def _change(arcs: Floats, plan: Plan, route: int, leaver: int, comer: int, place: int) -> float:
    tour, absent, change = plan.tours[route], -1, 0.0
    if leaver:
        absent = plan.position[leaver]
        change -= detour(arcs, tour[absent - 1], leaver, tour[absent + 1])
    if comer:
        change += detour(arcs, tour[place], comer, follower(tour, place, absent))
    return change


@side_step
def _trade(plan: Plan, route: int, leaver: int, comer: int, place: int) -> int:
    tour, size = plan.tours[route], plan.size[route]
    if leaver:
        remove(tour, size, plan.position[leaver])
        size -= 1
        place -= plan.position[leaver] <= place
    if comer:
        insert(tour, size, comer, place)
        size += 1
    return size
