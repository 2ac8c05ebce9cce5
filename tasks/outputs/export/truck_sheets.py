"""A sheet for each truck: what its driver does, shift by shift."""

from tasks.common.wording import counted
from tasks.outputs import columns, text
from tasks.outputs.activities import shifts_of, truck_weeks
from tasks.outputs.columns import CLOCK, DURATION, SERIAL, Column, in_use
from tasks.outputs.export.sheet import BAND, NOTE, PAUSE, RULED, TITLE, Book, Sheet
from tasks.outputs.run import Run
from tasks.outputs.text import Row

_COLUMNS = [
    Column("from", "From", CLOCK),
    Column("to", "To", CLOCK),
    Column("duration_min", "Time", DURATION),
    Column("what", "What"),
    columns.ROUTE,
    Column("sequence", "Stop", SERIAL),
    Column("place", "Where"),
    columns.DISTANCE,
    columns.OPEN,
    columns.ORDER,
    columns.PRODUCT,
    columns.QUANTITY._replace(title="Deliver"),
    columns.COLLECT,
    columns.ORDER_HOURS,
    columns.ON_BOARD,
]


def add_truck_sheets(book: Book, run: Run) -> None:
    weeks = truck_weeks(run)
    has_several_depots = len({truck["depot_id"] for truck, _ in weeks}) > 1
    for truck, activities in weeks:
        name = f"{truck['truck_id']} {truck['depot_id']}" if has_several_depots else truck["truck_id"]
        shifts = [(shift, _rows(run, shift)) for shift in shifts_of(activities)]
        every_row = [row for _, rows in shifts for row in rows]
        sheet = Sheet(book, name, in_use(_COLUMNS, every_row), every_row)
        sheet.add_line(f"{truck['truck_id']} of depot {truck['depot_id']}, {run.summary['week']}", TITLE)
        sheet.add_line(text.describe_truck(truck), NOTE)
        sheet.add_header()
        for shift, rows in shifts:
            sheet.add_line(_describe_shift(shift), BAND)
            for row in rows:
                is_pause = row.get("activity") in ("break", "rest")
                sheet.add_row(row, PAUSE if is_pause else RULED if "what" in row else {})


def _rows(run: Run, shift: list[Row]) -> list[Row]:
    """A row for each activity, and under a service one for each further order."""
    day, rows = shift[0]["starts_at"].date(), []
    for activity in shift:
        times = {
            "from": text.time_of_day(activity["starts_at"], day),
            "to": text.time_of_day(activity["ends_at"], day),
        }
        first, *others = run.with_goods(activity["stop"]) if activity["stop"] else [{}]
        rows += [first | activity | times, *(row | {"route_id": None} for row in others)]
    return rows


def _describe_shift(shift: list[Row]) -> str:
    on_duty = [row for row in shift if row["activity"] != "rest"] or shift
    start, end = on_duty[0]["starts_at"], on_duty[-1]["ends_at"]
    drives = [row for row in shift if row["activity"] == "drive"]
    return text.joined(
        [
            text.day(start.date()),
            f"{text.time_of_day(start, start.date())} to {text.time_of_day(end, start.date())}",
            counted(sum(row["activity"] == "service" for row in shift), "stop"),
            f"{text.measure(sum(row['distance_km'] for row in drives))} km",
            f"{text.duration(sum(row['duration_min'] for row in drives))} driving",
        ]
    )
