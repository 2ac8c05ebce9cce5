"""Values as people read them."""

import math
from datetime import date, datetime, timedelta
from typing import Any

from tasks.common.wording import counted

Row = dict[str, Any]

DAY_MIN = 24 * 60

# XML and HTML cannot hold these, so Unicode's pictures of them stand in: U+2401 for U+0001.
_STAND_INS = {code: 0x2400 + code for code in range(32) if chr(code) not in "\t\n"} | {
    0xFFFE: 0xFFFD,
    0xFFFF: 0xFFFD,
}


def printable(text: str) -> str:
    return text.translate(_STAND_INS)


def clock(minutes: float) -> str:
    """Minutes since midnight as `08:30`, or `08:30 +1d` on the next day."""
    days, rest = divmod(round(minutes), DAY_MIN)
    return f"{rest // 60:02}:{rest % 60:02}" + (f" {days:+}d" if days else "")


def to_minute(value: datetime) -> datetime:
    return (value + timedelta(seconds=30)).replace(second=0, microsecond=0)


def moment(value: datetime) -> str:
    """A time in the week, as `Tue 08:30`."""
    return f"{to_minute(value):%a %H:%M}"


def time_of_day(value: datetime, first_day: date) -> str:
    """With its weekday, unless that is `first_day`."""
    return f"{to_minute(value):%H:%M}" if to_minute(value).date() == first_day else moment(value)


def time_on(route: Row, minutes: float) -> str:
    """A time of a route's clock: with its weekday under a timetable, and none for a shipment."""
    if route["is_shipment"]:
        return ""
    if not route["departs_at"]:
        return clock(minutes)
    return moment(route["departs_at"] + timedelta(minutes=minutes - route["departure_min"]))


def duration(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:,}h{rest:02}" if hours else f"{rest} min"


def day(value: date) -> str:
    return f"{value:%a} {value.day} {value:%b %Y}"


def amount(value: float) -> str:
    """A quantity, to three decimals or three digits, whichever says more, with no trailing zeros."""
    decimals = max(3, 2 - math.floor(math.log10(abs(value)))) if value else 1
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def measure(value: float) -> str:
    """A distance or a cost, with fewer decimals the larger it is."""
    if abs(value) < 0.1:
        return amount(value)
    return f"{value:,.{0 if abs(value) >= 100 else 1 if abs(value) >= 10 else 2}f}"


def share(value: float) -> str:
    """A percentage that never rounds a shortfall up to 100%."""
    return f"{0.999 if 0.999 < value < 1 - 1e-9 else value:.1%}".replace("100.0%", "100%")


def window(hours: Row) -> str | None:
    """When service may start, if there is a limit."""
    opens, closes = hours["opens"], hours["closes"]
    if opens is None:
        return None if closes is None else f"until {clock(closes)}"
    return f"from {clock(opens)}" if closes is None else f"{clock(opens)}–{clock(closes)}"


def describe_route(route: Row) -> str:
    leaves_on = route["delivery_date"] and day(route["delivery_date"])
    if route["is_shipment"]:
        return joined([leaves_on, "by carrier", f"load {amount(route['load'])}"])
    parts = [
        leaves_on,
        not (route["truck_id"] or "").startswith(f"{route['vehicle_type']}-") and route["vehicle_type"],
        route["truck_id"],
        counted(route["stop_count"], "stop"),
        f"load {amount(route['load'])} of {amount(route['capacity'])}",
        route["volume_utilisation"]
        and f"volume {amount(route['volume'])} of {amount(route['volume_capacity'])}",
        f"{measure(route['distance_km'])} km",
        duration(route["duration_min"]),
        route["night_count"] and f"{counted(route['night_count'], 'night')} away",
        route["broken_rules"] and f"violates {route['broken_rules']}",
    ]
    return joined(parts)


def describe_truck(truck: Row) -> str:
    parts = [
        truck["vehicle_type"],
        counted(truck["route_count"], "route"),
        counted(truck["shift_count"], "shift"),
        truck["night_count"] and f"{counted(truck['night_count'], 'night')} away",
        f"{measure(truck['distance_km'])} km",
        f"{duration(truck['driving_min'])} driving",
        f"{duration(truck['work_min'])} work",
    ]
    return joined(parts)


def describe_visit(stop: Row) -> str:
    """Of a stop as `Run.stops` gives it."""
    parts = [
        stop["arrives"] and f"{stop['arrives']} to {stop['leaves']}",
        stop["window"] and f"open {stop['window']}",
        round(stop["waiting_min"]) and f"waits {duration(stop['waiting_min'])}",
        (stop["load"] or not stop["pickup_load"]) and f"load {amount(stop['load'])}",
        stop["volume"] and f"volume {amount(stop['volume'])}",
        stop["pickup_load"] and f"collects {amount(stop['pickup_load'])}",
    ]
    return joined(parts)


def site_label(site_id: str, name: str | None) -> str:
    return f"{name} ({site_id})" if name and name != site_id else site_id


def describe_run(summary: Row) -> str:
    parts = [
        "Current plan" if summary["is_current"] else "Not the week's current plan",
        f"made {day(summary['created_at'])} at {summary['created_at']:%H:%M} UTC",
        "given routes" if summary["is_given"] else f"method {summary['method']}",
        summary["network_source"] == "straight" and "km estimated from straight lines",
    ]
    return joined(parts)


def joined(parts: list[Any]) -> str:
    """The parts that have something to say."""
    return " · ".join(filter(None, parts))
