"""The tables that both the workbook and the report show: their columns, titles and kinds of value."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from tasks.outputs import text
from tasks.outputs.text import Row


class Kind(NamedTuple):
    show: Callable[[Any], str]
    is_number: bool = True
    excel_format: str | None = None
    """`None` if a workbook holds the text from `show`."""
    to_excel: Callable[[Any], Any] = lambda value: value


TEXT = Kind(str, is_number=False)
REASON = Kind(lambda reason: reason.replace("_", " "), is_number=False)
DAY = Kind(text.day, is_number=False, excel_format="ddd d mmm yyyy")
COUNT = Kind("{:,}".format, excel_format="#,##0")
SERIAL = Kind(str, excel_format="0")
AMOUNT = Kind(text.amount, excel_format="General")
KM = Kind("{:,.1f}".format, excel_format="#,##0.0")
MONEY = Kind("{:,.2f}".format, excel_format="#,##0.00")
SHARE = Kind(text.share, excel_format="0.0%")
CLOCK = Kind(text.clock)
DURATION = Kind(
    text.duration, excel_format='[h]"h"mm', to_excel=lambda minutes: round(minutes) / text.DAY_MIN
)


class Column(NamedTuple):
    key: str
    title: str
    kind: Kind = TEXT
    is_optional: bool = False
    """Left out where it has nothing to say, as waiting has in a plan without opening hours."""

    def show(self, row: Row) -> str:
        value = row.get(self.key)
        return "" if value is None else self.kind.show(value)


def in_use(columns: Sequence[Column], rows: Sequence[Row]) -> list[Column]:
    return [
        column for column in columns if not column.is_optional or any(row.get(column.key) for row in rows)
    ]


DEPOT = Column("depot_id", "Depot")
ROUTE = Column("route_id", "Route")
DEALER = Column("dealer_id", "Dealer")
NAME = Column("name", "Name", is_optional=True)
ORDER = Column("order_id", "Order")
PRODUCT = Column("product_id", "Product", is_optional=True)
QUANTITY = Column("quantity", "Quantity", AMOUNT)
LOAD = Column("load", "Load", AMOUNT)
WAITING = Column("waiting_min", "Waiting", DURATION, is_optional=True)
_VEHICLE = Column("vehicle_type", "Vehicle")
_ROUTES = Column("route_count", "Routes", COUNT)
_STOPS = Column("stop_count", "Stops", COUNT)
_USE = [
    Column("utilisation", "Capacity used", SHARE),
    Column("volume_utilisation", "Volume used", SHARE, is_optional=True),
]
_EFFORT = [
    Column("distance_km", "km", KM),
    Column("duration_min", "Duration", DURATION),
    WAITING,
    Column("cost", "Cost", MONEY),
]

DEPOTS = [
    DEPOT,
    NAME,
    _ROUTES,
    _STOPS,
    Column("planned_quantity", "Planned", AMOUNT),
    Column("unplanned_quantity", "Unplanned", AMOUNT, is_optional=True),
    *_USE,
    Column("longest_route_km", "Longest km", KM),
    Column("shortest_route_km", "Shortest km", KM),
    *_EFFORT,
]
FLEET = [_VEHICLE, _ROUTES, _STOPS, *_USE, *_EFFORT]
ROUTES = [
    ROUTE,
    DEPOT,
    Column("delivery_date", "Day", DAY, is_optional=True),
    _VEHICLE,
    _STOPS,
    LOAD,
    *_USE,
    Column("departure_min", "Leaves", CLOCK),
    Column("return_min", "Back", CLOCK),
    *_EFFORT,
]
UNPLANNED = [
    ORDER,
    Column("date", "Date", DAY, is_optional=True),
    DEPOT,
    DEALER,
    NAME,
    PRODUCT,
    QUANTITY,
    Column("reason", "Reason", REASON),
    Column("detail", "Detail"),
]
INPUT_PROBLEMS = [
    Column("file_name", "File"),
    Column("row_number", "Row", SERIAL),
    Column("column_name", "Column"),
    Column("cell_value", "Value"),
    Column("message", "Problem"),
]
