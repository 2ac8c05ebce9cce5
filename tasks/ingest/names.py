"""The columns of each input table, and the headers that people give them."""

import re
from collections.abc import Set
from dataclasses import dataclass, field, replace
from typing import Self

from tasks.common.spelling import plain

# Headers under which a geodata file's points join its other columns.
GEOMETRY_X, GEOMETRY_Y = "geometry x", "geometry y"

# Columns of given routes that are read only from a plan that milkrun exported, which has the first.
EXPORTED = ("exported_on", "deliveries", "collections", "trip", "arrival_min")

_DBF_NAME_LENGTH = 10  # a shapefile cuts its field names to this


@dataclass(frozen=True)
class Layout:
    """Our column names, each with the headers that mean it, the likeliest first."""

    needed: dict[str, tuple[str, ...]]
    optional: dict[str, tuple[str, ...]]
    features: dict[str, str] = field(default_factory=dict)
    """The optional columns that are read only under a feature, or if the settings name them."""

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


def header_key(header: str) -> str:
    """What is left of a header without case, accents, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", plain(header)) or header.strip()


def _ids(nouns: str) -> str:
    endings = ("id", "code", "no", "nr", "number", "num", "ref", "kodu", "")
    return " ".join(f"{noun}{ending} {ending}{noun}" for ending in endings for noun in nouns.split())


def _place(nouns: str) -> dict[str, str]:
    """The headers of `lat` and `lon`, also after a noun, as in `Store latitude`."""

    def after_nouns(words: str) -> str:
        return " ".join(noun + word for noun in nouns.split() for word in words.split())

    lat = f"latitude latitud latitudine breitengrad enlem gpslat {after_nouns('lat latitude')}"
    lon = "lng long longitude longitud longitudine langengrad boylam gpslon gpslng"
    lon += f" {after_nouns('lon lng long longitude')}"
    return {"lat": f"{lat} y ycoord northing", "lon": f"{lon} x xcoord easting"}


def _layout(needed: dict[str, str], optional: dict[str, str], **by_feature: dict[str, str]) -> Layout:
    def spelled(columns: dict[str, str]) -> dict[str, tuple[str, ...]]:
        return {
            name: tuple(dict.fromkeys(map(header_key, [name, *others.split(), name[:_DBF_NAME_LENGTH]])))
            for name, others in columns.items()
        }

    later = {name: headers for columns in by_feature.values() for name, headers in columns.items()}
    features = {name: feature for feature, columns in by_feature.items() for name in columns}
    return Layout(spelled(needed), spelled(optional | later), features)


_DEALER_NOUNS = "customer cust client store shop shipto shiptoparty bayi musteri kunden kunde cliente"
_DEALER = f"{_ids('dealer')} {_ids(_DEALER_NOUNS)}"
CUSTOMER_HEADERS = tuple(_ids("customer").split())
_DEPOT = _ids("depot warehouse dc hub depo lager bodega")
_PRODUCT = _ids("product sku material item article urun artikel producto produit")
_ORDER = _ids("order siparis")
_PLATE = (
    "plate licenseplate licenceplate numberplate registration immatriculation kennzeichen matricula plaka "
    "targa kenteken"
)
_VEHICLE = f"trucktype {_ids('vehicle truck')}"
_OWN_ID = "id code no nr number kod"
_DEPOT_PLACE, _DEALER_PLACE = _place("depot warehouse"), _place("dealer customer client store delivery")
# A column that holds both, where there is no `lat` or `lon`.
LOCATION_HEADERS = (
    *("geometry", "geom", "wkt", "wkb", "thegeom", "wkbgeometry"),
    *("coordinates", "coords", "gps", "latlon", "latlng", "latlong"),
)
_HOURS = {
    "opens": "open opensat opening opentime openingtime openfrom windowstart twstart earliest readytime",
    "closes": "close closesat closing closetime closingtime openuntil windowend twend latest duetime",
    "hours": "timewindow timewindows window deliverywindow openinghours openhours deliveryhours "
    "businesshours receivinghours workinghours timeslot slot horaires horaire creneau horario ventanahoraria "
    "zeitfenster offnungszeiten lieferfenster calismasaatleri teslimatsaatleri saatler orario openingstijden",
}
_DAYS = (
    "deliverydays deliveryday weekdays weekday visitdays opendays dayofweek jours joursdelivraison "
    "liefertage liefertag wochentage wochentag dias diasdeentrega gunler teslimatgunleri giorni leverdagen"
)
_DEALER_RULES = {
    "timetable": {"days": _DAYS, "visits": "visitsperweek weeklyvisits deliveriesperweek frequency"},
    "carrier": {"carrier_cost": "carrierprice parcelcost shipmentcost"},
}
_ORDER_RULES = {
    "earliest": "earliestdate earliestday earliestdelivery notbefore releasedate readydate availablefrom",
    "due": "duedate dueby latestdate latestday latestdelivery latest deadline deliverby notafter",
    **_HOURS,
}
_NAME = "nom nombre nome ad adi unvan"
_DEALER_NAME = "dealername customername clientname storename"
_DEALER_DETAILS = {
    "name": f"{_DEALER_NAME} {_NAME}",
    "depot_id": _DEPOT,
    "service_min": "serviceminutes servicemins servicetimemin servicetime unloadingtime",
    **_HOURS,
}
_ORDER_DETAILS = {
    "customer_id": "",
    "order_id": f"{_ORDER} id",
    "product_id": f"{_PRODUCT} productname",
    "depot_id": _DEPOT,
    "priority": "prio oncelik",
}
_QUANTITY = (
    "qty orderquantity orderqty orderedquantity quantityordered qtyordered demand units pieces pcs pallets "
    "cases miktar adet menge cantidad quantidade quantite quantita aantal load weight weightkg kg amount"
)
_DATE = (
    "deliverydate requesteddeliverydate requesteddate requireddate shipdate duedate orderdate day "
    "teslimtarihi tarih lieferdatum datum fecha data"
)
_WEEK = {
    "week": "isoweek yearweek deliveryweek weekno weeknumber wk hafta kw semana semaine",
    "year": "isoyear yil jahr",
}
_PAIR = {
    "from_id": "from origin originid source sourceid start",
    "to_id": "to destination destinationid dest target targetid end",
}

LAYOUTS = {
    "depots": _layout(
        {"depot_id": f"{_DEPOT} {_OWN_ID} siteid name depotname", **_DEPOT_PLACE},
        {"name": f"depotname warehousename {_NAME}", **_HOURS},
    ),
    "dealers": _layout(
        {"dealer_id": f"{_DEALER} {_OWN_ID} name {_DEALER_NAME}", **_DEALER_PLACE},
        _DEALER_DETAILS,
        **_DEALER_RULES,
    ),
    "customers": _layout(
        {"customer_id": f"{_ids('customer')} {_DEALER} {_OWN_ID} name {_DEALER_NAME}", **_DEALER_PLACE},
        _DEALER_DETAILS,
        **_DEALER_RULES,
    ),
    "products": _layout(
        {"product_id": f"{_PRODUCT} {_OWN_ID} name productname"},
        {
            "name": f"productname description {_NAME}",
            "depot_id": _DEPOT,
            "unit_load": "loadperunit unitweight",
            "unit_volume": "volumeperunit",
        },
    ),
    "vehicles": _layout(
        {"vehicle_type": f"{_VEHICLE} type {_OWN_ID} name"},
        {
            "capacity": "maxcapacity maxload payload capacitykg kapasite",
            "depot_id": _DEPOT,
            "volume": "maxvolume volumecapacity volumem3 capacitym3",
            "count": "numberofvehicles vehiclecount quantity qty",
            "max_duration_min": "maxdurationminutes maxduration shiftmin shiftlength",
            **_HOURS,
            "fixed_cost": "costfixed",
            "cost_per_km": "kmcost costkm",
            "cost_per_hour": "hourlycost costhour",
        },
        timetable={
            "truck_id": f"{_PLATE} truckno trucknumber vehicleid vehicleno vehiclenumber",
            "cost_per_night": "nightcost overnightcost",
            "cost_per_day": "dailycost daycost",
            "cost_per_week": "weeklycost weekcost",
        },
    ),
    "bans": _layout({"dealer_id": _DEALER, "vehicle_type": f"{_VEHICLE} type"}, {"product_id": _PRODUCT}),
    "hours": _layout(
        {"dealer_id": f"{_DEALER} {_OWN_ID} name {_DEALER_NAME}"},
        {
            "days": f"{_DAYS} day jour tag dia gun",
            **_HOURS,
            "opens": f"{_HOURS['opens']} from start",
            "closes": f"{_HOURS['closes']} to until end",
        },
    ),
    "orders": _layout(
        {"dealer_id": f"{_DEALER} {_DEALER_NAME}", "quantity": _QUANTITY},
        {
            **_ORDER_DETAILS,
            "date": _DATE,
            **_WEEK,
            "volume": "totalvolume volumem3 m3 cbm hacim",
        },
        timetable=_ORDER_RULES,
        returns={
            "pickup": "pickups pickupquantity pickupqty return returns returnquantity returnqty empties"
        },
    ),
    "wide orders": _layout(
        {"dealer_id": f"{_DEALER} {_DEALER_NAME} {_OWN_ID} name rowlabels"}, _ORDER_DETAILS, timetable=_HOURS
    ),
    "routes": _layout(
        {
            "route_id": _ids("route trip tour run sefer rota tournee ruta viaje fahrt rit giro")
            + " loadid loadno "
            "shipmentid shipmentno shipment",
            "dealer_id": f"{_DEALER} {_DEALER_NAME}",
        },
        {
            **{name: _ORDER_DETAILS[name] for name in ("customer_id", "product_id", "depot_id")},
            "order_id": _ORDER,
            "date": f"departuredate tripdate routedate dispatchdate {_DATE}",
            **_WEEK,
            "sequence": "seq stop stopno stopnumber stopsequence stoporder dropno drop position "
            "sira reihenfolge ordre secuencia",
            "vehicle_type": "trucktype",
            "truck_id": f"{_ids('truck vehicle')} {_PLATE} arac fahrzeug lkw camion vehicule vehiculo",
            "quantity": "qty deliveredquantity deliveredqty miktar adet menge cantidad quantidade quantite",
            "pickup": "collect",
            "is_return": "",
            **dict.fromkeys(["order_ids", *EXPORTED], ""),
        },
    ),
    "distances": _layout(
        {**_PAIR, "distance": "distancekm distancem dist km m metres meters miles value"}, {}
    ),
    "durations": _layout(
        {**_PAIR, "duration": "durationmin durations durationsec time traveltime minutes min seconds value"},
        {},
    ),
}
