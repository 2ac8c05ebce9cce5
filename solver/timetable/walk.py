"""The cheapest legal way to drive an itinerary, found by following every choice that could matter.

The choices are the day of each route, the span of each dealer's hours, and whether to take a break or a
night where the truck has to stand anyway.
"""

import numpy as np

from solver.jit import kernel, side_step, step
from solver.records import NONE, Record, int64
from solver.timetable.clock import HOME, LEAVE, WIDTH, Clock, Log
from solver.timetable.labels import keep, preferred
from solver.timetable.shift import (
    EARLY,
    FRESH,
    PAUSE,
    REST,
    TOLERANCE,
    approach,
    arrive,
    leave,
    room,
    until_break,
)

ARRIVED, SERVED = 4 * WIDTH, 4 * WIDTH + 1
"""The two single labels."""
DAY_SHIFT, SPAN_SHIFT = 4, 8
"""Where a choice holds its day and its span of hours."""


@step
def _keep(c: Clock, first: int, count: int, choice: int) -> int:
    if len(c.trail):
        entry = c.log.marks.trail
        c.trail[entry, 0], c.trail[entry, 1] = c.label[SERVED].trail, choice
        c.label[SERVED].trail, c.log.marks.trail = entry, entry + 1
    if count == 0:
        c.label[first] = c.label[SERVED]
        return 1
    return keep(c.label, first, count, SERVED)


@step
def _needs_a_break_later(rules: Record, label: Record, call: Record) -> bool:
    return label.worked > 0 and call.week_left > until_break(rules, label)


@step
def _set_out(c: Clock, rules: Record, call: Record, day: int, origin: int, first: int, count: int) -> int:
    """Every way to leave on this day, for the truck that the label `origin` left at the depot."""
    is_fresh = c.label[origin].day < day
    for pauses in range(1 + (not is_fresh and _needs_a_break_later(rules, c.label[origin], call))):
        choice = FRESH * is_fresh | PAUSE * pauses | day << DAY_SHIFT
        for span in range(c.hours.shape[2]):
            opens, closes = c.hours[0, day, span, 0], c.hours[0, day, span, 1]
            c.label[SERVED] = c.label[origin]
            if opens < np.inf and leave(rules, c.label[SERVED], c.log, call, choice, day, opens, closes):
                count = _keep(c, first, count, choice | span << SPAN_SHIFT)
                break
    return count


@step
def _serve(c: Clock, rules: Record, call: Record, choice: int, first: int, count: int) -> tuple[int, bool]:
    """Every way to go on from the label ARRIVED. Also says whether one of them does not have to stand."""
    arrived, served, is_smooth = c.label[ARRIVED], c.label[SERVED], False
    for span in range(c.hours.shape[2]):
        opens, closes = c.hours[call.node, arrived.day, span, 0], c.hours[call.node, arrived.day, span, 1]
        if opens == np.inf or closes < arrived.now - TOLERANCE:
            continue
        is_tired = arrived.worked + call.service > rules.break_after_work
        is_idle = opens > arrived.now and _needs_a_break_later(rules, arrived, call)
        for pauses in range(1 + (is_tired or is_idle)):
            c.label[SERVED] = arrived
            if arrive(rules, served, c.log, call, PAUSE * pauses, opens, closes):
                is_smooth |= served.burden == arrived.burden or (is_tired and opens <= arrived.now)
                count = _keep(c, first, count, choice | PAUSE * pauses | span << SPAN_SHIFT)
        if is_smooth and call.kind == HOME:
            break
    return count, is_smooth


@step
def _could_rest_early(rules: Record, label: Record, call: Record) -> bool:
    """Whether a break falls on this leg of a route that cannot end today, or has no time for the break."""
    is_too_far = label.shift_driven + call.driving_left > rules.max_shift_driving
    time_left = min(room(rules, label), rules.max_duration - label.duration)
    is_too_long = call.work_left + rules.break_length > time_left
    return call.drive > until_break(rules, label) and (is_too_far or is_too_long)


@step
def _go_on(c: Clock, rules: Record, call: Record, origin: int, first: int, count: int) -> int:
    label = c.label[origin]
    has_nights = label.nights < rules.max_nights
    for early in range(1 + (has_nights and _could_rest_early(rules, label, call))):
        for rests in range(1 + has_nights):
            c.label[ARRIVED], choice = label, EARLY * early | REST * rests
            if not approach(rules, c.label[ARRIVED], c.log, call, choice):
                break
            count, is_smooth = _serve(c, rules, call, choice, first, count)
            if is_smooth:
                break
    return count


@step
def _drive_route(c: Clock, rules: Record, index: int, count: int) -> tuple[int, int]:
    """From the `count` labels at 0, which have left by the call `index`, to the set that gets home."""
    first = 0
    while count and c.call[index].kind != HOME:
        index += 1
        found = 0
        for origin in range(first, first + count):
            found = _go_on(c, rules, c.call[index], origin, WIDTH - first, found)
        first, count = WIDTH - first, found
    return first, count


@step
def _add_route(c: Clock, rules: Record, index: int, before: int, count: int, after: int) -> int:
    """From the trucks at home in the set `before` to those in `after`. Days are tried until one is ideal."""
    call, found = c.call[index], 0
    least = c.label[preferred(c.label, before, count)].cost + TOLERANCE
    for day in range(rules.days):
        leaving, is_ideal = 0, False
        for origin in range(before, before + count):
            if call.days >> day & 1 and c.label[origin].day <= day and rules.opens[day] < np.inf:
                leaving = _set_out(c, rules, call, day, origin, 0, leaving)
        first, home = _drive_route(c, rules, index, leaving)
        for origin in range(first, first + home):
            label = c.label[origin]
            is_plain = label.nights == 0 and label.duration <= call.work_left + TOLERANCE
            is_ideal |= label.cost_before <= least and (is_plain or not label.is_hindered)
            found = keep(c.label, after, found, origin)
        if is_ideal:
            break
    return found


@step
def _is_within_totals(c: Clock, rules: Record, calls: int) -> bool:
    """Also notes on each call how much is left to do."""
    driving = work = week_driving = week = 0.0
    for index in range(calls - 1, -1, -1):
        call = c.call[index]
        if call.kind == HOME:
            driving = work = 0.0
        driving += call.drive
        work += call.drive + call.service
        week_driving += call.drive
        week += call.drive + call.service
        call.driving_left, call.work_left, call.week_left = driving, work, week
        if driving > (rules.max_nights + 1) * rules.max_shift_driving + TOLERANCE:
            return False
    return week_driving <= rules.max_driving + TOLERANCE and week <= rules.week + TOLERANCE


@side_step
def walk(c: Clock, vehicle: int, calls: int) -> float:
    """What the time, the nights and the shifts of the first `calls` cost. Infinite if nothing is legal."""
    rules, before, count = c.rules[vehicle], 2 * WIDTH, 1
    if not _is_within_totals(c, rules, calls):
        return np.inf
    label = c.label[before]
    label.day, label.now, label.shifts, label.trail = NONE, -np.inf, 0, NONE
    label.cost, label.burden, label.week_worked = 0.0, 0.0, c.call[0].week_left
    for index in range(calls):
        if c.call[index].kind == LEAVE:
            count = _add_route(c, rules, index, before, count, 5 * WIDTH - before)
            before = 5 * WIDTH - before
            if count == 0:
                return np.inf
    c.log.marks.best = preferred(c.label, before, count)
    return c.label[c.log.marks.best].cost


@kernel
def trace(c: Clock, vehicle: int, log: Log) -> bool:
    """Walk the whole itinerary, and drive its best way again into the log."""
    if walk(c, vehicle, len(c.call)) == np.inf:
        return False
    rules, label, entry = c.rules[vehicle], c.label[SERVED], c.label[c.log.marks.best].trail
    choices = np.zeros(len(c.call), np.int64)
    for index in range(len(c.call) - 1, -1, -1):
        entry, choices[index] = c.trail[entry, 0], c.trail[entry, 1]
    label.day, label.now, label.shifts, label.week_worked = NONE, -np.inf, 0, 0.0
    for index in range(len(c.call)):
        call, choice, log.marks.call = c.call[index], int64(choices[index]), index
        day = choice >> DAY_SHIFT & 7
        if call.kind != LEAVE:
            approach(rules, label, log, call, choice)
            day = label.day
        opens, closes = c.hours[call.node, day, choice >> SPAN_SHIFT]
        if call.kind == LEAVE:
            leave(rules, label, log, call, choice, day, opens, closes)
        else:
            arrive(rules, label, log, call, choice, opens, closes)
    return True
