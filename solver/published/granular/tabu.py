"""A move is tabu if it brings back an arc that a recent one removed."""

from solver.jit import side_step, step
from solver.legs import Ints
from solver.published.memory import Memory, is_tabu
from solver.published.model import Model
from solver.published.moves import Effect, Move, draft
from solver.published.penalties import beats_best
from solver.published.plan import Plan


@side_step
def is_allowed(model: Model, plan: Plan, memory: Memory, move: Move, effect: Effect) -> bool:
    one, other = move[0].route, move[1].route
    if beats_best(model, plan, memory, one, other, effect):
        return True
    size, other_size = draft(plan, move)
    if _restores_an_arc(model, plan, memory, plan.drafts[0], size):
        return False
    return one == other or not _restores_an_arc(model, plan, memory, plan.drafts[1], other_size)


@side_step
def _restores_an_arc(model: Model, plan: Plan, memory: Memory, tour: Ints, size: int) -> bool:
    for position in range(size + 1):
        tail, head = tour[position], tour[position + 1]
        is_kept = _is_driven(plan, tail, head) or (model.is_symmetric and _is_driven(plan, head, tail))
        if not is_kept and is_tabu(memory, tail, head):
            return True
    return False


@step
def _is_driven(plan: Plan, tail: int, head: int) -> bool:
    if tail == 0:
        return head == 0 or plan.position[head] == 1
    return plan.tours[plan.route_of[tail], plan.position[tail] + 1] == head


@side_step
def forbid_arcs(model: Model, plan: Plan, memory: Memory, route: int, expiry: int) -> None:
    """Mark all arcs of a route that is about to change. The mark counts only on those that then go."""
    for position in range(plan.size[route] + 1):
        tail, head = plan.tours[route, position], plan.tours[route, position + 1]
        memory.tabu_until[tail, head] = expiry
        if model.is_symmetric:
            memory.tabu_until[head, tail] = expiry
