"""The plan of `plans.py` under all the newer rules, with figures that can still be worked out on paper.

North's `truck-1` drives R001 on Monday from 08:00, reloads for 15 minutes and drives R002. South's `truck-1`
drives R003, with a break after its first leg and a night after its first stop. R001 collects 2 ovens at d30,
under the id of a delivery, and a fridge at d20 is not collected. R004 ships an oven to d50, for 25.
"""

from datetime import datetime, timedelta

from tests.warehouse.plans import ROUTES, km, plan_rows

MONDAY = datetime(2026, 2, 23)
_BREAK_MIN, _REST_MIN, _RELOAD_MIN = 45, 22 * 60, 15


def timed_rows(*, is_given=False, **options):
    """Given routes also break two rules."""
    rows = plan_rows([*ROUTES, ("north", [("d50", "oven", 1)])], **options)
    first, second, third, shipment = rows["routes"]
    _place_sites(rows)
    _ship(shipment, rows["stops"][-1])
    _add_returns(rows)
    back = _time(rows, first, 8 * 60)
    _time(rows, second, back + _RELOAD_MIN, is_reloaded=True)
    _time(rows, third, 8 * 60, is_long=True)
    rows["orders"][2]["closes"] = 10 * 60
    rows["hours"] = [
        {"dealer_id": "d30", "days": days, "opens": opens * 60, "closes": closes * 60}
        for days, opens, closes in [("Mon, Tue", 8, 12), (None, 14, 18), ("Fri", 6, 7)]
    ]
    if is_given:
        rows["runs"][0]["is_given"] = True
        rows["violations"] = [
            {"depot_id": "north", "route_id": "R001", "dealer_id": "d10", "rule": "ban", "detail": "Banned."},
            {
                "depot_id": "south",
                "route_id": "R003",
                "rule": "max_nights",
                "excess": 1,
                "detail": "A night.",
            },
        ]
    return rows


def _place_sites(rows):
    for site in rows["depots"] + rows["dealers"] + rows["stops"]:
        site.update(lat=40, lon=30 + km(site.get("dealer_id", "d0")) / 85)


def _ship(route, stop):
    zeros = ["capacity", "distance_km", "return_km", "departure_min", "return_min", "duration_min"]
    route.update(dict.fromkeys([*zeros, "driving_min", "service_min", "waiting_min"], 0))
    route.update(vehicle_type="carrier", cost=25)
    stop.update(leg_km=0, arrival_min=0, start_min=0, departure_min=0)


def _add_returns(rows):
    ovens = {"order_id": "o0", "dealer_id": "d30", "product_id": "oven", "quantity": 2, "load": 2}
    fridge = {"order_id": "r1", "dealer_id": "d20", "product_id": "fridge", "quantity": 1, "load": 2}
    rows["returns"] = [goods | {"depot_id": "north", "is_return": True} for goods in (ovens, fridge)]
    rows["collections"] = [rows["returns"][0] | {"route_id": "R001", "sequence": 2}]
    rows["unplanned"].append(rows["returns"][1] | {"reason": "fleet_full", "detail": "Full."})
    for stop, on_board in zip(rows["stops"], [3, 2, 0, 4, 0, 0], strict=True):
        stop.update(pickup_load=2 * (stop["dealer_id"] == "d30"), on_board=on_board)


def _time(rows, route, leaves, *, is_reloaded=False, is_long=False):
    """Returns when it is back. It waits a minute before its first service."""
    key = {"depot_id": route["depot_id"], "route_id": route["route_id"], "truck_id": "truck-1"}
    now = leaves - _RELOAD_MIN * is_reloaded

    def spend(activity, minutes, **columns):
        nonlocal now
        if minutes:
            times = {"starts_at": _at(now), "ends_at": _at(now + minutes)}
            rows["timeline"].append(key | {"activity": activity} | times | columns)
        now += minutes

    spend("reload", _RELOAD_MIN * is_reloaded)
    for stop in (stop for stop in rows["stops"] if stop["route_id"] == route["route_id"]):
        is_first = stop["sequence"] == 1
        spend("drive", 2 * stop["leg_km"], distance_km=stop["leg_km"])
        stop.update(arrival_min=now)
        spend("break", _BREAK_MIN * (is_first and is_long))
        spend("wait", int(is_first))
        stop.update(start_min=now, departure_min=now + 5, starts_at=_at(now), delivery_date=_at(now).date())
        spend("service", 5, dealer_id=stop["dealer_id"])
        spend("rest", _REST_MIN * (is_first and is_long))
    spend("drive", 2 * route["return_km"], distance_km=route["return_km"])
    route.update(key, departure_min=leaves, return_min=now, departs_at=_at(leaves), returns_at=_at(now))
    route.update(delivery_date=MONDAY.date(), night_count=int(is_long), break_min=_BREAK_MIN * is_long)
    route["duration_min"] += route["break_min"]
    return now


def _at(minutes):
    return MONDAY + timedelta(minutes=minutes)
