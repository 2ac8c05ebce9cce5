"""Putting removed nodes back under rules, each in its cheapest place, in parts, or with the carrier."""

import numpy as np

from solver.auto.places import Offer
from solver.auto.rules.choices import choose, standing_offer
from solver.auto.rules.cuts import place_in_parts
from solver.auto.rules.fleet_moves import refit_touched
from solver.auto.rules.left_out import count_as_left_out, fee
from solver.auto.rules.places import find_place, take
from solver.auto.rules.trucks import STAY
from solver.auto.state import ACCEPTED, TRIAL, UNAFFORDABLE, Search
from solver.auto.trial import change_in_value, compare_shortfall
from solver.jit import side_step, step
from solver.records import NONE, int64
from solver.rng import below, uniform

PATIENCE_RATE = 0.06
"""How often a trial goes on when it is already too dear. A stop can make a route cheaper, or mend it."""
RIGID_RATE = 0.6
"""How often routes keep their types. Else a fleet drifts to its largest, a stop at a time."""
CHOOSY_RATE = 0.4
EAGER_RATE = 0.3
"""How often the first few stops are placed whatever the carrier asks, as others may then follow cheaply."""


@step
def set_mood(s: Search) -> None:
    status, is_complete = s.status, s.shortfall[ACCEPTED, -1] == 0
    status.is_thorough = False
    status.is_patient = uniform(s.rng) < PATIENCE_RATE * (1 + 3 * s.terms.has_detours)
    status.is_bold = status.is_patient and s.terms.has_detours and (status.is_strict or s.terms.has_timetable)
    status.is_desperate = not is_complete or (
        status.is_patient and (status.is_strict or s.terms.has_timetable)
    )
    status.is_rigid = len(s.vehicle) == 1 or uniform(s.rng) < RIGID_RATE
    status.is_choosy = not is_complete and uniform(s.rng) < CHOOSY_RATE


@step
def _ceiling(s: Search, allowance: float) -> float:
    """The most that the next stop may cost."""
    if s.status.is_bold:
        return np.inf
    if s.status.is_patient or s.shortfall[ACCEPTED, -1]:
        return UNAFFORDABLE
    return allowance - change_in_value(s)


@step
def _place(s: Search, stop: int, ceiling: float, is_eager: bool, is_chosen: bool) -> bool:
    """Returns False if the trial is lost."""
    if s.terms.has_cuts and s.goods[stop].lots:
        place_in_parts(s, stop, ceiling, is_eager)
    else:
        is_shippable = s.terms.has_shipping and not is_eager and s.stop[stop].home == NONE
        limit = min(ceiling, fee(s.goods[stop], s.stop[stop].load)) if is_shippable else ceiling
        offer = standing_offer(s, stop) if is_chosen else Offer(limit, NONE, NONE, STAY)
        if offer.place == NONE or offer.price >= limit:
            offer = find_place(s, stop, limit, False)
        if offer.place != NONE:
            take(s, stop, offer)
            return True
    count_as_left_out(s, stop, 1)
    return s.stop[stop].home == NONE and (s.shortfall[ACCEPTED, -1] > 0 or s.shortfall[TRIAL, -1] == 0)


@side_step
def recreate_under_rules(s: Search, allowance: float) -> bool:
    """Whether the trial serves more than the accepted plan, or as much for less than `allowance` extra."""
    is_eager = s.terms.has_shipping and not s.status.is_thorough and uniform(s.rng) < EAGER_RATE
    eager = 1 + below(s.rng, s.status.removed) if is_eager else 0
    for index, stop in enumerate(s.removed[: s.status.removed]):
        row = choose(s, stop, _ceiling(s, allowance)) if s.node[stop].is_spared else NONE
        for column in range(1 if row == NONE else s.alternatives.shape[1]):
            member = int64(stop) if row == NONE else int64(s.alternatives[row, column])
            if member != NONE and not _place(s, member, _ceiling(s, allowance), index < eager, row != NONE):
                return False
    if len(s.vehicle) > 1 and not s.status.is_thorough:
        refit_touched(s)
    shortfall = compare_shortfall(s, TRIAL, ACCEPTED)
    return shortfall <= 0 and change_in_value(s) < (UNAFFORDABLE if shortfall else allowance)
