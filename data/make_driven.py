"""Write the sample's synthetic driven routes: `python make_driven.py [FOLDER]`.

They are a dispatcher's: a depot's dealers are taken in turn round the compass until a truck is nearly full,
and the driver always goes to the nearest next. Nobody gets a second visit, so they break the rule `visits`.
"""

import argparse
import csv
import json
import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

TRUCK_M3 = 45  # `capacity` in milkrun.toml
NEARLY_FULL = 0.9

Place = tuple[float, float]


class Line(NamedTuple):
    order_id: str
    dealer_id: str
    quantity: int
    unit_load: float


Stop = list[Line]


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def read_places(folder: Path) -> dict[str, Place]:
    """On a plane, near enough."""
    places = {}
    for kind in ("depot", "dealer", "customer"):
        for feature in json.loads((folder / f"{kind}s.geojson").read_text("utf-8"))["features"]:
            lon, lat = feature["geometry"]["coordinates"]
            places[feature["properties"][f"{kind}_id"]] = lon * math.cos(math.radians(39)), lat
    return places


def read_stops(folder: Path) -> dict[tuple[date, str], dict[str, Stop]]:
    """By Monday and depot, and then by dealer."""
    products = {row["product_id"]: row for row in read_table(folder / "products.csv")}
    stops: dict[tuple[date, str], dict[str, Stop]] = defaultdict(lambda: defaultdict(list))
    for row in read_table(folder / "orders.csv"):
        day, product = date.fromisoformat(row["date"]), products[row["product_id"]]
        line = Line(row["order_id"], row["dealer_id"], int(row["quantity"]), float(product["unit_load"]))
        stops[day - timedelta(day.weekday()), product["depot_id"]][line.dealer_id].append(line)
    return stops


def load_of(stops: list[Stop]) -> float:
    return sum(line.quantity * line.unit_load for stop in stops for line in stop)


def fill_trucks(stops: list[Stop]) -> Iterator[list[Stop]]:
    """An order that is larger than a truck first fills trucks of its own."""
    truck: list[Stop] = []
    for stop in stops:
        while load_of([stop]) > TRUCK_M3:
            units = int(TRUCK_M3 // stop[0].unit_load)
            yield [[stop[0]._replace(quantity=units)]]
            stop[0] = stop[0]._replace(quantity=stop[0].quantity - units)
        if load_of(truck) >= NEARLY_FULL * TRUCK_M3 or load_of([*truck, stop]) > TRUCK_M3:
            yield truck
            truck = []
        truck.append(stop)
    yield truck


def nearest_first(stops: list[Stop], here: Place, places: dict[str, Place]) -> Iterator[Stop]:
    while stops:
        gaps = [math.dist(here, places[stop[0].dealer_id]) for stop in stops]
        yield (stop := stops.pop(gaps.index(min(gaps))))
        here = places[stop[0].dealer_id]


def driven_trips(folder: Path) -> Iterator[list[Stop]]:
    places = read_places(folder)
    for (_, depot_id), stops in sorted(read_stops(folder).items()):
        x, y = places[depot_id]
        bearings = {key: math.atan2(places[key][0] - x, places[key][1] - y) for key in stops}
        for truck in fill_trucks([stops[key] for key in sorted(stops, key=bearings.__getitem__)]):
            yield list(nearest_first(truck, (x, y), places))


def write_driven(folder: Path) -> None:
    """From the sample's other files, which are in the folder."""
    with (folder / "driven.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["route_id", "sequence", "order_id", "quantity"])
        for number, trip in enumerate(driven_trips(folder), 1):
            for sequence, stop in enumerate(trip, 1):
                writer.writerows((f"T{number:03}", sequence, line.order_id, line.quantity) for line in stop)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parent)
    write_driven(parser.parse_args().folder)
