"""A week of the Restos du Cœur of Haute-Garonne under their own rules, as docs/timetable.md reads them."""

import json

import pandas as pd

from tests.projects import plan_directly, rows, write_project

DRIVEN_KM = 2287
SETTINGS = """
plan.returns = "last"
fleet.service_min = {wait_at_centres}
solver.iterations = 3000

[timetable]
max_trips_per_day = {max_trips}
max_shift_min = {max_tour_duration}
reload_min = {wait_between_trips}

[network]
source = "matrix"
distances = {{ path = "distance_matrix.csv", unit = "m" }}
durations = {{ path = "traffic_duration_matrix.csv", unit = "s" }}
"""


def write_week(source, folder):
    def sheet(name, **options):
        return pd.read_excel(source / f"{name}.xlsx", engine="calamine", **options)

    rules = json.loads((source / "params.json").read_text("utf-8"))
    centres, shops, trucks = sheet("centres"), sheet("points_de_ramasse"), sheet("vehicules")
    centres["days"] = centres["Jours de Livraison possibles"]
    shops["days"] = shops["Jours de Ramasse"].str.replace(", ", "+")
    sites = pd.concat([centres, shops])[["Nom", "Latitude", "Longitude", "days"]].fillna("")
    depot, *dealers = sites.set_axis(["dealer_id", "lat", "lon", "days"], axis=1).to_dict("records")

    kilos = sheet("0226").assign(Centre=centres["Nom"]).melt("Centre").query("value > 0")
    orders = [
        {"dealer_id": name, "product_id": kind, "quantity": kg, "volume": kg / rules["max_palette_capacity"]}
        for name, kind, kg in kilos.itertuples(index=False)
    ]
    columns = ["Nom", "Type de produits", "Poids par ramasse(kg)", "Palettes", "days"]
    for name, kind, kg, pallets, days in shops[columns].itertuples(index=False):
        visits = len(days.split("+"))
        orders.append(
            {"dealer_id": name, "product_id": kind, "quantity": -kg * visits, "volume": pallets * visits}
        )

    fleet = trucks[["Nom", "Capacité (kg)", "Taille(Palettes)"]].assign(truck_id=trucks.index + 1)
    warm = set(trucks["Nom"][trucks["Réfrigérant"] == "Non"])
    write_project(
        folder,
        SETTINGS.format(**rules),
        depots=[{"depot_id": depot["dealer_id"], "lat": depot["lat"], "lon": depot["lon"]}],
        dealers=dealers,
        orders=orders,
        vehicles=fleet.set_axis(["vehicle_type", "capacity", "volume", "truck_id"], axis=1).to_dict(
            "records"
        ),
        bans=[{"vehicle_type": name, "product_id": kind} for name in sorted(warm) for kind in "FS"],
    )
    ids = pd.Index(sites["Nom"], name="id")
    for name in ("distance_matrix", "traffic_duration_matrix"):
        sheet(name, index_col=0).set_axis(ids).set_axis(ids, axis=1).to_csv(folder / f"{name}.csv")
    return folder


def test_the_whole_week_takes_fewer_kilometres_than_were_driven(shared, tmp_path, in_common_warehouse):
    planned = plan_directly(write_week(shared / "real" / "restos_toulouse", tmp_path), "2024-W09")
    assert (planned.result.unplanned, planned.result.problem_count) == ({}, 0)
    assert rows(planned, "select count(*), sum(quantity) from collections") == [(32, 16_050)]
    assert rows(planned, "select sum(distance_km) from routes")[0][0] < DRIVEN_KM
