"""The headers that people give our columns: each a key, with spaces between them, the likeliest first."""


def ids(nouns: str) -> str:
    endings = "id,code,no,nr,number,num,ref,kodu,,nummer,numero,codigo,cod,numarasi,n"
    return " ".join(
        f"{noun}{ending} {ending}{noun}" for ending in endings.split(",") for noun in nouns.split()
    )


def _place(nouns: str) -> dict[str, str]:
    """The headers of `lat` and `lon`, also after a noun, as in `Store latitude`."""

    def after_nouns(words: str) -> str:
        return " ".join(noun + word for noun in nouns.split() for word in words.split())

    lat = f"latitude latitud latitudine breitengrad breite enlem gpslat {after_nouns('lat latitude')}"
    lon = "lng long longitude longitud longitudine langengrad lange boylam gpslon gpslng"
    lon += f" {after_nouns('lon lng long longitude')}"
    return {"lat": f"{lat} y ycoord northing", "lon": f"{lon} x xcoord easting"}


_DEALER_NOUNS = "customer cust client store shop shipto shiptoparty bayi musteri kunden kunde cliente"
_SHIP_TO = ids(
    "shipto shiptoparty shiptocustomer deliverto deliverypoint deliverylocation deliverysite "
    "consignee warenempfanger "
    "destinataire destinatario clientlivre pointdelivraison puntodeentrega teslimyeri teslimatnoktasi"
)
_OUTLET = ids("store shop branch outlet filiale magasin tienda sucursal magaza sube")
DEALER = (
    f"{ids('dealer')} {ids(_DEALER_NOUNS)} {_SHIP_TO} {_OUTLET} {ids('handler revendeur distribuidor cari')}"
)
CUSTOMER_HEADERS = tuple(ids("customer").split())
DEPOT = ids("depot warehouse dc hub depo lager bodega") + " " + ids("entrepot almacen deposito")
PRODUCT = (
    ids("product sku material item article urun artikel producto produit")
    + " "
    + ids("produkt articulo malzeme stok")
)
ORDER = ids("order siparis") + " " + ids("auftrag auftrags bestell bestellung commande decommande pedido")
PLATE = (
    "plate licenseplate licenceplate numberplate registration immatriculation kennzeichen matricula plaka "
    "targa kenteken"
)
VEHICLE = f"trucktype {ids('vehicle truck')}"
VEHICLE_ABROAD = (
    "fahrzeugtyp typedevehicule typevehicule tipodevehiculo tipovehiculo aractipi fahrzeug vehicule "
    "vehiculo camion arac typ tipo tip"
)
OWN_ID = "id code no nr number kod codigo nummer numero kodu"
DEPOT_PLACE, DEALER_PLACE = _place("depot warehouse"), _place("dealer customer client store delivery")
# A column that holds both, where there is no `lat` or `lon`.
LOCATION_HEADERS = (
    *("geometry", "geom", "wkt", "wkb", "thegeom", "wkbgeometry"),
    *("coordinates", "coords", "gps", "latlon", "latlng", "latlong"),
)
HOURS = {
    "opens": "open opensat opening opentime openingtime openfrom windowstart twstart earliest readytime "
    "ouverture apertura offnet offnung acilis acilissaati",
    "closes": "close closesat closing closetime closingtime openuntil windowend twend latest duetime "
    "fermeture cierre schliesst schliessung kapanis kapanissaati",
    "hours": "timewindow timewindows window deliverywindow openinghours openhours deliveryhours "
    "businesshours receivinghours workinghours timeslot slot horaires horaire creneau horario ventanahoraria "
    "zeitfenster offnungszeiten lieferfenster calismasaatleri teslimatsaatleri saatler orario openingstijden",
}
DAYS = (
    "deliverydays deliveryday weekdays weekday visitdays opendays dayofweek jours joursdelivraison "
    "liefertage liefertag wochentage wochentag dias diasdeentrega gunler teslimatgunleri giorni leverdagen"
)
DEALER_RULES = {
    "timetable": {"days": DAYS, "visits": "visitsperweek weeklyvisits deliveriesperweek frequency"},
    "carrier": {"carrier_cost": "carrierprice parcelcost shipmentcost"},
}
ORDER_RULES = {
    "earliest": "earliestdate earliestday earliestdelivery notbefore releasedate readydate availablefrom",
    "due": "duedate dueby latestdate latestday latestdelivery latest deadline deliverby notafter",
    **HOURS,
}
NAME = "nom nombre nome ad adi unvan"
DEALER_NAME = "dealername customername clientname storename"
DEALER_DETAILS = {
    "name": f"{DEALER_NAME} {NAME}",
    "depot_id": DEPOT,
    "service_min": "serviceminutes servicemins servicetimemin servicetime unloadingtime "
    "tempsdeservice tiempodeservicio servicezeit entladezeit servissuresi",
    **HOURS,
}
ORDER_DETAILS = {
    "customer_id": "",
    "order_id": f"{ORDER} id",
    "product_id": f"{PRODUCT} productname",
    "depot_id": DEPOT,
    "priority": "prio oncelik prioritat priorite prioridad",
    "ship_to": f"{_SHIP_TO} {_OUTLET} drop {ids('dropoff droppoint lieferort abladestelle')}",
    "unit": "uom unitofmeasure salesunit units einheit me mengeneinheit unite unidad birim birimi um",
}
QUANTITY = (
    "qty linequantity lineqty orderquantity orderqty orderedquantity quantityordered qtyordered "
    "demand units pieces pcs pallets cases "
    "miktar adet menge cantidad quantidade quantite quantita aantal load weight weightkg kg "
    "ordered bestellmenge quantitecommandee qte cantidadpedida siparismiktari cartons boxes crates "
    "packages parcels "
    "colis palettes paletten kartons stuck anzahl cajas bultos unidades koli palet poids gewicht "
    "peso agirlik sumofquantity sumofqty amount"
)
DATE = (
    "deliverydate requesteddeliverydate requesteddate requireddate shipdate duedate orderdate day "
    "teslimtarihi tarih lieferdatum datum fecha data "
    "datedelivraison datelivraison fechadeentrega fechaentrega teslimattarihi liefertermin"
)
WEEK = {
    "week": "isoweek yearweek deliveryweek weekno weeknumber wk hafta kw semana semaine",
    "year": "isoyear yil jahr annee ano",
}
NOT_OF_ORDERS = {"status": "", "weight": "", "address": "", **DEALER_PLACE}
PAIR = {
    "from_id": "from origin originid source sourceid start",
    "to_id": "to destination destinationid dest target targetid end",
}
