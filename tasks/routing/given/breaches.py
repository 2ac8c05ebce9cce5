"""A broken rule, and the two plain ways to break one: an amount above a limit, and a total above it."""

from collections.abc import Iterable, Iterator
from math import fsum
from typing import NamedTuple

TIME_SLACK = 1e-4
"""Minutes. Less than this is rounding."""


class Breach(NamedTuple):
    """A row of `violations`, but for its depot."""

    route_id: str
    dealer_id: str | None
    rule: str
    excess: float | None
    detail: str


Breaches = Iterator[Breach]


def is_over(amount: float, limit: float | None, slack: float = 1e-6) -> bool:
    return limit is not None and amount - limit > max(slack, 1e-9 * amount)


def over(
    route_id: str, rule: str, amount: float, limit: float | None, words: str, slack: float = 1e-6
) -> Breaches:
    """`words` have a gap for the amount."""
    if limit is not None and is_over(amount, limit, slack):
        detail = f"{words.format(figure(amount))}, and the limit is {figure(limit)}."
        yield Breach(route_id, None, rule, amount - limit, detail)


def over_in_all(rule: str, amounts: Iterable[tuple[str, float]], limit: float | None, words: str) -> Breaches:
    """Amounts by route. The one that takes their total past the limit breaks the rule."""
    pairs, total = [] if limit is None else list(amounts), 0.0
    for route_id, amount in pairs:
        if is_over(total := total + amount, limit, TIME_SLACK):
            yield from over(route_id, rule, fsum(amount for _, amount in pairs), limit, words)
            return


def worst(breaches: Iterable[Breach]) -> list[Breach]:
    """One for each route, dealer and rule."""
    found: dict[tuple[str, str | None, str], Breach] = {}
    for breach in breaches:
        if (key := breach[:3]) not in found or (breach.excess or 0) > (found[key].excess or 0):
            found[key] = breach
    return list(found.values())


def figure(amount: float) -> str:
    return f"{amount:,.2f}".rstrip("0").rstrip(".") if amount >= 0.01 else f"{amount:.2g}"


def clock(minutes: float) -> str:
    days, minute = divmod(round(minutes), 1440)
    return f"{minute // 60:02}:{minute % 60:02}{f' +{days}d' if days > 0 else ''}"
