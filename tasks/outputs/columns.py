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
CLOCK = Kind(str)
DURATION = Kind(
    text.duration, excel_format='[h]"h"mm', to_excel=lambda minutes: round(minutes) / text.DAY_MIN
)


class Column(NamedTuple):
    key: str
    title: str
    kind: Kind = TEXT
    is_optional: bool = False
    """Left out where it has nothing to say, as waiting has in a plan without opening hours."""
    is_hidden: bool = False
    sorts_by: str | None = None
    """Another key, where the text would sort wrongly."""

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
COLLECT = Column("collected_quantity", "Collect", AMOUNT, is_optional=True)
OPEN = Column("window", "Open", is_optional=True)
ORDER_HOURS = Column("own_window", "Order's hours", is_optional=True)
ON_BOARD = Column("on_board", "On board", AMOUNT, is_optional=True)
DISTANCE = Column("distance_km", "km", KM)
_COST = Column("cost", "Cost", MONEY)
_TRUCK = Column("truck_id", "Truck", is_optional=True)
_TRUCKS = Column("truck_count", "Trucks", COUNT, is_optional=True)
_NIGHTS = Column("night_count", "Nights", COUNT, is_optional=True)
_COLLECTED = COLLECT._replace(title="Collected")
_VEHICLE = Column("vehicle_type", "Vehicle")
_ROUTES = Column("route_count", "Routes", COUNT)
_STOPS = Column("stop_count", "Stops", COUNT)
_USE = [
    Column("utilisation", "Capacity used", SHARE),
    Column("volume_utilisation", "Volume used", SHARE, is_optional=True),
]
_EFFORT = [
    DISTANCE,
    Column("duration_min", "Duration", DURATION),
    WAITING,
    _NIGHTS,
    _COST,
]

DEPOTS = [
    DEPOT,
    NAME,
    _TRUCKS,
    _ROUTES,
    _STOPS,
    Column("planned_quantity", "Planned", AMOUNT),
    Column("unplanned_quantity", "Unplanned", AMOUNT, is_optional=True),
    _COLLECTED,
    *_USE,
    Column("longest_route_km", "Longest km", KM),
    Column("shortest_route_km", "Shortest km", KM),
    *_EFFORT,
    Column("carrier_cost", "Of it carrier", MONEY, is_optional=True),
    Column("violation_count", "Broken rules", COUNT, is_optional=True),
]
FLEET = [_VEHICLE, _TRUCKS, _ROUTES, _STOPS, *_USE, *_EFFORT]
TRUCKS = [
    _TRUCK,
    DEPOT,
    _VEHICLE,
    _ROUTES,
    Column("shift_count", "Shifts", COUNT, is_optional=True),
    _NIGHTS,
    Column("driving_min", "Driving", DURATION),
    Column("work_min", "Work", DURATION),
    DISTANCE,
    _COST,
]
ROUTES = [
    ROUTE,
    DEPOT,
    Column("delivery_date", "Day", DAY, is_optional=True),
    _VEHICLE,
    _TRUCK,
    Column("trip", "Trip", SERIAL, is_optional=True),
    _STOPS,
    LOAD,
    _COLLECTED,
    *_USE,
    Column("leaves", "Leaves", CLOCK, sorts_by="leaves_min"),
    Column("arrives", "Back", CLOCK, sorts_by="arrives_min"),
    *_EFFORT,
    Column("broken_rules", "Broken rules", is_optional=True),
]
VIOLATIONS = [
    ROUTE,
    DEPOT,
    DEALER._replace(is_optional=True),
    NAME,
    Column("rule", "Rule"),
    Column("excess", "Excess", AMOUNT),
    Column("detail", "Detail"),
]
UNPLANNED = [
    ORDER,
    Column("date", "Date", DAY, is_optional=True),
    DEPOT,
    DEALER,
    NAME,
    PRODUCT,
    QUANTITY,
    COLLECT._replace(key="uncollected_quantity"),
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
