"""The figures at the top of the page."""

from collections.abc import Callable
from typing import NamedTuple

from tasks.common.wording import counted
from tasks.outputs import text
from tasks.outputs.text import Row


class Headline(NamedTuple):
    title: str
    value: str
    note: str
    change: str
    is_warning: bool = False


def headlines(summary: Row, weeks: list[Row]) -> list[Headline]:
    """`weeks` are the trend's rows. A change is against the latest of them before the run's week."""
    previous = next((week for week in reversed(weeks) if week["week"] < summary["week"]), None)

    def headline(title: str, key: str, show: Callable[[float], str], note: str) -> Headline:
        if summary[key] is None:
            return Headline(title, "–", "", "")
        change = _change(summary, previous, key, is_share=show is text.share) if previous else ""
        return Headline(title, show(summary[key]), note, change)

    def note(template: str, key: str, show: Callable[[float], str] = text.measure) -> str:
        return template.format(show(summary[key])) if summary[key] else ""

    volume = note("{} by volume", "volume_utilisation", text.share)
    left_out = note("{} left out", "unplanned_quantity", text.amount)
    planned = left_out or note("all {} ordered", "ordered_quantity", text.amount)
    way_back = "{} km on the way back" if summary["collected_quantity"] else "{} km driven empty"
    always = [
        headline("Cost", "cost", text.measure, _saving(summary) or note("{} per unit", "cost_per_unit")),
        headline("Distance, km", "distance_km", text.measure, note(way_back, "return_km")),
        headline(
            "Routes", "route_count", text.amount, note("the load needs {}", "fewest_routes", text.amount)
        ),
        headline("Stops", "stop_count", text.amount, note("{} km per stop", "km_per_stop")),
        headline("Capacity used", "utilisation", text.share, volume or "on leaving the depot"),
        headline("Quantity planned", "delivered_share", text.share, planned)._replace(
            is_warning=bool(left_out)
        ),
    ]
    uncollected = note("{} left out", "uncollected_quantity", text.amount)
    nights = f"{counted(summary['night_count'], 'night')} away" if summary["night_count"] else ""
    shipments = counted(summary["shipment_count"], "shipment")
    collected = headline("Collected", "collected_quantity", text.amount, uncollected or "all returns")
    where_used = [
        summary["truck_count"] and headline("Trucks", "truck_count", text.amount, nights),
        (summary["collected_quantity"] or uncollected) and collected._replace(is_warning=bool(uncollected)),
        summary["shipment_count"] and headline("Carrier cost", "carrier_cost", text.measure, shipments),
    ]
    return [*always, *(card for card in where_used if isinstance(card, Headline))]


def _saving(summary: Row) -> str:
    saved = round(summary["saved_share"] or 0, 3)
    return f"{text.share(abs(saved))} {'below' if saved > 0 else 'above'} savings method" if saved else ""


def _change(summary: Row, previous: Row, key: str, is_share: bool) -> str:
    now, before = summary[key], previous[key]
    if not before:
        return ""
    change = round(100 * (now - before if is_share else now / before - 1), 1)
    if not change:
        return f"as in {previous['week']}"
    arrow, unit = "▲" if change > 0 else "▼", " points" if is_share else "%"
    return f"{arrow} {abs(change):,}{unit} on {previous['week']}"
