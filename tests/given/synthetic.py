"""Projects that may have every rule."""

from tests.given.helpers import WEEK
from tests.projects import write_project


def random_project(folder, random, *, has_timetable):
    """Each rule is there or not by chance."""

    def maybe(chance, value, otherwise=""):
        return value if random.random() < chance else otherwise

    is_by_day, returns = random.random() < 0.3, random.choice(["none", "mixed", "last"])
    has_days = has_timetable or is_by_day
    settings = f"""
        [fleet]
        service_min = {random.choice([0, 20, 45])}
        service_min_per_unit = {maybe(0.3, 3, 0)}
        fixed_cost = 20
        cost_per_hour = {maybe(0.6, 30, 0)}
        cost_per_day = {maybe(0.5, 50, 0)}
        cost_per_night = {maybe(0.5, 40, 0)}
        [plan]
        horizon = "{"day" if is_by_day else "week"}"
        returns = "{returns}"
        split = "{maybe(0.4, "any", "oversize")}"
        one_product_per_truck = {maybe(0.15, "true", "false")}
        {maybe(0.2, "min_split_load = 2")}
        [solver]
        iterations = 150
    """ + maybe(0.25, "[carrier]\nfixed_cost = 120\ncost_per_unit = 15\n")
    if has_timetable:
        settings += f"""
            [timetable]
            driver_rules = "{random.choice(["eu", "eu", "us", "none"])}"
            max_nights = {random.choice([0, 0, 2])}
            reload_min = {random.choice([0, 30])}
            {maybe(0.3, "max_trips_per_day = 1")}
            {maybe(0.3, 'closed = ["2026-03-04"]')}
            {maybe(0.3, "max_weekly_driving_min = 900")}
            {maybe(0.2, "max_weekly_shifts = 2")}
            {maybe(0.2, "max_weekly_work_min = 1200")}
        """
    spread, windows = (
        random.choice([0.4, 1.2]),
        [("08:00", "12:00"), ("13:00", ""), ("", "15:00"), ("22:00", "06:00")],
    )
    dealers = [
        {
            "dealer_id": name,
            "lat": 40 + random.uniform(-spread, spread),
            "lon": 33 + random.uniform(-spread, spread),
        }
        | dict(zip(("opens", "closes"), maybe(0.4, random.choice(windows), ("", "")), strict=True))
        | (
            {"days": maybe(0.3, random.choice(["Tue, Thu", "Mon+Thu, Tue+Fri"])), "visits": maybe(0.1, 2)}
            if has_timetable
            else {}
        )
        for name in "abcdefghi"
    ]
    orders = [
        {
            "order_id": f"o{number}",
            "dealer_id": random.choice(dealers)["dealer_id"],
            "product_id": random.choice("PQ"),
            "date": random.choice(WEEK[:3]),
            "quantity": random.choice([1, 2, 3, 4, 2.5, 6, 23]) * maybe(0.2 * (returns != "none"), -1, 1),
            "volume": random.choice([0.5, 1, 2]),
        }
        | (
            {
                "due": maybe(0.15, WEEK[2]),
                "earliest": maybe(0.1, f"{WEEK[1]} 09:00"),
                "closes": maybe(0.1, "14:00"),
            }
            if has_timetable
            else {}
        )
        for number in range(16)
    ]
    van = {"vehicle_type": "van", "capacity": 8, "volume": 5, "count": maybe(0.5, 3)}
    lorry = {"vehicle_type": "lorry", "capacity": 15, "cost_per_km": 1.5, "max_duration_min": maybe(0.4, 500)}
    lorries = maybe(
        0.4,
        [lorry | {"truck_id": plate} for plate in ("L 1", "L 2")],
        [lorry | {"closes": maybe(0.4, "18:00")}],
    )
    lunch = [
        {"dealer_id": "a", "opens": opens, "closes": closes, "days": "Mon-Thu" if has_days else ""}
        for opens, closes in [("08:00", "11:00"), ("14:00", "17:00")]
    ]
    return write_project(
        folder,
        settings,
        depots=[
            {
                "depot_id": "D",
                "lat": 40,
                "lon": 33,
                "opens": maybe(0.7, "06:00"),
                "closes": maybe(0.4, "21:00"),
            }
        ],
        dealers=dealers,
        orders=orders,
        vehicles=[van, *lorries],
        bans=[{"dealer_id": "b", "vehicle_type": "lorry"}],
        **maybe(0.5, {"hours": lunch}, {}),
    )
