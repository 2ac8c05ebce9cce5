"""What the checks find, and how a broken rule is named.

There is one breach for each route, dealer and rule, with the largest excess. `excess` is in the unit of the
rule's setting, and null where the table gives none.

| rule | dealer | excess |
| --- | --- | --- |
| `capacity`, `volume` | no | at the fullest point of the route |
| `max_duration_min`, `max_nights` | no | over the limit |
| `one_product_per_truck` | no | products beyond the first |
| `ban`; `returns` (a delivery after a collection, under "last") | yes | |
| `closes` | yes; no for a depot or a vehicle | minutes since it last closed on that day |
| `opens` (if it has not closed on that day) | as for `closes` | minutes until it opens |
| `days` | yes (also if it has no hours that day), or no for a shift | |
| `holidays`, `closed` | no | |
| `date`, `earliest`, `due` | yes | days; a fraction if the route leaves before the goods are ready |
| `visits` (wrong days, too few, or unequal shares) | yes | |
| `split` (a needless cut), `quantity` (a broken unit) | yes | |
| `min_split_load` | yes | the load lacking |
| `count`, `break_after_*`, and the timetable's other `max_*` | no | of the total |
| `rest_min` | no | the minutes lacking |

A limit on a total (of a fleet, a stretch between breaks, a shift or a truck's week) is laid on the route that
first takes the running total past it. A fleet's routes count in the order of the plan, and a truck's in the
order of time. A shift's `days`, `holidays`, `closed`, `opens` and `rest_min` are laid on its first route, and
its `closes` on its last. `visits` is laid on the dealer's last route in the plan, and `split` on the order's.
"""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from math import isclose
from typing import NamedTuple

from tasks.warehouse.rows import Delivery, Route, Stop, Violation

TIME_SLACK = 1e-4
"""Minutes. A timeline is rounded to microseconds, and a truck's week adds up thousands of its rows."""


class Breach(NamedTuple):
    route_id: str
    dealer_id: str | None
    rule: str
    excess: float | None = None

    def __str__(self) -> str:
        where = "" if self.dealer_id is None else f" at {self.dealer_id}"
        amount = "" if self.excess is None else f" by {self.excess:g}"
        return f"Route {self.route_id} breaks {self.rule}{where}{amount}"


Faults = Iterator[str]
Breaches = Iterator[Breach]
Findings = Iterator[str | Breach]


def is_close(a: float, b: float, slack: float = 1e-6) -> bool:
    return isclose(a, b, rel_tol=1e-9, abs_tol=slack)


def is_above(value: float, limit: float | None, slack: float = 1e-6) -> bool:
    return limit is not None and not (value <= limit or is_close(value, limit, slack))


def above(route_id: str, rule: str, value: float, limit: float | None, slack: float = 1e-6) -> Breaches:
    if limit is not None and is_above(value, limit, slack):
        yield Breach(route_id, None, rule, value - limit)


def overrun(rule: str, limit: float | None, amounts: Iterable[tuple[str, float]]) -> Breaches:
    """A limit on the total of these routes' amounts."""
    if limit is not None and (pairs := list(amounts)):
        totals = list(accumulate(amount for _, amount in pairs))
        passing = (
            pair for pair, total in zip(pairs, totals, strict=True) if is_above(total, limit, TIME_SLACK)
        )
        if first := next(passing, None):
            yield Breach(first[0], None, rule, totals[-1] - limit)


def differences(row: Route | Stop | Delivery, slack: float = 1e-6, /, **recomputed: float) -> Faults:
    for column, value in recomputed.items():
        if not is_close(stated := getattr(row, column) or 0, value, slack):
            yield f"{column} is stated as {stated:g}, but comes to {value:g}."


def mismatches(breaches: list[Breach], violations: list[Violation]) -> Faults:
    """Where the published violations are not the breaches."""
    found = {breach[:3]: breach for breach in sorted(breaches, key=lambda breach: breach.excess or 0)}
    for row in violations:
        stated = Breach(row.route_id, row.dealer_id, row.rule, row.excess)
        if (breach := found.pop(stated[:3], None)) is None:
            yield f"{stated}, says a violation that is untrue or is listed twice."
        elif not is_close(breach.excess or 0, stated.excess or 0, TIME_SLACK):
            yield f"{breach}, but the excess is stated as {stated.excess}."
    yield from (f"{breach}." for breach in found.values())
