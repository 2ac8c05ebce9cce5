"""A sheet for each depot, with a page for each route. A planner may move its rows, and give it back."""

from tasks.outputs import columns, text
from tasks.outputs.columns import AMOUNT, CLOCK, KM, SERIAL, Column, in_use
from tasks.outputs.export.sheet import BAND, RULED, Book, Sheet
from tasks.outputs.run import Run, grouped
from tasks.outputs.text import Row

_ROUTES_PER_SHEET = 1000  # Excel allows about this many page breaks

_COLUMNS = [
    columns.ROUTE,
    Column("sequence", "Stop", SERIAL),
    columns.DEALER,
    Column("name", "Name"),
    columns.OPEN,
    Column("leg_km", "km", KM),
    Column("arrives", "Arrive", CLOCK),
    columns.WAITING,
    Column("leaves", "Leave", CLOCK),
    columns.LOAD,
    Column("volume", "Volume", AMOUNT, is_optional=True),
    columns.ON_BOARD,
    columns.ORDER,
    # Tells a row that was moved from one whose route was retyped. Among the others, it is cut out with them.
    Column("exported_on", "Exported on", is_hidden=True),
    columns.PRODUCT,
    columns.QUANTITY,
    columns.COLLECT,
    columns.ORDER_HOURS,
]

Page = tuple[Row, list[Row]]


def add_stop_sheets(book: Book, run: Run) -> None:
    routes = grouped(run.routes, "depot_id")
    for depot in run.rows("depots"):
        pages = [(route, _itinerary(run, route, depot)) for route in routes[depot["depot_id"]]]
        for first in range(0, len(pages), _ROUTES_PER_SHEET):
            _add_sheet(book, depot["depot_id"], pages[first : first + _ROUTES_PER_SHEET])


def _add_sheet(book: Book, name: str, pages: list[Page]) -> None:
    """Shipments come last, and share their pages."""
    every_row = [row for _, rows in pages for row in rows]
    sheet = Sheet(book, name, in_use(_COLUMNS, every_row), every_row)
    sheet.add_header()
    for index, (route, rows) in enumerate(pages):
        route_id = route["route_id"]
        if index and not pages[index - 1][0]["is_shipment"]:
            sheet.break_page()
        sheet.add_line(f"Route {route_id} · {text.describe_route(route)}", BAND)
        for row in rows:
            sheet.add_row(
                row | {"route_id": route_id, "exported_on": route_id}, RULED if "name" in row else {}
            )


def _itinerary(run: Run, route: Row, depot: Row) -> list[Row]:
    """The depot, a row for each order with its stop beside the first, and the depot again."""
    rows = [row for stop in run.stops[route["route_id"]] for row in run.with_goods(stop)]
    if route["is_shipment"]:
        return [row | {"leg_km": None, "on_board": None} for row in rows]
    home = {"name": text.site_label(depot["depot_id"], depot["name"])}
    back = {"leg_km": route["return_km"], "arrives": route["arrives"]}
    return [home | {"leaves": route["leaves"]}, *rows, home | back]
