"""Each truck's week, read from the timeline: its shifts, and every limit on its driver."""

from collections.abc import Iterable
from datetime import timedelta
from itertools import pairwise

from tasks.audit.case import DAY, Case, clock, grouped, length, minutes_of
from tasks.audit.findings import TIME_SLACK, Breach, Breaches, Faults, Findings, above, is_close, overrun
from tasks.settings.timetable import TimetableSettings
from tasks.warehouse.rows import Activity

Shift = list[Activity]
_WORK = ("drive", "service", "reload")


def shift_findings(case: Case) -> Findings:
    if (rules := case.settings.timetable) is None:
        return
    closed = rules.days_closed(case.monday)
    for truck_id, rows in grouped(case.plan.timeline, lambda row: row.truck_id).items():
        shifts = shifts_of(rows)
        if faults := list(_order_faults(rows, shifts, rules)):
            yield from (f"Truck {truck_id}: {fault}" for fault in faults)
            continue
        for shift in shifts:
            yield from _calendar_breaches(case, shift, rules, closed)
            yield from _daily_breaches(case, shift, rules)
            yield from _break_findings(shift, rules)
        yield from _weekly_breaches(shifts, rules)


def shifts_of(rows: list[Activity]) -> list[Shift]:
    """One truck's. A shift begins after a night away, and with a route that has no reload."""
    shifts: list[Shift] = [rows[:1]]
    for last, row in pairwise(rows):
        if last.activity == "rest" or (row.route_id != last.route_id and row.activity != "reload"):
            shifts.append([])
        if row.activity != "rest":
            shifts[-1].append(row)
    return [shift for shift in shifts if shift]


def _order_faults(rows: list[Activity], shifts: list[Shift], rules: TimetableSettings) -> Faults:
    if any(_gap(last, row) < -TIME_SLACK for last, row in pairwise(rows)):
        yield "it does two things at once, or its rows are out of order."
    if rows[0].activity == "reload":
        yield "it reloads before its first route."
    if any(
        row.activity == "reload" and not is_close(length(row), rules.reload_min, TIME_SLACK) for row in rows
    ):
        yield "a reload does not take reload_min."
    for last, shift in pairwise(shifts):
        days = (shift[0].starts_at.date() - last[0].starts_at.date()).days
        if days < 1:
            yield f"it starts two shifts on {shift[0].starts_at.date()}."
        elif days > 1 and shift[0].route_id == last[-1].route_id:
            yield f"route {shift[0].route_id} stands still for a whole day."


def _calendar_breaches(case: Case, shift: Shift, rules: TimetableSettings, closed: list[int]) -> Breaches:
    route_id, day = shift[0].route_id, (shift[0].starts_at.date() - case.monday).days
    if day not in rules.weekdays:
        yield Breach(route_id, None, "days")
    end = clock(shift[-1].ends_at, case.monday) - TIME_SLACK
    for off in (off for off in closed if off == day or DAY * day < DAY * off < end):
        yield Breach(route_id, None, "closed" if case.monday + timedelta(off) in rules.closed else "holidays")


def _daily_breaches(case: Case, shift: Shift, rules: TimetableSettings) -> Breaches:
    first, last = shift[0], shift[-1]
    vehicle, day = case.vehicle(case.routes[first.route_id]), first.starts_at.date()
    opens = (case.depot.opens or 0) if vehicle.opens is None else vehicle.opens
    yield from above(first.route_id, "opens", opens, clock(first.starts_at, day), TIME_SLACK)
    yield from above(last.route_id, "closes", clock(last.ends_at, day), vehicle.closes, TIME_SLACK)
    elapsed = ((row.route_id, _gap(before, row) + length(row)) for before, row in pairwise(shift))
    yield from overrun("max_shift_min", rules.max_shift_min, [(first.route_id, length(first)), *elapsed])
    yield from overrun("max_daily_driving_min", rules.max_daily_driving_min, _times(shift, "drive"))
    leaving = [row for row in shift if row.activity == "reload"]
    if first is case.timelines[first.route_id][0]:
        leaving.insert(0, first)
    yield from overrun("max_trips_per_day", rules.max_trips_per_day, ((row.route_id, 1) for row in leaving))


def _break_findings(shift: Shift, rules: TimetableSettings) -> Findings:
    stretches = _stretches(shift, rules.break_min)
    for stretch in stretches:
        yield from overrun("break_after_driving_min", rules.break_after_driving_min, _times(stretch, "drive"))
        yield from overrun("break_after_work_min", rules.break_after_work_min, _times(stretch, *_WORK))
    for row in (row for row in shift if row.activity == "break"):
        around = (a + b for a, b in pairwise(stretches) if a[-1].starts_at <= row.starts_at < b[0].starts_at)
        if not _is_tiring(next(around, []), rules):
            yield f"Route {row.route_id}: no rule needs its break at {row.starts_at:%a %H:%M}."


def _stretches(shift: Shift, break_min: float) -> list[Shift]:
    """The work between the pauses that are long enough to be breaks, whatever they are called."""
    stretches: list[Shift] = []
    for row in (row for row in shift if row.activity in _WORK and length(row) > 0):
        if not stretches or _gap(stretches[-1][-1], row) >= break_min - TIME_SLACK:
            stretches.append([])
        stretches[-1].append(row)
    return stretches


def _is_tiring(work: Shift, rules: TimetableSettings) -> bool:
    """Whether this work, done in one stretch, would reach a limit."""
    limits = (rules.break_after_driving_min, ("drive",)), (rules.break_after_work_min, _WORK)
    return any(limit and minutes_of(work, *kinds) > limit - TIME_SLACK for limit, kinds in limits)


def _weekly_breaches(shifts: list[Shift], rules: TimetableSettings) -> Breaches:
    rows = [row for shift in shifts for row in shift]
    yield from overrun("max_weekly_driving_min", rules.max_weekly_driving_min, _times(rows, "drive"))
    yield from overrun("max_weekly_work_min", rules.max_weekly_work_min, _times(rows, *_WORK))
    yield from overrun("max_weekly_shifts", rules.max_weekly_shifts, ((s[0].route_id, 1) for s in shifts))
    for last, shift in pairwise(shifts):
        yield from above(shift[0].route_id, "rest_min", rules.rest_min, _gap(last[-1], shift[0]), TIME_SLACK)


def _times(rows: Iterable[Activity], *activities: str) -> Iterable[tuple[str, float]]:
    return ((row.route_id, length(row)) for row in rows if row.activity in activities)


def _gap(before: Activity, after: Activity) -> float:
    return (after.starts_at - before.ends_at) / timedelta(minutes=1)
