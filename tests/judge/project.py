"""A user's files as plain values, and what the manual says that they mean. Nothing here uses milkrun's code.

Times are minutes, and days count from 0 for the Monday of 2026-W10. A return has a negative quantity.
"""

import json
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import combinations
from math import inf

from tests.projects import write_project, write_table

DAY = 1440
MONDAY = date(2026, 3, 2)
SLACK = 1e-4
_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_EU = {
    "break_min": 45,
    "break_after_driving_min": 270,
    "break_after_work_min": 360,
    "max_daily_driving_min": 540,
    "max_shift_min": 780,
    "rest_min": 660,
    "max_weekly_driving_min": 3360,
    "max_weekly_work_min": 3600,
    "max_weekly_shifts": 6,
}


@dataclass
class Project:
    dealers: dict
    orders: list
    vehicles: list
    legs: dict
    """By (from, to): km and minutes. The depot is D."""
    products: dict
    settings: dict
    depot: dict = field(default_factory=dict)
    hours: list = field(default_factory=list)
    bans: list = field(default_factory=list)

    def write(self, folder):
        places = ({"lat": 40.1 + n / 50, "lon": 33.1 + n % 7 / 50} for n in range(len(self.dealers)))
        tables = {
            "depots": [{"depot_id": "D", "lat": 40, "lon": 33} | self.depot],
            "dealers": [{"dealer_id": key} | next(places) | row for key, row in self.dealers.items()],
            "products": [{"product_id": key} | row for key, row in self.products.items()],
            "orders": [{"date": 0} | row for row in self.orders],
            **{name: getattr(self, name) for name in ("vehicles", "hours", "bans") if getattr(self, name)},
        }
        lines = ['network.source = "matrix"']
        for place, (name, unit) in enumerate([("distances", "km"), ("durations", "min")]):
            legs = [{"from_id": a, "to_id": b, name[:-1]: leg[place]} for (a, b), leg in self.legs.items()]
            write_table(folder, name, legs)
            lines.append(f'network.{name} = {{ path = "{name}.csv", unit = "{unit}" }}')
        for table, keys in self.settings.items():
            lines += [f"[{table}]", *(f"{key} = {json.dumps(value)}" for key, value in _cells(keys).items())]
        write_project(folder, "\n".join(lines), **{k: list(map(_cells, v)) for k, v in tables.items()})
        if any("product_id" in ban for ban in self.bans):
            with (folder / "milkrun.toml").open("a") as file:  # It ends with the table of bans.
                file.write('columns.product_id = "product_id"\n')
        return folder

    def setting(self, table, key, default=None):
        return self.settings.get(table, {}).get(key, default)

    def limit(self, key, default=inf):
        """Of the timetable."""
        usual = _EU if self.setting("timetable", "driver_rules") == "eu" else {"max_shift_min": DAY}
        return self.setting("timetable", key, usual.get(key, default))

    @property
    def has_timetable(self):
        return "timetable" in self.settings

    @property
    def weekdays(self):
        return {day for (day,) in self.setting("timetable", "days", [(day,) for day in range(5)])}

    @property
    def holidays(self):
        return set(self.setting("timetable", "closed", ()))

    def leg(self, tail, head):
        return (0, 0) if tail == head else self.legs.get((tail, head), (inf, inf))

    def amount(self, goods, measure="load"):
        """Of (order, quantity) pairs, whichever way they go."""
        usual = 1 if measure == "load" else 0
        return sum(self.products[o["product_id"]].get(f"unit_{measure}", usual) * units for o, units in goods)

    def service(self, dealer, goods):
        own = self.dealers[dealer].get("service_min", self.setting("fleet", "service_min", 0))
        return own + self.setting("fleet", "service_min_per_unit", 0) * self.amount(goods)

    def may_carry(self, vehicle, order):
        keys = order | vehicle
        return not any(all(keys[key] == value for key, value in ban.items()) for ban in self.bans)

    def is_well_loaded(self, vehicle, stops):
        """Each stop is a list of (order, quantity)."""
        out = [[pair for pair in goods if pair[0]["quantity"] > 0] for goods in stops]
        back = [[pair for pair in goods if pair[0]["quantity"] < 0] for goods in stops]
        for done in range(len(stops) + 1):
            on_board = [pair for goods in back[:done] + out[done:] for pair in goods]
            if self.amount(on_board) > vehicle["capacity"] + 1e-6:
                return False
            if self.amount(on_board, "volume") > vehicle.get("volume", inf) + 1e-6:
                return False
            if self.setting("plan", "returns") == "last" and any(back[:done]) and any(out[done:]):
                return False
        orders = [order for goods in stops for order, _ in goods]
        if self.setting("plan", "one_product_per_truck") and len({o["product_id"] for o in orders}) > 1:
            return False
        return all(self.may_carry(vehicle, order) for order in orders)

    def suits(self, dealer, orders, day):
        days = self.dealers[dealer].get("days")
        if self.setting("plan", "horizon") == "day" and any(o.get("date", 0) != day for o in orders):
            return False
        in_time = all(order.get("earliest", -inf) <= day <= order.get("due", inf) for order in orders)
        return in_time and (not days or any(day % 7 in each for each in days))

    def is_open(self, dealer, orders, moment):
        """Under a timetable the moment counts from Monday, and else from the start of the one day."""
        rows = [row for row in self.hours if row["dealer_id"] == dealer]
        is_listed = not rows or any(self.is_within(row, moment, row.get("days")) for row in rows)
        return is_listed and all(self.is_within(row, moment) for row in (self.dealers[dealer], *orders))

    def is_within(self, row, moment, days=None):
        opens, closes = row.get("opens", 0) - SLACK, row.get("closes", DAY if self.has_timetable else inf)
        dates = range(-1, 9) if self.has_timetable else [0]
        return any(opens <= moment - DAY * d <= closes + SLACK for d in dates if not days or (d % 7,) in days)

    def visit_sets(self, dealer):
        """Before holidays are struck out. None for a dealer that is visited once."""
        row = self.dealers[dealer]
        sets = row.get("days", [(day,) for day in range(7)])
        if self.setting("plan", "horizon") == "day":
            return None
        if any(len(days) > 1 for days in sets):
            return sets
        rows = [each.get("days", sets) for each in self.hours if each["dealer_id"] == dealer] or [sets]
        days = [day for (day,) in sets if day in self.weekdays and any((day,) in each for each in rows)]
        if (visits := min(row.get("visits", 1), len(days))) < 2:
            return None
        gaps = {s: min((a - b) % 7 for a in s for b in s if a != b) for s in combinations(days, visits)}
        return [each for each, gap in gaps.items() if gap == max(gaps.values())]

    def price(self, dealer, goods):
        """What the carrier charges, if it takes these goods."""
        if "carrier" not in self.settings or any(order["quantity"] < 0 for order, _ in goods):
            return inf
        terms, rate = self.settings["carrier"], self.setting("carrier", "cost_per_unit_km", 0)
        rate = terms.get("cost_per_unit", 0) + (rate and rate * self._km_to(dealer))
        usual = max(terms.get("fixed_cost", 0) + rate * self.amount(goods), terms.get("min_cost", 0))
        return self.dealers[dealer].get("carrier_cost", usual)

    def _km_to(self, dealer):
        """The direct leg, or the shortest way past other dealers that have orders."""
        km = {site: self.leg("D", site)[0] for site in {order["dealer_id"] for order in self.orders}}
        for _ in range(len(km) * (km[dealer] == inf)):
            km = {site: min(km[via] + self.leg(via, site)[0] for via in km) for site in km}
        return km[dealer]


def _cells(row):
    """As a user would write them."""
    cells = {key: value for key, value in row.items() if key != "ready_min"}
    for key, value in cells.items():
        if key in ("opens", "closes"):
            cells[key] = _clock(value)
        elif key == "days":
            cells[key] = ", ".join("+".join(_NAMES[day] for day in days) for days in value)
        elif key == "closed":
            cells[key] = list(map(_date, value))
        elif key in ("date", "earliest", "due"):
            cells[key] = _date(value)
    return cells | (
        {"earliest": f"{cells['earliest']} {_clock(row['ready_min'])}"} if "ready_min" in row else {}
    )


def _clock(minutes):
    return f"{minutes % DAY // 60:02}:{minutes % 60:02}"


def _date(day):
    return (MONDAY + timedelta(day)).isoformat()
