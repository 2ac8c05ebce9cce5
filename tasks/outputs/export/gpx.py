"""GPX 1.1: each route as stops to navigate to (`rte`), and as the line that was planned (`trk`).

Nobody of ours drives a shipment, so it is only a waypoint.
"""

from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import shapely

from tasks.outputs import text
from tasks.outputs.run import Run
from tasks.outputs.text import Row

_NAMESPACE = "http://www.topografix.com/GPX/1/1"


def write(run: Run, path: Path) -> None:
    depots = {depot["depot_id"]: depot for depot in run.rows("depots")}
    routes = [route for route in run.routes if not route["is_shipment"]]
    gpx = Element("gpx", xmlns=_NAMESPACE, version="1.1", creator="milkrun")
    _label(SubElement(gpx, "metadata"), run.title, f"Run {run.summary['run_id']}")
    # The schema wants waypoints first, and every route before the first track.
    for shipment in (route for route in run.routes if route["is_shipment"]):
        (stop,) = run.stops[shipment["route_id"]]
        waypoint = _point(gpx, "wpt", stop["lon"], stop["lat"])
        _label(waypoint, stop["name"] or stop["dealer_id"], f"By carrier · {_describe_stop(stop)}")
    for route in routes:
        _add_route(gpx, route, depots[route["depot_id"]], run.stops[route["route_id"]])
    for route in routes:
        _add_track(gpx, route)
    ElementTree.indent(gpx)
    ElementTree.ElementTree(gpx).write(path, encoding="utf-8", xml_declaration=True)


def _add_route(gpx: Element, route: Row, depot: Row, stops: list[Row]) -> None:
    element = SubElement(gpx, "rte")
    _label(element, route["route_id"], text.describe_route(route))

    def add_point(site: Row, site_id: str, description: str) -> None:
        _label(_point(element, "rtept", site["lon"], site["lat"]), site["name"] or site_id, description)

    add_point(depot, depot["depot_id"], f"Leave at {route['leaves']}")
    for stop in stops:
        add_point(stop, stop["dealer_id"], _describe_stop(stop))
    add_point(depot, depot["depot_id"], f"Back at {route['arrives']}")


def _describe_stop(stop: Row) -> str:
    orders = stop["order_ids"] and f"orders {stop['order_ids']}"
    returns = stop["return_ids"] and f"returns {stop['return_ids']}"
    return text.joined([stop["dealer_id"], text.describe_visit(stop), orders, returns])


def _add_track(gpx: Element, route: Row) -> None:
    track = SubElement(gpx, "trk")
    _label(track, route["route_id"], text.describe_route(route))
    segment = SubElement(track, "trkseg")
    for lon, lat in shapely.get_coordinates(shapely.from_wkb(route["geometry"])):
        _point(segment, "trkpt", lon, lat)


def _point(parent: Element, tag: str, lon: float, lat: float) -> Element:
    return SubElement(parent, tag, lat=f"{lat:.6f}", lon=f"{lon:.6f}")


def _label(element: Element, name: str, description: str) -> None:
    SubElement(element, "name").text = text.printable(name)
    SubElement(element, "desc").text = text.printable(description)
