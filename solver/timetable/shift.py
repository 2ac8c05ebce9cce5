"""What a driver can do next. Each function changes a label, and says whether that broke no rule."""

from solver.jit import side_step, step
from solver.problem import TIME_TOLERANCE
from solver.records import Record
from solver.timetable.clock import BREAK, DRIVE, HOME, RELOAD, SERVICE, WAIT, Log

TOLERANCE = 0.9 * TIME_TOLERANCE
LAST_START = 1.0
"""A shift starts at least so long before its day ends."""
DOORSTEP = 1.0
"""A truck that finds the depot closed rests this far short of it, so that its last shift is not empty."""
NIGHT_BURDEN = 1e4
BREAK_BURDEN = 1e-3

EARLY, REST, PAUSE, FRESH = 1, 2, 4, 8
"""Choices: to rest where a break is due, to rest on arrival, to take a break there, to begin a new shift."""


@step
def room(rules: Record, label: Record) -> float:
    """How much longer the shift may last."""
    return min(label.closes - label.now, rules.max_shift - (label.now - label.start))


@step
def _write(log: Log, label: Record, activity: int, length: float) -> None:
    if len(log.rows):
        row = log.rows[log.marks.rows]
        row.activity, row.call, row.day = activity, log.marks.call, label.day
        row.start, row.end = label.now, label.now + length
        log.marks.rows += 1


@step
def _put_off(log: Log, first_row: int, delay: float) -> None:
    for index in range(first_row, log.marks.rows):
        log.rows[index].start += delay
        log.rows[index].end += delay


@step
def _spend(rules: Record, label: Record, log: Log, activity: int, length: float) -> None:
    """Time on a route, which is paid."""
    _write(log, label, activity, length)
    label.now += length
    label.duration += length
    label.cost += rules.duration_cost * length


@step
def _pause(rules: Record, label: Record, log: Log, activity: int, length: float, is_away: bool) -> None:
    if is_away:
        _spend(rules, label, log, activity, length)
        label.burden += length
    else:
        label.now += length
    if length >= rules.break_length:
        label.driven = label.worked = 0.0
    label.burden += BREAK_BURDEN * (activity == BREAK)


@step
def _begin_shift(rules: Record, label: Record, log: Log, day: int) -> bool:
    start = max(rules.opens[day], label.now + rules.rest - (day - label.day) * rules.day_length)
    label.day, label.start, label.now, label.closes = day, start, start, rules.closes[day]
    label.slack, label.route_slack = rules.day_length - LAST_START - start, 0.0
    label.driven = label.worked = label.shift_driven = 0.0
    label.trips = 0
    label.shifts += 1
    label.cost += rules.shift_cost
    log.marks.shift_row = log.marks.rows
    return label.slack >= 0 and label.shifts <= rules.max_shifts


@step
def _rest(rules: Record, label: Record, log: Log) -> bool:
    """A night away."""
    has_begun = label.duration > 0 and label.now > label.start
    if not has_begun or label.nights >= rules.max_nights or label.day + 1 >= rules.days:
        return False
    label.nights += 1
    label.cost += rules.night_cost
    label.burden += NIGHT_BURDEN
    return _begin_shift(rules, label, log, label.day + 1)


@step
def until_break(rules: Record, label: Record) -> float:
    """How long the driver may drive on."""
    return min(rules.break_after_driving - label.driven, rules.break_after_work - label.worked)


@step
def _drive(rules: Record, label: Record, log: Log, length: float, rests_early: bool) -> bool:
    """Breaks and nights fall as late as they may."""
    while length > 0:
        today = min(rules.max_shift_driving - label.shift_driven, room(rules, label))
        stretch = min(today, until_break(rules, label))
        stretch = length if stretch >= length - TOLERANCE else max(stretch, 0.0)
        if stretch > 0:
            _spend(rules, label, log, DRIVE, stretch)
        label.driven += stretch
        label.worked += stretch
        label.shift_driven += stretch
        length -= stretch
        if length == 0:
            break
        may_go_on = today - stretch > TOLERANCE and room(rules, label) > rules.break_length + TOLERANCE
        if may_go_on and not rests_early:
            _pause(rules, label, log, BREAK, rules.break_length, True)
        elif not _rest(rules, label, log):
            return False
        rests_early = False
    return True


@side_step
def approach(rules: Record, label: Record, log: Log, call: Record, choice: int) -> bool:
    """Drive to a stop or home."""
    last = min(call.drive / 2, DOORSTEP) if choice & REST and call.kind == HOME else 0.0
    if not _drive(rules, label, log, call.drive - last, choice & EARLY > 0):
        return False
    if choice & REST:
        label.is_hindered = True
        has_more = call.kind != HOME or last > 0
        return has_more and _rest(rules, label, log) and _drive(rules, label, log, last, False)
    return True


@step
def _wait_for(rules: Record, label: Record, log: Log, opens: float, is_away: bool) -> bool:
    """By starting the shift later, else by leaving the depot later, else by standing still."""
    wait, is_first = opens - label.now, label.now == label.start
    if wait <= 0:
        return True
    later = min(wait, max(min(label.slack, label.closes - label.now), 0.0))
    longer = min(wait - later, max(label.route_slack - later, 0.0))
    _put_off(log, log.marks.shift_row, later)
    _put_off(log, log.marks.route_row, longer)
    label.start += later
    label.now += later + longer
    label.slack -= later + longer
    label.route_slack -= later + longer
    wait -= later + longer
    if wait > TOLERANCE:
        label.is_hindered |= is_away
        _pause(rules, label, log, WAIT, wait, is_away)
    elif is_first:
        label.now = label.start
    return wait <= TOLERANCE or not is_first


@step
def _is_in_time(rules: Record, label: Record, spare: float) -> bool:
    """Whether what has just been done, `spare` before it was too late to begin, breaks no limit."""
    label.slack = min(label.slack, spare, label.closes - label.now)
    label.route_slack = min(label.route_slack, spare)
    excess = max(label.worked - rules.break_after_work, label.duration - rules.max_duration)
    return min(spare, room(rules, label), -excess) >= -TOLERANCE


@side_step
def arrive(
    rules: Record, label: Record, log: Log, call: Record, choice: int, opens: float, closes: float
) -> bool:
    """Serve a stop, or enter the depot, within these hours."""
    if choice & PAUSE:
        _pause(rules, label, log, BREAK, rules.break_length, True)
    if not _wait_for(rules, label, log, opens, True):
        return False
    spare = closes - label.now
    if call.kind != HOME:
        _spend(rules, label, log, SERVICE, call.service)
        label.worked += call.service
    return _is_in_time(rules, label, spare)


@side_step
def leave(
    rules: Record, label: Record, log: Log, call: Record, choice: int, day: int, opens: float, closes: float
) -> bool:
    """Set out on a route, within these hours of the depot."""
    label.cost_before, label.duration, label.nights, label.route_slack = label.cost, 0.0, 0, 0.0
    is_fresh, reload = choice & FRESH > 0, 0.0 if choice & FRESH else rules.reload
    if is_fresh and not _begin_shift(rules, label, log, day):
        return False
    label.is_hindered = (
        not is_fresh or label.start > rules.opens[day] or call.release > day * rules.day_length
    )
    if choice & PAUSE:
        _pause(rules, label, log, BREAK, rules.break_length, False)
    ready = max(opens, call.release - day * rules.day_length)
    if not _wait_for(rules, label, log, ready - reload, False):
        return False
    log.marks.route_row = log.marks.rows
    if not is_fresh:
        _write(log, label, RELOAD, reload)
        label.now += reload
        label.worked += reload
        label.week_worked += reload
        label.route_slack = rules.day_length
    label.trips += 1
    is_allowed = label.trips <= rules.max_trips and label.week_worked <= rules.max_work + TOLERANCE
    return _is_in_time(rules, label, closes - label.now) and is_allowed
