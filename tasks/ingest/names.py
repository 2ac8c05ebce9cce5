"""The columns of each input table, and the headers that people give them."""

import re
import unicodedata
from dataclasses import dataclass

# Headers under which a geodata file's points join its other columns.
GEOMETRY_X, GEOMETRY_Y = "geometry x", "geometry y"

_DBF_NAME_LENGTH = 10  # a shapefile cuts its field names to this


@dataclass(frozen=True)
class Layout:
    """Our column names, each with the headers that mean it, the likeliest first."""

    needed: dict[str, tuple[str, ...]]
    optional: dict[str, tuple[str, ...]]

    @property
    def names(self) -> dict[str, tuple[str, ...]]:
        return self.needed | self.optional


def plain(text: str) -> str:
    """Text without case or accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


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


def _layout(needed: dict[str, str], optional: dict[str, str]) -> Layout:
    def spelled(columns: dict[str, str]) -> dict[str, tuple[str, ...]]:
        return {
            name: tuple(dict.fromkeys(map(header_key, [name, *others.split(), name[:_DBF_NAME_LENGTH]])))
            for name, others in columns.items()
        }

    return Layout(spelled(needed), spelled(optional))


_DEALER_NOUNS = "customer cust client store shop shipto shiptoparty bayi musteri kunden kunde cliente"
_DEALER = f"{_ids('dealer')} {_ids(_DEALER_NOUNS)}"
CUSTOMER_HEADERS = tuple(_ids("customer").split())
_DEPOT = _ids("depot warehouse dc hub depo lager bodega")
_PRODUCT = _ids("product sku material item article urun artikel producto produit")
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
    "order_id": f"{_ids('order siparis')} id",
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
        {"dealer_id": f"{_DEALER} {_OWN_ID} name {_DEALER_NAME}", **_DEALER_PLACE}, _DEALER_DETAILS
    ),
    "customers": _layout(
        {"customer_id": f"{_ids('customer')} {_DEALER} {_OWN_ID} name {_DEALER_NAME}", **_DEALER_PLACE},
        _DEALER_DETAILS,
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
    ),
    "bans": _layout({"dealer_id": _DEALER, "vehicle_type": f"{_VEHICLE} type"}, {}),
    "orders": _layout(
        {"dealer_id": f"{_DEALER} {_DEALER_NAME}", "quantity": _QUANTITY},
        {
            **_ORDER_DETAILS,
            "date": _DATE,
            "week": "isoweek yearweek deliveryweek weekno weeknumber wk hafta kw semana semaine",
            "year": "isoyear yil jahr",
            "volume": "totalvolume volumem3 m3 cbm hacim",
        },
    ),
    "wide orders": _layout(
        {"dealer_id": f"{_DEALER} {_DEALER_NAME} {_OWN_ID} name rowlabels"}, _ORDER_DETAILS
    ),
    "distances": _layout(
        {**_PAIR, "distance": "distancekm distancem dist km m metres meters miles value"}, {}
    ),
    "durations": _layout(
        {**_PAIR, "duration": "durationmin durations durationsec time traveltime minutes min seconds value"},
        {},
    ),
}
