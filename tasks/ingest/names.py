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

ORDER_TABLES = ("orders", "returns")
UNIT_NOTE = re.compile(r"\s*[(\[].*[)\]]\s*$")
# Patterns for `words_of` a header.
PRICE = (
    r"\b(price|value|cost|prix|montant|precio|importe|fiyati?|tutari?|prezzo|preco|eur|usd)\b|preis"
    r"|betrag|wert\b"
)
NO_GOODS = (
    rf"{PRICE}|\b(lat|lon|lng|latitude|longitude|zip|post ?code|plz|phone|tel|index|id|no|nr|average"
    r"|avg|revenue)\b"
)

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


def header_key(header: str) -> str:
    """What is left of a header without case, accents, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", plain(header)) or header.strip()


def words_of(header: str) -> str:
    """A header's words without case and accents, with a space between them."""
    return " ".join(re.findall(r"[^\W_]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header))))


def _ids(nouns: str) -> str:
    endings = (
        "id",
        "code",
        "no",
        "nr",
        "number",
        "num",
        "ref",
        "kodu",
        "",
        "nummer",
        "numero",
        "codigo",
        "cod",
        "numarasi",
        "n",
    )
    return " ".join(f"{noun}{ending} {ending}{noun}" for ending in endings for noun in nouns.split())


def _place(nouns: str) -> dict[str, str]:
    """The headers of `lat` and `lon`, also after a noun, as in `Store latitude`."""

    def after_nouns(words: str) -> str:
        return " ".join(noun + word for noun in nouns.split() for word in words.split())

    lat = f"latitude latitud latitudine breitengrad breite enlem gpslat {after_nouns('lat latitude')}"
    lon = "lng long longitude longitud longitudine langengrad lange boylam gpslon gpslng"
    lon += f" {after_nouns('lon lng long longitude')}"
    return {"lat": f"{lat} y ycoord northing", "lon": f"{lon} x xcoord easting"}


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


_DEALER_NOUNS = "customer cust client store shop shipto shiptoparty bayi musteri kunden kunde cliente"
_SHIP_TO = _ids(
    "shipto shiptoparty shiptocustomer deliverto deliverypoint deliverylocation deliverysite "
    "consignee warenempfanger "
    "destinataire destinatario clientlivre pointdelivraison puntodeentrega teslimyeri teslimatnoktasi"
)
_OUTLET = _ids("store shop branch outlet filiale magasin tienda sucursal magaza sube")
_DEALER = (
    f"{_ids('dealer')} {_ids(_DEALER_NOUNS)} {_SHIP_TO} {_OUTLET} "
    f"{_ids('handler revendeur distribuidor cari')}"
)
CUSTOMER_HEADERS = tuple(_ids("customer").split())
_DEPOT = _ids("depot warehouse dc hub depo lager bodega") + " " + _ids("entrepot almacen deposito")
_PRODUCT = (
    _ids("product sku material item article urun artikel producto produit")
    + " "
    + _ids("produkt articulo malzeme stok")
)
_ORDER = _ids("order siparis") + " " + _ids("auftrag auftrags bestell bestellung commande decommande pedido")
_PLATE = (
    "plate licenseplate licenceplate numberplate registration immatriculation kennzeichen matricula plaka "
    "targa kenteken"
)
_VEHICLE = f"trucktype {_ids('vehicle truck')}"
_VEHICLE_ABROAD = (
    "fahrzeugtyp typedevehicule typevehicule tipodevehiculo tipovehiculo aractipi fahrzeug vehicule "
    "vehiculo camion arac typ tipo tip"
)
_OWN_ID = "id code no nr number kod codigo nummer numero kodu"
_DEPOT_PLACE, _DEALER_PLACE = _place("depot warehouse"), _place("dealer customer client store delivery")
# A column that holds both, where there is no `lat` or `lon`.
LOCATION_HEADERS = (
    *("geometry", "geom", "wkt", "wkb", "thegeom", "wkbgeometry"),
    *("coordinates", "coords", "gps", "latlon", "latlng", "latlong"),
)
_HOURS = {
    "opens": "open opensat opening opentime openingtime openfrom windowstart twstart earliest readytime "
    "ouverture apertura offnet offnung acilis acilissaati",
    "closes": "close closesat closing closetime closingtime openuntil windowend twend latest duetime "
    "fermeture cierre schliesst schliessung kapanis kapanissaati",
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
    "service_min": "serviceminutes servicemins servicetimemin servicetime unloadingtime "
    "tempsdeservice tiempodeservicio servicezeit entladezeit servissuresi",
    **_HOURS,
}
_ORDER_DETAILS = {
    "customer_id": "",
    "order_id": f"{_ORDER} id",
    "product_id": f"{_PRODUCT} productname",
    "depot_id": _DEPOT,
    "priority": "prio oncelik prioritat priorite prioridad",
    "ship_to": f"{_SHIP_TO} {_OUTLET}",
    "unit": "uom unitofmeasure salesunit units einheit me mengeneinheit unite unidad birim birimi um",
}
_QUANTITY = (
    "qty orderquantity orderqty orderedquantity quantityordered qtyordered demand units pieces pcs pallets "
    "cases miktar adet menge cantidad quantidade quantite quantita aantal load weight weightkg kg "
    "ordered bestellmenge quantitecommandee qte cantidadpedida siparismiktari cartons boxes crates "
    "packages parcels "
    "colis palettes paletten kartons stuck anzahl cajas bultos unidades koli palet poids gewicht "
    "peso agirlik amount"
)
_DATE = (
    "deliverydate requesteddeliverydate requesteddate requireddate shipdate duedate orderdate day "
    "teslimtarihi tarih lieferdatum datum fecha data "
    "datedelivraison datelivraison fechadeentrega fechaentrega teslimattarihi liefertermin"
)
_WEEK = {
    "week": "isoweek yearweek deliveryweek weekno weeknumber wk hafta kw semana semaine",
    "year": "isoyear yil jahr annee ano",
}
_NOT_OF_ORDERS = {"status": "", "weight": "", "address": "", **_DEALER_PLACE}
_PAIR = {
    "from_id": "from origin originid source sourceid start",
    "to_id": "to destination destinationid dest target targetid end",
}

LAYOUTS = {
    "depots": _layout(
        {"depot_id": f"{_DEPOT} {_OWN_ID} siteid name depotname {_NAME}", **_DEPOT_PLACE},
        {"name": f"depotname warehousename {_NAME}", **_HOURS},
    ),
    "dealers": _layout(
        {"dealer_id": f"{_DEALER} {_OWN_ID} name {_DEALER_NAME} {_NAME}", **_DEALER_PLACE},
        _DEALER_DETAILS,
        **_DEALER_RULES,
    ),
    "customers": _layout(
        {
            "customer_id": f"{_ids('customer')} {_DEALER} {_OWN_ID} name {_DEALER_NAME} {_NAME}",
            **_DEALER_PLACE,
        },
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
        {"vehicle_type": f"{_VEHICLE} type {_OWN_ID} name {_VEHICLE_ABROAD} {_NAME}"},
        {
            "capacity": "maxcapacity maxload payload capacitykg kapasite capacite capacidad "
            "kapazitat nutzlast chargeutile",
            "depot_id": _DEPOT,
            "volume": "maxvolume volumecapacity volumem3 capacitym3 volumen hacim",
            "count": "numberofvehicles vehiclecount quantity qty anzahl cantidad adet",
            "max_duration_min": "maxdurationminutes maxduration shiftmin shiftlength",
            **_HOURS,
            "fixed_cost": "costfixed",
            "cost_per_km": "kmcost costkm",
            "cost_per_hour": "hourlycost costhour",
        },
        {"status": ""},
        timetable={
            "truck_id": f"{_PLATE} truckno trucknumber vehicleid vehicleno vehiclenumber",
            "cost_per_night": "nightcost overnightcost",
            "cost_per_day": "dailycost daycost",
            "cost_per_week": "weeklycost weekcost",
        },
    ),
    "bans": _layout(
        {"dealer_id": _DEALER, "vehicle_type": f"{_VEHICLE} type {_VEHICLE_ABROAD}"}, {"product_id": _PRODUCT}
    ),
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
            "volume": "totalvolume volumem3 m3 cbm hacim volumen",
        },
        _NOT_OF_ORDERS,
        timetable=_ORDER_RULES,
        by_name={"repeat_on": ""},
        returns={
            "pickup": "pickups pickupquantity pickupqty return returns returnquantity returnqty empties"
        },
    ),
    "wide orders": _layout(
        {"dealer_id": f"{_DEALER} {_DEALER_NAME} {_OWN_ID} name rowlabels"},
        _ORDER_DETAILS,
        _NOT_OF_ORDERS,
        timetable=_HOURS,
    ),
    "products orders": _layout(
        {"dealer_id": f"{_DEALER} {_DEALER_NAME} {_OWN_ID} name rowlabels"},
        {
            **{name: headers for name, headers in _ORDER_DETAILS.items() if name != "product_id"},
            "date": _DATE,
            **_WEEK,
        },
        _NOT_OF_ORDERS,
        timetable=_ORDER_RULES,
        by_name={"repeat_on": ""},
    ),
    "routes": _layout(
        {
            "route_id": _ids("route trip tour run sefer rota tournee ruta viaje fahrt rit giro")
            + " loadid loadno "
            "shipmentid shipmentno shipment",
            "dealer_id": f"{_DEALER} {_DEALER_NAME}",
        },
        {
            **{name: _ORDER_DETAILS[name] for name in ("customer_id", "ship_to", "product_id", "depot_id")},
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
LAYOUTS["returns"] = LAYOUTS["orders"]
