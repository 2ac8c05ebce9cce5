"""The week as a chart of trucks against time: a lane for each truck, and a bar for each activity."""

from datetime import datetime, time, timedelta
from typing import Any

from tasks.common.wording import counted
from tasks.outputs import text
from tasks.outputs.activities import TITLES, truck_weeks
from tasks.outputs.run import Run, grouped
from tasks.outputs.text import Row

_DAY = timedelta(days=1)


class _Axis:
    """Whole days, from that of the first activity to that of the last."""

    def __init__(self, activities: list[Row]) -> None:
        self.start = datetime.combine(min(row["starts_at"] for row in activities).date(), time())
        self.day_count = max(1, -((self.start - max(row["ends_at"] for row in activities)) // _DAY))

    def place(self, starts_at: datetime, ends_at: datetime) -> str:
        left, width = (
            100 * span / _DAY / self.day_count for span in (starts_at - self.start, ends_at - starts_at)
        )
        return f"left:{left:.3f}%;width:{width:.3f}%"


def week_chart(run: Run) -> dict[str, Any] | None:
    """`None` with no timetable. Routes and depots are referred to by position, as on the map."""
    if not (weeks := truck_weeks(run)):
        return None
    every = [activity for _, activities in weeks for activity in activities]
    axis, kinds = _Axis(every), {row["activity"] for row in every if row["duration_min"]}
    depots = {depot["depot_id"]: index for index, depot in enumerate(run.rows("depots"))}
    routes = {route["route_id"]: route | {"index": index} for index, route in enumerate(run.routes)}
    lanes = [
        truck
        | {"depot": depots[truck["depot_id"]], "description": text.describe_truck(truck)}
        | {
            "routes": [
                _route(routes[key], rows, axis) for key, rows in grouped(activities, "route_id").items()
            ]
        }
        for truck, activities in weeks
    ]
    return {
        "days": [
            f"{day:%a} {day.day} {day:%b}" for day in (axis.start + n * _DAY for n in range(axis.day_count))
        ],
        "legend": {kind: title for kind, title in TITLES.items() if kind in kinds},
        "depots": list(grouped(lanes, "depot_id").values()),
        "facts": counted(len(lanes), "truck"),
    }


def _route(route: Row, activities: list[Row], axis: _Axis) -> Row:
    return {
        "index": route["index"],
        "label": f"Route {route['route_id']} · {text.describe_route(route)}",
        "place": axis.place(route["departs_at"], route["returns_at"]),
        "is_broken": bool(route["broken_rules"]),
        "bars": [
            _bar(activity, axis) for activity in activities if activity["duration_min"] or activity["stop"]
        ],
    }


def _bar(activity: Row, axis: _Axis) -> Row:
    starts_at, ends_at = activity["starts_at"], activity["ends_at"]
    parts = [
        f"{text.moment(starts_at)} to {text.time_of_day(ends_at, starts_at.date())}",
        activity["what"],
        activity["place"],
        activity["distance_km"] and f"{text.measure(activity['distance_km'])} km",
        f"route {activity['route_id']}",
    ]
    return {
        "kind": activity["activity"],
        "place": axis.place(starts_at, ends_at),
        "label": text.joined(parts),
    }
