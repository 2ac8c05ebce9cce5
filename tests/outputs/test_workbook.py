"""The dispatcher's workbook, read back with openpyxl and calamine."""

from datetime import datetime, timedelta
from io import BytesIO

import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook
from xlsxwriter import Workbook

from tasks.common.errors import InputError
from tasks.outputs import columns
from tasks.outputs.export import stop_sheets, write_export
from tasks.outputs.export.sheet import Book, Sheet
from tests.outputs.plans import HOSTILE_NAMES, HOSTILE_SCENARIO, write
from tests.projects import rows


def open_book(planned, folder):
    return openpyxl.load_workbook(write(write_export, planned, folder / "plan.xlsx"))


def records(sheet, header_row=1):
    header, *body = sheet.iter_rows(min_row=header_row, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in body]


@pytest.fixture(scope="module")
def book(plain, tmp_path_factory):
    return open_book(plain, tmp_path_factory.mktemp("book"))


def test_the_summary_adds_up_to_the_week(book, plain):
    *depots, total = records(book["Summary"], header_row=4)

    [(cost,)] = rows(plain, "select sum(cost) from routes")
    assert book.sheetnames == ["Summary", "Routes", "Unplanned", "Input problems", "D", "E"]
    assert total["Cost"] == pytest.approx(cost) == sum(depot["Cost"] for depot in depots)
    assert (total["Routes"], total["Planned"], total["Unplanned"]) == (4, 32.5, 2)


def test_every_order_is_on_a_stop_list_or_listed_as_left_out(book):
    quantities = {}
    for row in records(book["D"]) + records(book["E"]) + records(book["Unplanned"]):
        if row["Order"]:
            quantities[row["Order"]] = quantities.get(row["Order"], 0) + row["Quantity"]

    assert quantities == {"o1": 4, "o1b": 1.5, "o2": 13, "o3": 8, "o5": 3, "o6": 3, "o7": 2}
    assert [problem["Value"] for problem in records(book["Input problems"])] == ["-1"]


def test_each_route_starts_a_page_under_the_repeated_header(book):
    sheet = book["D"]

    titles = [cell.row for cell in sheet["A"] if cell.value.startswith("Route D-")]
    assert [1 + page_break.id for page_break in sheet.row_breaks.brk] == titles[1:]
    assert len(titles) == 3
    assert sheet.print_title_rows == "$1:$1"
    assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_times_after_midnight_name_the_day(book):
    _, start, first_stop, *_ = records(book["D"])

    assert start["Leave"] == "23:50"
    assert first_stop["Arrive"].endswith(" +1d")


def test_a_depot_with_more_routes_than_page_breaks_gets_another_sheet(plain, tmp_path, monkeypatch):
    monkeypatch.setattr(stop_sheets, "_ROUTES_PER_SHEET", 2)

    assert open_book(plain, tmp_path).sheetnames[-3:] == ["D", "D (2)", "E"]


def test_durations_are_numbers_that_a_spreadsheet_can_add(book, plain):
    expected = rows(plain, "select round(duration_min) from routes order by route_id")

    assert [(route["Duration"] / timedelta(minutes=1),) for route in records(book["Routes"])] == expected


def test_rows_beyond_a_sheets_last_are_refused_and_not_dropped(plain, tmp_path, monkeypatch):
    monkeypatch.setattr("tasks.outputs.export.sheet._MAX_ROWS", 8)

    with pytest.raises(InputError, match=r"The sheet D needs more than Excel's 8 rows"):
        open_book(plain, tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_a_long_text_makes_its_row_no_taller_than_excel_allows():
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as written:
        Sheet(Book(written, footer=""), "long", [columns.NAME], []).add_row({"name": "word " * 1000})

    assert openpyxl.load_workbook(content).active.row_dimensions[1].height == pytest.approx(408.5, abs=0.5)


def test_the_fleets_rules_appear_only_where_they_are_used(book, ruled, tmp_path):
    ruled_book = open_book(ruled, tmp_path)

    van, lorry = records(ruled_book["Routes"])
    assert (van["Day"], van["Vehicle"], van["Volume used"]) == (datetime(2026, 3, 2), "van", 0.75)
    assert (lorry["Day"], lorry["Vehicle"], lorry["Capacity used"]) == (datetime(2026, 3, 3), "lorry", 0.9)
    stop = next(row for row in records(ruled_book["D"]) if row["Dealer"] == "b")
    assert (stop["Open"], stop["Waiting"], stop["Volume"]) == ("12:00–13:00", van["Waiting"], 2)
    assert not {"Open", "Waiting", "Volume"} & set(records(book["D"])[0])


def test_names_stay_text_and_reach_no_formula_or_footer(hostile, tmp_path):
    book = open_book(hostile, tmp_path)

    sheets = CalamineWorkbook.from_path(tmp_path / "plan.xlsx")
    values = {
        value
        for name in book.sheetnames[-2:]
        for row in sheets.get_sheet_by_name(name).to_python()
        for value in row
    }
    assert set(HOSTILE_NAMES) <= values
    assert book.sheetnames[-2:] == ["=A1&B_<i>’", "Summary (2)"]
    assert book["Summary"]["A1"].value.endswith(HOSTILE_SCENARIO)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert {sheet.oddFooter.center.text for sheet in book} == {"&A"}


@given(st.lists(st.text("aAß'![]:/ \x00\n=$,😀", min_size=1, max_size=40), min_size=1, max_size=4))
@example(["History", "x" * 40, "X" * 41, "😀" * 20])
def test_any_depot_ids_give_sheets_that_excel_allows(depot_ids):
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as written:
        book = Book(written, footer="")
        for depot_id in depot_ids * 2:
            Sheet(book, depot_id, [columns.DEPOT], []).add_header()

    names = CalamineWorkbook.from_filelike(BytesIO(content.getvalue())).sheet_names
    assert len({name.lower() for name in names} - {"history"}) == 2 * len(depot_ids)
    assert max(len(name.encode("utf-16-le")) for name in names) <= 62
