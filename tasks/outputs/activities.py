"""Each truck's week in words, for its sheet and for the report's chart."""

from collections import defaultdict

from tasks.outputs import text
from tasks.outputs.run import Run, grouped
from tasks.outputs.text import Row

TITLES = {
    "drive": "Drive",
    "service": "Stop",
    "wait": "Wait",
    "break": "Break",
    "reload": "Reload",
    "rest": "Night away",
}


def truck_weeks(run: Run) -> list[tuple[Row, list[Row]]]:
    """The trucks that have a timeline, each with its activities: route by route, in the order of time."""
    homes = {row["depot_id"]: text.site_label(row["depot_id"], row["name"]) for row in run.rows("depots")}
    timeline = grouped(run.rows("timeline"), "route_id")
    weeks: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for route in sorted(run.routes, key=lambda route: route["trip"] or 0):
        route_id, depot_id = route["route_id"], route["depot_id"]
        weeks[depot_id, route["truck_id"]] += _described(
            timeline[route_id], run.stops[route_id], homes[depot_id]
        )
    trucks = [(truck, weeks[truck["depot_id"], truck["truck_id"]]) for truck in run.rows("trucks")]
    return [(truck, activities) for truck, activities in trucks if activities]


def shifts_of(activities: list[Row]) -> list[list[Row]]:
    """A night away ends its shift, and a route begins one unless it is loaded after another."""
    shifts: list[list[Row]] = []
    for activity in activities:
        last = shifts[-1][-1] if shifts else None
        if (
            last is None
            or last["activity"] == "rest"
            or (activity["route_id"] != last["route_id"] and activity["activity"] != "reload")
        ):
            shifts.append([])
        shifts[-1].append(activity)
    return shifts


def _described(activities: list[Row], stops: list[Row], home: str) -> list[Row]:
    """One route's activities, each with `what` it is, its `place` and, for a service, its `stop`."""
    places = [*(text.site_label(stop["dealer_id"], stop["name"]) for stop in stops), home]
    described, served = [], 0
    for activity in activities:
        kind = activity["activity"]
        stop = stops[served] if kind == "service" else None
        place = {"reload": home, "drive": f"to {places[served]}", "service": places[served]}.get(kind)
        described.append(
            activity | {"what": _service(stop) if stop else TITLES[kind], "place": place, "stop": stop}
        )
        served += bool(stop)
    return described


def _service(stop: Row) -> str:
    if stop["return_ids"]:
        return "Deliver, collect" if stop["order_ids"] else "Collect"
    return "Deliver" if stop["order_ids"] else TITLES["service"]
