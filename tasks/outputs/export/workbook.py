"""The dispatcher's workbook: a summary, the routes, what was left out, and a page for each driver."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path

from xlsxwriter import Workbook

from tasks.outputs import columns, text
from tasks.outputs.columns import AMOUNT, CLOCK, KM, SERIAL, Column, in_use
from tasks.outputs.export.sheet import BAND, NOTE, RULED, TITLE, TOTAL, Book, Sheet
from tasks.outputs.run import Run, grouped
from tasks.outputs.text import Row

_ROUTES_PER_SHEET = 1000  # Excel allows about this many page breaks

_STOP_LIST = [
    columns.ROUTE,
    Column("sequence", "Stop", SERIAL),
    columns.DEALER,
    Column("name", "Name"),
    Column("window", "Open", is_optional=True),
    Column("leg_km", "km", KM),
    Column("arrival_min", "Arrive", CLOCK),
    columns.WAITING,
    Column("departure_min", "Leave", CLOCK),
    columns.LOAD,
    Column("volume", "Volume", AMOUNT, is_optional=True),
    columns.ORDER,
    columns.PRODUCT,
    columns.QUANTITY,
]


def write(run: Run, path: Path) -> None:
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook, footer=f"Run {run.summary['run_id']}")
        _add_summary(book, run)
        _add_table(book, "Routes", columns.ROUTES, run.rows("routes"), "No routes were planned.")
        _add_table(book, "Unplanned", columns.UNPLANNED, run.rows("unplanned"), "Every order is planned.")
        if problems := run.rows("input_problems"):
            _add_table(book, "Input problems", columns.INPUT_PROBLEMS, problems)
        _add_stop_lists(book, run)
    path.write_bytes(content.getvalue())


def _add_summary(book: Book, run: Run) -> None:
    summary, depots = run.summary, run.rows("depots")
    total = summary | {"depot_id": "Total"}
    sheet = Sheet(book, "Summary", in_use(columns.DEPOTS, depots), [*depots, total])
    sheet.add_line(run.title, TITLE)
    sheet.add_line(f"{text.describe_run(summary)} · run {summary['run_id']}", NOTE)
    sheet.add_line("", NOTE)
    sheet.add_header()
    for depot in depots:
        sheet.add_row(depot)
    sheet.add_row(total, TOTAL)


def _add_table(book: Book, name: str, table: Sequence[Column], rows: list[Row], if_empty: str = "") -> None:
    sheet = Sheet(book, name, in_use(table, rows), rows)
    sheet.add_header()
    for row in rows:
        sheet.add_row(row)
    if not rows:
        sheet.add_line(if_empty, NOTE)


def _add_stop_lists(book: Book, run: Run) -> None:
    routes = grouped(run.rows("routes"), "depot_id")
    stops = grouped(run.rows("stops"), "route_id")
    deliveries = grouped(run.rows("deliveries"), "route_id")
    for depot in run.rows("depots"):
        pages = [
            (route, _itinerary(route, depot, stops[route["route_id"]], deliveries[route["route_id"]]))
            for route in routes[depot["depot_id"]]
        ]
        for first in range(0, len(pages), _ROUTES_PER_SHEET):
            _add_stop_list(book, depot["depot_id"], pages[first : first + _ROUTES_PER_SHEET])


def _add_stop_list(book: Book, name: str, pages: list[tuple[Row, list[Row]]]) -> None:
    every_row = [row for _, rows in pages for row in rows]
    sheet = Sheet(book, name, in_use(_STOP_LIST, every_row), every_row)
    sheet.add_header()
    for index, (route, rows) in enumerate(pages):
        if index:
            sheet.break_page()
        sheet.add_line(f"Route {route['route_id']} · {text.describe_route(route)}", BAND)
        for row in rows:
            sheet.add_row(row | {"route_id": route["route_id"]}, RULED if "name" in row else {})


def _itinerary(route: Row, depot: Row, stops: list[Row], deliveries: list[Row]) -> list[Row]:
    """The depot, a row for each order with its stop beside the first, and the depot again."""
    home = {"name": text.site_label(depot["depot_id"], depot["name"])}
    orders = grouped(deliveries, "sequence")
    rows = [home | {"departure_min": route["departure_min"]}]
    for stop in stops:
        first, *others = orders[stop["sequence"]]
        rows += [stop | first | {"window": text.window(stop)}, *others]
    return [*rows, home | {"leg_km": route["return_km"], "arrival_min": route["return_min"]}]
