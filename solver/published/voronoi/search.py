"""An iteration: the best interchange that is not tabu, under penalties, and 3-opt on its two routes."""

from math import inf
from typing import NamedTuple

from solver.jit import kernel, side_step, step
from solver.legs import Ints
from solver.published.frequency import count_move, toll
from solver.published.graph import Graph
from solver.published.interchange import (
    NO_INTERCHANGE,
    Interchange,
    find_places,
    make_interchange,
    price_interchange,
    shift,
    swap,
)
from solver.published.memory import Memory, draw_expiry, forget_route, is_tabu, keep_if_best
from solver.published.model import Model
from solver.published.penalties import Penalties, adapt, beats_best, penalised
from solver.published.plan import Plan
from solver.published.three_opt import three_opt


class Neighbourhood(NamedTuple):
    voronoi: Graph
    is_restricted: bool
    places: Ints
    """Room for `find_places`."""


class Choice(NamedTuple):
    """The best move so far, and the least value of any move between the routes being scanned."""

    value: float
    move: Interchange
    floor: float


@kernel
def iterate(
    model: Model, plan: Plan, memory: Memory, penalties: Penalties, near: Neighbourhood, iterations: int
) -> None:
    for _ in range(iterations):
        memory.status["iteration"] += 1
        move = _best_move(model, plan, memory, penalties, near)
        if move.stop:
            origin, expiry = plan.route_of[move.stop], draw_expiry(memory)
            memory.tabu_until[move.stop, origin] = memory.tabu_until[move.partner, move.route] = expiry
            count_move(memory, penalties.frequency, (move.stop, move.partner))
            make_interchange(model, plan, move)
            for route in (origin, move.route):
                three_opt(model, plan, route)
                forget_route(memory, route)
            keep_if_best(model, plan, memory)
        adapt(model, plan, memory, penalties)


@side_step
def _best_move(
    model: Model, plan: Plan, memory: Memory, penalties: Penalties, near: Neighbourhood
) -> Interchange:
    voronoi, is_restricted, places = near
    choice = Choice(inf, NO_INTERCHANGE, inf)
    for one in range(len(plan.size)):
        for other in range(one):
            if memory.floors[one, other] < choice.value:
                choice = Choice(choice.value, choice.move, inf)
                if is_restricted:
                    choice = _scan_neighbours(model, plan, memory, penalties, voronoi, one, other, choice)
                else:
                    choice = _scan_all(model, plan, memory, penalties, places, one, other, choice)
                memory.floors[one, other] = choice.floor
    return choice.move


@step
def _scan_neighbours(
    model: Model,
    plan: Plan,
    memory: Memory,
    penalties: Penalties,
    voronoi: Graph,
    one: int,
    other: int,
    choice: Choice,
) -> Choice:
    """A stop may go just before or after a Voronoi neighbour, the depot included, or swap with one."""
    for origin, target in ((one, other), (other, one)):
        for stop in plan.tours[origin, 1 : plan.size[origin] + 1]:
            for index in range(voronoi.degree[stop]):
                node = voronoi.neighbours[stop, index]
                if node and plan.route_of[node] != target:
                    continue
                places = (plan.position[node] - 1, plan.position[node]) if node else (0, plan.size[target])
                for place in places:
                    choice = _weigh(model, plan, memory, penalties, shift(stop, target, place), choice)
                if node > stop:
                    move = swap(model, plan, stop, -1, node, -1)
                    choice = _weigh(model, plan, memory, penalties, move, choice)
    return choice


@step
def _scan_all(
    model: Model,
    plan: Plan,
    memory: Memory,
    penalties: Penalties,
    places: Ints,
    one: int,
    other: int,
    choice: Choice,
) -> Choice:
    find_places(model, plan, one, other, places)
    for origin, target in ((one, other), (other, one)):
        for stop in plan.tours[origin, 1 : plan.size[origin] + 1]:
            choice = _weigh(model, plan, memory, penalties, shift(stop, target, places[stop]), choice)
    for stop in plan.tours[one, 1 : plan.size[one] + 1]:
        for partner in plan.tours[other, 1 : plan.size[other] + 1]:
            move = swap(model, plan, stop, places[stop], partner, places[partner])
            choice = _weigh(model, plan, memory, penalties, move, choice)
    return choice


@step
def _weigh(
    model: Model, plan: Plan, memory: Memory, penalties: Penalties, move: Interchange, choice: Choice
) -> Choice:
    origin, effect = plan.route_of[move.stop], price_interchange(model, plan, move)
    value = penalised(model, plan, penalties, origin, move.route, effect)
    if abs(value) <= model.tolerance:
        return choice
    if value > 0:
        value += toll(penalties.frequency, (move.stop, move.partner))
    floor = min(choice.floor, value)
    if value < choice.value:
        is_undoing = is_tabu(memory, move.stop, move.route)
        is_undoing |= move.partner > 0 and is_tabu(memory, move.partner, origin)
        if not is_undoing or beats_best(model, plan, memory, origin, move.route, effect):
            return Choice(value, move, floor)
    return Choice(choice.value, choice.move, floor)
