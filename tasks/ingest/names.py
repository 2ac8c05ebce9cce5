"""The columns of each input table, and the headers that people give them."""

from collections.abc import Set
from dataclasses import dataclass, field, replace
from typing import Self

from tasks.ingest import usual_headers as usual
from tasks.ingest.header_words import header_key

# Headers under which a geodata file's points join its other columns.
GEOMETRY_X, GEOMETRY_Y = "geometry x", "geometry y"

# Columns of given routes that are read only from a plan that milkrun exported, which has the first.
EXPORTED = ("exported_on", "deliveries", "collections", "trip", "arrival_min")

ORDER_TABLES = ("orders", "returns")
_DBF_NAME_LENGTH = 10  # a shapefile cuts its field names to this


@dataclass(frozen=True)
class Layout:
    """Our column names, each with the headers that mean it, the likeliest first."""

    needed: dict[str, tuple[str, ...]]
    optional: dict[str, tuple[str, ...]]
    features: dict[str, str] = field(default_factory=dict)
    """The optional columns that are read only under a feature, or if the settings name them."""
    unread: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Rules that the table cannot hold. A column that looks like one is listed until it is set aside."""

    @property
    def names(self) -> dict[str, tuple[str, ...]]:
        return self.needed | self.optional

    def under(self, features: Set[str], named: Set[str]) -> Self:
        """With only those columns left in `features` that stay unread."""
        named = named | {"opens", "closes"} if named & {"opens", "closes"} else named
        off = {
            name: need for name, need in self.features.items() if need not in features and name not in named
        }
        return replace(self, features=off)


def _layout(
    needed: dict[str, str],
    optional: dict[str, str],
    unread: dict[str, str] | None = None,
    **by_feature: dict[str, str],
) -> Layout:
    def spelled(columns: dict[str, str]) -> dict[str, tuple[str, ...]]:
        return {
            name: tuple(dict.fromkeys(map(header_key, [name, *others.split(), name[:_DBF_NAME_LENGTH]])))
            for name, others in columns.items()
        }

    later = {name: headers for columns in by_feature.values() for name, headers in columns.items()}
    features = {name: feature for feature, columns in by_feature.items() for name in columns}
    return Layout(spelled(needed), spelled(optional | later), features, spelled(unread or {}))


LAYOUTS = {
    "depots": _layout(
        {"depot_id": f"{usual.DEPOT} {usual.OWN_ID} siteid name depotname {usual.NAME}", **usual.DEPOT_PLACE},
        {"name": f"depotname warehousename {usual.NAME}", **usual.HOURS},
    ),
    "dealers": _layout(
        {
            "dealer_id": f"{usual.DEALER} {usual.OWN_ID} name {usual.DEALER_NAME} {usual.NAME}",
            **usual.DEALER_PLACE,
        },
        usual.DEALER_DETAILS,
        **usual.DEALER_RULES,
    ),
    "customers": _layout(
        {
            "customer_id": f"{usual.ids('customer')} {usual.DEALER} {usual.OWN_ID} name "
            f"{usual.DEALER_NAME} {usual.NAME}",
            **usual.DEALER_PLACE,
        },
        usual.DEALER_DETAILS,
        **usual.DEALER_RULES,
    ),
    "products": _layout(
        {"product_id": f"{usual.PRODUCT} {usual.OWN_ID} name productname"},
        {
            "name": f"productname description {usual.NAME}",
            "depot_id": usual.DEPOT,
            "unit_load": "loadperunit unitweight",
            "unit_volume": "volumeperunit",
        },
    ),
    "vehicles": _layout(
        {"vehicle_type": f"{usual.VEHICLE} type {usual.OWN_ID} name {usual.VEHICLE_ABROAD} {usual.NAME}"},
        {
            "capacity": "maxcapacity maxload payload capacitykg kapasite capacite capacidad "
            "kapazitat nutzlast chargeutile",
            "depot_id": usual.DEPOT,
            "volume": "maxvolume volumecapacity volumem3 capacitym3 volumen hacim",
            "count": "numberofvehicles vehiclecount quantity qty anzahl cantidad adet",
            "max_duration_min": "maxdurationminutes maxduration shiftmin shiftlength",
            **usual.HOURS,
            "fixed_cost": "costfixed",
            "cost_per_km": "kmcost costkm",
            "cost_per_hour": "hourlycost costhour",
        },
        {"status": ""},
        timetable={
            "truck_id": f"{usual.PLATE} truckno trucknumber vehicleid vehicleno vehiclenumber",
            "cost_per_night": "nightcost overnightcost",
            "cost_per_day": "dailycost daycost",
            "cost_per_week": "weeklycost weekcost",
        },
    ),
    "bans": _layout(
        {"dealer_id": usual.DEALER, "vehicle_type": f"{usual.VEHICLE} type {usual.VEHICLE_ABROAD}"},
        {"product_id": usual.PRODUCT},
    ),
    "hours": _layout(
        {"dealer_id": f"{usual.DEALER} {usual.OWN_ID} name {usual.DEALER_NAME}"},
        {
            "days": f"{usual.DAYS} day jour tag dia gun",
            **usual.HOURS,
            "opens": f"{usual.HOURS['opens']} from start",
            "closes": f"{usual.HOURS['closes']} to until end",
        },
    ),
    "orders": _layout(
        {"dealer_id": f"{usual.DEALER} {usual.DEALER_NAME}", "quantity": usual.QUANTITY},
        {
            **usual.ORDER_DETAILS,
            "date": usual.DATE,
            **usual.WEEK,
            "volume": "totalvolume volumem3 m3 cbm hacim volumen",
        },
        usual.NOT_OF_ORDERS,
        timetable=usual.ORDER_RULES,
        by_name={"repeat_on": ""},
        returns={
            "pickup": "pickups pickupquantity pickupqty return returns returnquantity returnqty empties"
        },
    ),
    "wide orders": _layout(
        {"dealer_id": f"{usual.DEALER} {usual.DEALER_NAME} {usual.OWN_ID} name rowlabels"},
        usual.ORDER_DETAILS,
        usual.NOT_OF_ORDERS,
        timetable=usual.HOURS,
    ),
    "products orders": _layout(
        {"dealer_id": f"{usual.DEALER} {usual.DEALER_NAME} {usual.OWN_ID} name rowlabels"},
        {
            **{name: headers for name, headers in usual.ORDER_DETAILS.items() if name != "product_id"},
            "date": usual.DATE,
            **usual.WEEK,
        },
        usual.NOT_OF_ORDERS,
        timetable=usual.ORDER_RULES,
        by_name={"repeat_on": ""},
    ),
    "routes": _layout(
        {
            "route_id": usual.ids("route trip tour run sefer rota tournee ruta viaje fahrt rit giro")
            + f" loadid loadno loadnumber {usual.ids('shipment viagem manifest')} "
            "routename tripname tourname deliveryrun dispatchid dispatchno",
            "dealer_id": f"{usual.DEALER} {usual.DEALER_NAME}",
        },
        {
            **{
                name: usual.ORDER_DETAILS[name]
                for name in ("customer_id", "ship_to", "product_id", "depot_id")
            },
            "order_id": usual.ORDER,
            "date": f"departuredate tripdate routedate dispatchdate {usual.DATE}",
            **usual.WEEK,
            "sequence": "seq stop stopno stopnumber stopsequence stoporder dropno drop position "
            "sira reihenfolge ordre secuencia",
            "vehicle_type": "trucktype",
            "truck_id": f"{usual.ids('truck vehicle')} {usual.PLATE} "
            "arac fahrzeug lkw camion vehicule vehiculo",
            "quantity": "qty deliveredquantity deliveredqty miktar adet menge cantidad quantidade quantite",
            "pickup": "collect",
            "is_return": "",
            **dict.fromkeys(["order_ids", *EXPORTED], ""),
        },
    ),
    "distances": _layout(
        {**usual.PAIR, "distance": "distancekm distancem dist km m metres meters miles value"}, {}
    ),
    "durations": _layout(
        {
            **usual.PAIR,
            "duration": "durationmin durations durationsec time traveltime minutes min seconds value",
        },
        {},
    ),
}
LAYOUTS["returns"] = LAYOUTS["orders"]
