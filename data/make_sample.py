"""Write the synthetic sample's sites, products and orders: `python make_sample.py [FOLDER]`."""

import argparse
import csv
import json
import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path
from random import Random
from typing import NamedTuple

SEED = 1999
FIRST_MONDAY = date(2026, 3, 2)
WEEKS = 26
PEAK_WEEK = 17
TRUCK_M3 = 45  # `capacity` in milkrun.toml
KM_PER_DEGREE = 111.2


class Town(NamedTuple):
    name: str
    lat: float
    lon: float
    dealer_count: int
    radius_km: float
    """Small enough to keep every site out of the nearest sea or lake."""


class Site(NamedTuple):
    site_id: str
    name: str
    lat: float
    lon: float


class Product(NamedTuple):
    product_id: str
    name: str
    depot_id: str
    unit_load: float
    """Cubic metres, packed."""


TOWNS = [
    Town("İstanbul", 41.00, 29.17, 22, 5),
    Town("Ankara", 39.94, 32.82, 22, 13),
    Town("İzmir", 38.42, 27.23, 16, 5),
    Town("Bursa", 40.21, 29.03, 14, 10),
    Town("Antalya", 36.96, 30.70, 12, 6),
    Town("Konya", 37.88, 32.50, 12, 14),
    Town("Adana", 36.97, 35.32, 12, 6),
    Town("Gaziantep", 37.07, 37.38, 10, 12),
    Town("Kayseri", 38.73, 35.48, 9, 12),
    Town("Eskişehir", 39.77, 30.52, 8, 12),
    Town("Denizli", 37.79, 29.09, 8, 12),
    Town("Adapazarı", 40.79, 30.41, 7, 7),
    Town("Manisa", 38.62, 27.43, 6, 10),
    Town("Balıkesir", 39.65, 27.89, 7, 12),
    Town("Aydın", 37.84, 27.84, 7, 12),
    Town("Tarsus", 36.91, 34.89, 6, 6),
    Town("Kahramanmaraş", 37.57, 36.95, 6, 6),
    Town("Malatya", 38.34, 38.29, 6, 9),
    Town("Sivas", 39.75, 37.02, 6, 12),
    Town("Afyonkarahisar", 38.76, 30.54, 6, 14),
    Town("Kütahya", 39.42, 29.98, 5, 10),
    Town("Uşak", 38.68, 29.41, 5, 14),
    Town("Isparta", 37.78, 30.56, 5, 8),
    Town("Muğla", 37.22, 28.36, 5, 8),
    Town("Çorum", 40.55, 34.95, 5, 12),
    Town("Tokat", 40.32, 36.55, 4, 12),
    Town("Amasya", 40.65, 35.83, 4, 12),
    Town("Aksaray", 38.37, 34.02, 4, 9),
    Town("Niğde", 37.97, 34.69, 4, 5),
    Town("Nevşehir", 38.62, 34.71, 4, 12),
    Town("Kırşehir", 39.15, 34.16, 4, 12),
    Town("Yozgat", 39.82, 34.81, 4, 14),
    Town("Karaman", 37.18, 33.22, 4, 12),
    Town("Bolu", 40.74, 31.61, 4, 6),
    Town("Karabük", 41.20, 32.63, 4, 12),
    Town("Kastamonu", 41.38, 33.78, 4, 12),
    Town("Çankırı", 40.60, 33.62, 3, 12),
    Town("Kırıkkale", 39.85, 33.52, 3, 7),
    Town("Bilecik", 40.14, 29.98, 3, 10),
    Town("Akhisar", 38.92, 27.84, 3, 10),
    Town("Salihli", 38.48, 28.14, 3, 8),
    Town("Polatlı", 39.58, 32.14, 3, 12),
    Town("Akşehir", 38.35, 31.42, 3, 7),
    Town("Ereğli", 37.51, 34.05, 3, 9),
    Town("Nazilli", 37.91, 28.32, 3, 10),
]
CUSTOMER_KINDS = ["Hotel", "Hospital", "Campus", "Housing Estate"] * 2
SHOP_HOURS: dict[str, object] = {"opens": "09:00", "closes": "18:00"}
DEALER_RULES: dict[str, dict[str, object]] = {
    "Ankara 1": {**SHOP_HOURS, "days": "Tue-Thu"},
    "Ankara 2": SHOP_HOURS,
    "Ankara 3": SHOP_HOURS,
    "Afyonkarahisar 1": SHOP_HOURS,
    "Eskişehir 1": {"visits": 2},
    "Eskişehir 2": SHOP_HOURS,
    "Konya 1": SHOP_HOURS,
    "Bursa 1": {"days": "Mon+Wed, Tue+Thu"},
    "Bursa 2": {"days": "Wed, Fri"},
    "İstanbul 1": {"days": "Tue, Thu"},
    "İzmir 1": {"days": "Tue-Thu", "visits": 2},
    "İzmir 2": {"days": "Mon-Wed"},
    "Kayseri 1": {"days": "Tue-Thu", "visits": 2},
    "Adana 1": {"days": "Tue, Wed"},
}
"""A truck from any depot can keep each of these."""
DEPOTS = [
    Site("ESK", "Eskişehir depot", 39.745, 30.630),
    Site("KAY", "Kayseri depot", 38.735, 35.360),
    Site("MAN", "Manisa depot", 38.625, 27.350),
]
PRODUCTS = [
    Product("FRIDGE", "Refrigerator", "ESK", 1.1),
    Product("FREEZER", "Chest freezer", "ESK", 0.7),
    Product("COOKER", "Cooker", "KAY", 0.5),
    Product("AIRCON", "Air conditioner", "KAY", 0.3),
    Product("WASHER", "Washing machine", "MAN", 0.45),
    Product("DISHWASHER", "Dishwasher", "MAN", 0.4),
]


def place_near(town: Town, site_id: str, name: str, random: Random) -> Site:
    km, bearing = town.radius_km * math.sqrt(random.random()), random.uniform(0, math.tau)
    lat = town.lat + km * math.cos(bearing) / KM_PER_DEGREE
    lon = town.lon + km * math.sin(bearing) / KM_PER_DEGREE / math.cos(math.radians(town.lat))
    return Site(site_id, name, round(lat, 4), round(lon, 4))


def make_dealers(random: Random) -> list[Site]:
    shops = [(town, number) for town in TOWNS for number in range(1, town.dealer_count + 1)]
    return [
        place_near(town, f"D{serial:03}", f"Demo Store {town.name} {number}", random)
        for serial, (town, number) in enumerate(shops, 1)
    ]


def make_customers(random: Random) -> list[Site]:
    return [
        place_near(town, f"C{serial:02}", f"Demo {kind} {town.name}", random)
        for serial, (town, kind) in enumerate(zip(TOWNS, CUSTOMER_KINDS, strict=False), 1)
    ]


def pick_buyers(depot: Site, sites: list[Site], count: int, random: Random) -> list[Site]:
    """Any site may order from any depot, but a plant's products sell best in its own region."""

    def wait_for_order(site: Site) -> float:
        km = KM_PER_DEGREE * math.dist((site.lat, site.lon), (depot.lat, depot.lon))
        return random.expovariate(math.exp(-km / 130))

    return sorted(sites, key=wait_for_order)[:count]


def depot_orders(
    depot: Site, sites: list[Site], week: int, random: Random
) -> Iterator[tuple[date, str, str, int]]:
    """One depot's orders of one week, as (date, dealer, product, quantity)."""
    season = math.exp(-(((week - PEAK_WEEK) / 7) ** 2))
    stocked = [product for product in PRODUCTS if product.depot_id == depot.site_id]
    buyers = pick_buyers(depot, sites, round(72 + 14 * season + random.uniform(0, 4)), random)
    bulk_buyer = random.choice(buyers) if random.random() < 0.6 else None
    for site in buyers:
        day = FIRST_MONDAY + timedelta(weeks=week, days=random.randrange(5))
        if site == bulk_buyer:
            sizes_m3 = [TRUCK_M3 * random.uniform(1.1, 2.4)]
        else:
            line_count = 2 if random.random() < 0.15 else 1
            sizes_m3 = [random.triangular(1, 8, 2.5) * (1 + 0.4 * season) for _ in range(line_count)]
        for product, m3 in zip(random.sample(stocked, len(sizes_m3)), sizes_m3, strict=True):
            yield day, site.site_id, product.product_id, math.ceil(m3 / product.unit_load)


def make_orders(sites: list[Site], random: Random) -> list[tuple[object, ...]]:
    orders = [
        order
        for week in range(WEEKS)
        for depot in DEPOTS
        for order in depot_orders(depot, sites, week, random)
    ]
    return [(f"S{serial:04}", *order) for serial, order in enumerate(sorted(orders), 1)]


def rules_of(site: Site) -> dict[str, object]:
    return DEALER_RULES.get(site.name.removeprefix("Demo Store "), {})


def write_sites(path: Path, id_column: str, sites: list[Site], **shared: object) -> None:
    """Write GeoJSON with one site to a line, so that it can be read and compared as text."""
    features = [
        {
            "type": "Feature",
            "properties": {id_column: site.site_id, "name": site.name, **shared, **rules_of(site)},
            "geometry": {"type": "Point", "coordinates": [site.lon, site.lat]},
        }
        for site in sites
    ]
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    text = f'{{"type": "FeatureCollection", "features": [\n{lines}\n]}}\n'
    path.write_text(text, encoding="utf-8", newline="\n")


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def write_sample(folder: Path) -> None:
    random = Random(SEED)
    dealers, customers = make_dealers(random), make_customers(random)
    orders = make_orders(dealers + customers, random)
    folder.mkdir(parents=True, exist_ok=True)
    write_sites(folder / "depots.geojson", "depot_id", DEPOTS, opens="07:00")
    write_sites(folder / "dealers.geojson", "dealer_id", dealers)
    write_sites(folder / "customers.geojson", "customer_id", customers, service_min=40)
    write_table(folder / "products.csv", Product._fields, PRODUCTS)
    write_table(folder / "orders.csv", ["order_id", "date", "dealer_id", "product_id", "quantity"], orders)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parent)
    write_sample(parser.parse_args().folder)
