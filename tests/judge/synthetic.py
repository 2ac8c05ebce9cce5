"""Seeded projects. Every other seed has one rule alone, and the rest mix several."""

import random
from itertools import permutations
from math import dist

from tests.judge.driver import SLOT
from tests.judge.project import DAY, Project

OF_GOODS = (
    *("oversize", "any", "mixed_fleet", "short_fleet", "bans", "product_bans", "priorities", "volume"),
    *("sparse", "non_metric", "returns", "carrier", "hours", "duration"),
)
OF_WEEKS = (
    *("breaks", "daily", "weekly", "nights", "trips", "days", "patterns", "due", "hour_rows", "order_hours"),
    *("holidays", "depot_hours", "truck_hours", "named", "costs", "by_day"),
)


class Dice(random.Random):
    """`slot` is the minutes of which all times are multiples."""

    def __init__(self, seed, rules, chance, slot):
        super().__init__(seed)
        self.slot = slot
        alone = seed % 2 == 0 and chance < 0.4
        self.rules = (
            {rules[seed // 2 % len(rules)]} if alone else {r for r in rules if self.random() < chance}
        )

    def on(self, rule, chance=1.0):
        return rule in self.rules and self.random() < chance

    def some(self, chance=0.5, **columns):
        return {name: value for name, value in columns.items() if self.random() < chance}

    def minutes(self, least, most):
        return self.randint(-(-least // self.slot), most // self.slot) * self.slot

    def span(self, may_be_overnight=False):
        opens = (
            self.minutes(1080, 1320) if may_be_overnight and self.random() < 0.2 else self.minutes(240, 840)
        )
        return {"opens": opens, "closes": opens + self.minutes(120, 590)}

    def days(self, among, most=2):
        return [(day,) for day in sorted(self.sample(range(among), self.randint(1, most)))]


def tiny_loads(seed):
    """With no timetable."""
    dice = Dice(seed, OF_GOODS, 0.35, 10)
    project = _goods(dice, dice.randint(2, 3), extra_orders=dice.randint(0, 1), longest_leg=180)
    if dice.on("any", 0.3):
        project.settings["plan"]["min_split_load"] = 2
    return project


def tiny_week(seed):
    """Three working days, three dealers, and times in whole slots."""
    dice = Dice(seed, OF_WEEKS + OF_GOODS, 0.25, SLOT)
    return _with_timetable(_goods(dice, 3, extra_orders=0, longest_leg=360), dice, 3)


def large(seed):
    """Any mix of rules, with odd times and fractions of units."""
    dice = Dice(seed, OF_WEEKS + OF_GOODS, 0.45, 1)
    size = dice.randint(5, 25)
    project = _goods(dice, size, extra_orders=size, longest_leg=dice.choice([60, 200, 500]))
    project.settings["fleet"] |= dice.some(service_min_per_unit=2.5)
    project.settings["plan"] |= dice.some(0.15, one_product_per_truck=True, min_split_load=2)
    project.settings["solver"]["iterations"] = 300
    for order in project.orders:
        order["quantity"] *= dice.choice([1, 1, 1, 1, 1, 0.35, 3])
    for vehicle in project.vehicles:
        vehicle |= {"capacity": vehicle["capacity"] * 3} | ({"count": 3} if "count" in vehicle else {})
    if dice.random() < 0.75:
        _with_timetable(project, dice, dice.choice([5, 6, 7]))
        project.settings["timetable"] |= dice.some(0.6, driver_rules="eu")
    return project


def _goods(dice, size, extra_orders, longest_leg):
    names = [f"s{number}" for number in range(size)]
    dealers = {name: dice.span() if dice.on("hours", 0.6) else {} for name in names}
    for row in dealers.values():
        row |= dice.some(0.4, service_min=dice.minutes(0, 120))
        row |= {"carrier_cost": dice.randint(10, 150)} if dice.on("carrier", 0.2) else {}
    orders = [_order(dice, n, name) for n, name in enumerate(names + dice.choices(names, k=extra_orders))]
    vehicles = [_vehicle(dice, name) for name in ["van", "lorry"][: 1 + dice.on("mixed_fleet")]]
    products = {"x": {"unit_load": 1}, "y": {"unit_load": dice.choice([1, 1, 2])}}
    for row in products.values() if dice.on("volume") else ():
        row["unit_volume"] = dice.randint(1, 2)
    bans = [{"dealer_id": dice.choice(names)}] * dice.on("bans")
    bans += [{"product_id": "y"} | dice.some(0.3, dealer_id=dice.choice(names))] * dice.on("product_bans")
    settings = {"fleet": {}, "plan": {"split": "any" if dice.on("any") else "oversize"}}
    settings["solver"] = {"iterations": 3000}
    if dice.on("returns"):
        settings["plan"]["returns"] = dice.choice(["mixed", "last"])
    if dice.on("carrier"):
        terms = dice.some(cost_per_unit=dice.randint(1, 30), cost_per_unit_km=0.5, min_cost=60)
        settings["carrier"] = {"fixed_cost": dice.randint(5, 90)} | terms
    bans = [ban | {"vehicle_type": dice.choice(vehicles)["vehicle_type"]} for ban in bans]
    return Project(dealers, orders, vehicles, _legs(dice, names, longest_leg), products, settings, bans=bans)


def _order(dice, number, dealer):
    quantity = dice.randint(5, 9) if dice.on("oversize", 0.4) else dice.randint(1, 3)
    order = {"order_id": f"o{number}", "dealer_id": dealer, "product_id": dice.choice("xxy")}
    order["quantity"] = -quantity if dice.on("returns", 0.4) else quantity
    return order | ({"priority": dice.randint(0, 2)} if dice.on("priorities") else {})


def _vehicle(dice, name):
    row = {"vehicle_type": name, "capacity": dice.randint(3, 5) if name == "van" else dice.randint(6, 8)}
    row |= dice.some(fixed_cost=dice.randint(5, 80), cost_per_km=dice.randint(2, 3))
    row |= dice.some(0.3, cost_per_hour=6 * dice.randint(1, 5))
    row |= {"count": dice.randint(1, 2)} if dice.on("short_fleet") or dice.on("priorities") else {}
    row |= {"volume": dice.randint(4, 9)} if dice.on("volume") else {}
    return row | ({"max_duration_min": dice.minutes(240, 840)} if dice.on("duration", 0.8) else {})


def _legs(dice, names, longest):
    places = {name: (dice.randint(0, 70), dice.randint(0, 70)) for name in ["D", *names]}
    legs = {}
    for tail, head in permutations(places, 2):
        km = dice.randint(1, 99) if dice.on("non_metric") else int(dist(places[tail], places[head])) + 1
        if not dice.on("sparse", 0.3) or {tail, head} == {"D", names[0]}:
            legs[tail, head] = km, -(-km * longest // 100 // dice.slot) * dice.slot
    return legs


def _with_timetable(project, dice, day_count):
    rules = {"days": [(day,) for day in range(day_count)]}
    if dice.on("breaks"):
        limits = {
            "break_after_driving_min": dice.minutes(200, 400),
            "break_after_work_min": dice.minutes(300, 500),
        }
        rules |= {"break_min": dice.minutes(20, 120)} | dice.some(0.7, **limits)
    if dice.on("daily") or dice.on("nights"):
        rules |= {"max_shift_min": dice.minutes(360, 840), "rest_min": dice.minutes(480, 960)}
        rules |= dice.some(max_daily_driving_min=dice.minutes(240, 600))
    if dice.on("weekly"):
        limits = {f"max_weekly_{name}_min": dice.minutes(480, 1400) for name in ("driving", "work")}
        rules |= dice.some(max_weekly_shifts=dice.randint(1, 2), **limits)
    rules |= {"max_nights": dice.randint(1, 2)} if dice.on("nights") else {}
    rules |= dice.some(
        0.7 * dice.on("trips"), max_trips_per_day=dice.randint(1, 2), reload_min=dice.minutes(5, 120)
    )
    rules |= {"closed": [dice.randrange(day_count + 1)]} if dice.on("holidays") else {}
    project.settings["timetable"] = rules
    project.settings["plan"] |= {"horizon": "day"} if dice.on("by_day", 0.6) else {}
    project.depot = {"opens": dice.minutes(240, 480)} | dice.some(0.8, closes=dice.minutes(840, 1320))
    project.depot = project.depot if dice.on("depot_hours") else dice.some(0.7, opens=360)
    _add_days(project, dice, day_count)
    _add_truck_terms(project, dice)
    return project


def _add_days(project, dice, day_count):
    for place, (name, row) in enumerate(project.dealers.items()):
        row |= {"days": dice.days(day_count + 1 if day_count < 7 else 7)} if dice.on("days", 0.6) else {}
        row |= dice.span(may_be_overnight=True) if dice.on("hours", 0.2) else {}
        if dice.on("patterns") and place % 3 == 0:
            sets = sorted({tuple(sorted(dice.sample(range(day_count), 2))) for _ in range(2)})
            row |= dice.choice([{"days": sets}, {"visits": 2 if day_count < 5 else dice.randint(2, 3)}])
            project.orders[place]["quantity"] *= 1 + project.orders[place]["quantity"] % 2
        for _ in range(dice.randint(1, 2) * dice.on("hour_rows", 0.6)):
            days = dice.some(0.4, days=dice.days(day_count))
            project.hours.append({"dealer_id": name} | dice.span(may_be_overnight=True) | days)
    for order in project.orders:
        order["date"] = dice.randrange(day_count)
        order |= dice.span() if dice.on("order_hours", 0.5) else {}
        if dice.on("due", 0.6):
            first, last = sorted(dice.choices(range(day_count), k=2))
            order |= dice.some(0.7, earliest=first, due=last)
            order |= dice.some(
                0.4 * ("earliest" in order and order["quantity"] > 0), ready_min=dice.minutes(120, 960)
            )


def _add_truck_terms(project, dice):
    for row in project.vehicles:
        if dice.on("truck_hours", 0.8):
            opens = dice.minutes(120, 1320)
            row |= {"opens": opens} | dice.some(0.8, closes=opens + dice.minutes(360, DAY // 2))
        prices = {f"cost_per_{name}": dice.randint(10, 120) for name in ("night", "day", "week")}
        row |= dice.some(0.7 * dice.on("costs"), **prices)
    if dice.on("named"):
        rows = [{key: value for key, value in row.items() if key != "count"} for row in project.vehicles]
        project.vehicles = [row | {"truck_id": f"T{n}"} for n, row in enumerate([*rows, rows[0]])]
