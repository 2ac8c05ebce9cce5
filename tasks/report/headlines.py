"""The figures at the top of the page."""

from collections.abc import Callable
from typing import NamedTuple

from tasks.export import text
from tasks.export.text import Row


class Headline(NamedTuple):
    title: str
    value: str
    note: str
    change: str
    is_warning: bool


def headlines(summary: Row, weeks: list[Row]) -> list[Headline]:
    """`weeks` are the trend's rows. A change is against the latest of them before the run's week."""
    previous = next((week for week in reversed(weeks) if week["week"] < summary["week"]), None)

    def headline(title: str, key: str, show: Callable[[float], str], note: str = "") -> Headline:
        value = summary[key]
        if value is None:
            return Headline(title, "–", "", "", is_warning=False)
        change = _change(summary, previous, key, is_share=show is text.share) if previous else ""
        is_warning = key == "delivered_share" and summary["unplanned_quantity"] > 0
        return Headline(title, show(value), note, change, is_warning)

    def phrase(template: str, *keys: str, show: Callable[[float], str] = text.measure) -> str:
        values = [summary[key] for key in keys]
        return "" if None in values else template.format(*map(show, values))

    def count(number: float) -> str:
        return f"{number:,}"

    quantities = phrase("{} of {} units", "planned_quantity", "ordered_quantity", show=text.amount)
    volume = phrase("{} by volume", "volume_utilisation", show=text.share)
    return [
        headline("Cost", "cost", text.measure, _saving(summary) or phrase("{} per unit", "cost_per_unit")),
        headline(
            "Distance, km", "distance_km", text.measure, phrase("{} empty, on the way back", "return_km")
        ),
        headline(
            "Routes", "route_count", count, phrase("the load needs at least {}", "fewest_routes", show=count)
        ),
        headline("Stops", "stop_count", count, phrase("{} km per stop", "km_per_stop")),
        headline("Capacity used", "utilisation", text.share, volume or "of the trucks that leave"),
        headline("Planned", "delivered_share", text.share, quantities),
    ]


def _saving(summary: Row) -> str:
    saved = round(summary["saved_share"] or 0, 3)
    side = "below" if saved > 0 else "above"
    return f"{text.share(abs(saved))} {side} the savings method" if saved else ""


def _change(summary: Row, previous: Row, key: str, is_share: bool) -> str:
    now, before = summary[key], previous[key]
    if not before:
        return ""
    change = round(100 * (now - before if is_share else now / before - 1), 1)
    if not change:
        return f"as in {previous['week']}"
    return (
        f"{'▲' if change > 0 else '▼'} {abs(change):,}{' points' if is_share else '%'} on {previous['week']}"
    )
