"""Numbers, dates, times and places, each decided for a whole column."""

from datetime import date

import pytest

from tasks.ingest.ids import match_ids
from tasks.ingest.values.calendar import parse_date, parse_week
from tests.ingest.helpers import guesses, problems, read, refusal, values


def quantities(*cells):
    return "dealer;qty\n" + "".join(f"a;{cell}\n" for cell in cells)


def dated(*cells, header="date"):
    return f"dealer;qty;{header}\n" + "".join(f"a;1;{cell}\n" for cell in cells)


def hours(*rows):
    return "id;lat;lon;opens;closes\n" + "".join(f"d{n};40;33;{row}\n" for n, row in enumerate(rows))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1.250", "2,5"], [1250, 2.5]),
        (["1.250", "2.5"], [1.25, 2.5]),
        (["1,250", "1,234,567"], [1250, 1234567]),
        (["1,250", "0,125"], [1.25, 0.125]),
        (["1\xa0234,5", "1'000", "'397'", "1E+03", "€ 5"], [1234.5, 1000, 397, 1000, 5]),
    ],
)
def test_the_column_decides_the_decimal_mark(tmp_path, cells, expected):
    assert values(read(tmp_path, orders=quantities(*cells)).orders, "quantity") == expected


def test_an_open_decimal_mark_needs_another_column_or_the_setting(tmp_path):
    orders = quantities("40", "1.250")
    message = refusal(tmp_path, orders=orders)
    assert "row 3, column 'qty': '1.250'" in message and "orders.decimal" in message
    assert values(read(tmp_path, "orders.decimal=,", orders=orders).orders, "quantity") == [40, 1250]
    assert values(read(tmp_path, orders="dealer;qty;volume\na;1.250;0,5").orders, "quantity") == [1250]
    assert values(read(tmp_path, orders="dealer,qty\na,1.125").orders, "quantity") == [1.125]


def test_what_is_no_quantity_is_listed(tmp_path):
    cells = ["1,5", "2,5", "3.5", "inf", "1e99", "(4)", "4-", "12 boxes", "NaN", "1,2,3"]
    inputs = read(tmp_path, orders=quantities(*cells))
    assert values(inputs.orders, "quantity") == [1.5, 2.5]
    assert values(inputs.problems, "cell_value") == cells[2:]


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-02",
        "2026/3/2",
        "20260302",
        "46083",
        "46083.75",
        "2.3.26",
        "02-Mar-26",
        "March 2nd, 2026",
        "2 Mart 2026 Pazartesi",
        "2. März 2026",
        "2 de marzo de 2026",
        "1772409600000",
        "2026年3月2日",
    ],
)
def test_ways_to_write_a_date(text):
    assert parse_date(text, day_first=True) == date(2026, 3, 2)


@pytest.mark.parametrize("text", ["31/02/2026", "9999-12-31", "2 Mar", "2026", "2 jui 2026", "1/2/3/4", "²"])
def test_what_is_no_date(text):
    assert parse_date(text, day_first=True) is None


def test_ways_to_write_a_week():
    texts = ["2026-W09", "2026w9", "202609", "KW 9/2026", "2026-W53", "2025-W53"]
    assert [parse_week(text) for text in texts] == ["2026-W09"] * 4 + ["2026-W53", None]


def test_the_column_decides_day_or_month_first(tmp_path):
    assert values(read(tmp_path, orders=dated("02/03/26", "13/03/26")).orders, "date")[0] == date(2026, 3, 2)
    assert values(read(tmp_path, orders=dated("02/03/26", "03/13/26")).orders, "date")[0] == date(2026, 2, 3)
    assert values(read(tmp_path, orders=dated("02.03.2026")).orders, "date") == [date(2026, 3, 2)]


@pytest.mark.parametrize("cells", [["02/03/2026"], ["02/03/2026", "13/03/2026", "03/14/2026"]])
def test_open_or_contradictory_dates_need_the_setting(tmp_path, cells):
    assert "Set orders.day_first to true or false" in refusal(tmp_path, orders=dated(*cells))
    inputs = read(tmp_path, "orders.day_first=false", orders=dated(*cells))
    assert values(inputs.orders, "date")[0] == date(2026, 2, 3)


def test_a_file_of_open_dates_follows_the_others_of_its_glob(tmp_path):
    (tmp_path / "w10.csv").write_text(dated("02/03/2026", "soon"))
    (tmp_path / "w12.csv").write_text(dated("16/03/2026", "17/03/2026").replace("a;1;17", "a;-1;17"))
    inputs = read(tmp_path, orders=tmp_path / "w*.csv")
    assert values(inputs.orders, "week") == ["2026-W10", "2026-W12"]
    expected = [("w10.csv", 3, None), ("w12.csv", 3, "2026-W12")]
    assert values(inputs.problems, "file_name", "row_number", "week") == expected


def test_times_in_utc_take_the_local_date(tmp_path):
    orders = dated("2026-03-01T22:30:00Z", "2026-03-01T23:30:00+03:00", "2026-03-01T00:00:00Z")
    inputs = read(tmp_path, "timezone=Europe/Istanbul", orders=orders)
    assert values(inputs.orders, "week") == ["2026-W10", "2026-W09", "2026-W09"]


def test_a_week_column_stands_in_for_dates(tmp_path):
    inputs = read(tmp_path, orders=dated("2026-W10", "2026-03-09", "2026-W60", header="week"))
    assert values(inputs.orders, "date", "week") == [(None, "2026-W10"), (None, "2026-W11")]
    assert problems(inputs) == [(4, "week", "2026-W60")]
    assert "without a year" in refusal(tmp_path, orders=dated("10", header="week"))
    assert values(read(tmp_path, orders=dated("10;2026", header="week;year")).orders, "week") == ["2026-W10"]


@pytest.mark.parametrize(
    "row",
    [
        "08:30;17:00:00",
        "8:30 AM;5 pm",
        "8h30;17h",
        "8.30;17.00",
        "0830;1700",
        "8,5;17",
        "0.354166667;0.708333333",
    ],
)
def test_ways_to_write_opening_hours(tmp_path, row):
    assert values(read(tmp_path, dealers=hours(row)).dealers, "opens", "closes") == [(510, 1020)]


def test_hours_as_bare_numbers_need_a_unit_unless_only_one_fits(tmp_path):
    assert "dealers.units" in refusal(tmp_path, dealers=hours("800;1200"))
    assert values(read(tmp_path, dealers=hours("480;1200")).dealers, "opens") == [480]
    inputs = read(tmp_path, "dealers.units={opens='s',closes='min'}", dealers=hours("3600;1200"))
    assert values(inputs.dealers, "opens", "closes") == [(60, 1200)]


def test_bad_hours_are_listed_with_what_the_plan_does(tmp_path):
    inputs = read(tmp_path, dealers=hours("noon;17:00", "17:00;08:00", "08:00;00:00", "815;09:00"))
    assert values(inputs.dealers, "opens", "closes") == [(None, 1020), (1020, 480), (480, 1440), (None, 540)]
    assert problems(inputs) == [(2, "opens", "noon"), (3, "closes", "08:00"), (5, "opens", "815")]
    assert "goes without this limit" in inputs.problems["message"][0]
    assert "stay unplanned" in inputs.problems["message"][1]


def test_service_times(tmp_path):
    cells = ["7,5", "0:15", "20 min", "n/a", "long", "-1"]
    dealers = "id;lat;lon;Service time\n" + "".join(f"d{n};40;33;{cell}\n" for n, cell in enumerate(cells))
    inputs = read(tmp_path, dealers=dealers)
    assert values(inputs.dealers, "service_min") == [7.5, 15, 20, None, None, None]
    assert values(inputs.problems, "cell_value") == ["long", "-1"]
    assert "Took 'n/a' in 'Service time' as empty" in guesses(inputs)


def test_ways_to_write_degrees(tmp_path):
    dealers = "id\tlat\tlon\na\t40,125\t33.125\nb\t40°7'30\"N\t33° 7.5' E\nc\t40.125 S\t-33,125°\n"
    expected = [(40.125, 33.125), (40.125, 33.125), (-40.125, -33.125)]
    assert values(read(tmp_path, dealers=dealers).dealers, "lat", "lon") == expected


def test_projected_coordinates_need_their_system(tmp_path):
    dealers = "id,x,y\na,500000,4427757.22\n"
    assert "dealers.crs" in refusal(tmp_path, dealers=dealers)
    assert "no known coordinate system" in refusal(tmp_path, "dealers.crs=UTM", dealers=dealers)
    inputs = read(tmp_path, "dealers.crs=EPSG:32636", dealers=dealers)
    assert values(inputs.dealers, "lat", "lon")[0] == pytest.approx((40, 33), abs=1e-6)


def test_a_reference_takes_the_one_id_that_differs_only_in_form():
    known = ["007", "7", "12", "İzmir 1", "0"]
    references = ["7", "07", "12.0", "IZMIR1", "00", "12.5", "120"]
    assert match_ids(references, known) == {"7": "7", "12.0": "12", "IZMIR1": "İzmir 1", "00": "0"}


def test_dates_that_a_spreadsheet_half_converted_are_refused(tmp_path):
    """An American spreadsheet makes 3 February of 02/03/2026, and leaves 13/03/2026 as text."""
    text = "dealer,qty,date\na,1,13/03/2026\na,1,16/03/2026\na,1,17/03/2026\n"
    swapped = text + "a,1,2026-02-03\na,1,2026-05-03\na,1,2026-09-03\n"
    assert "row 5, column 'date': '2026-02-03' seems to have" in refusal(tmp_path, orders=swapped)
    assert len(read(tmp_path, "orders.day_first=true", orders=swapped).orders) == 6
    sound = text + "a,1,2026-03-02\na,1,2026-03-05\na,1,2026-03-09\n"
    assert set(read(tmp_path, orders=sound).orders["week"]) == {"2026-W10", "2026-W11", "2026-W12"}


def test_a_long_date_may_name_its_weekday(tmp_path):
    days = ["Montag, 2. März 2026", "lundi 2 mars 2026", "segunda-feira, 2 de março de 2026"]
    inputs = read(tmp_path, orders="dealer;qty;date\n" + "".join(f"a;1;{day}\n" for day in days))
    assert values(inputs.orders, "date") == [date(2026, 3, 2)] * 3


@pytest.mark.parametrize(
    ("rows", "hours"),
    [
        (["8.25,17.5", "8.75,16"], [(495, 1050), (525, 960)]),
        (["08:00,1900-01-01", "18:00,1900-01-01 02:00:00"], [(480, 1440), (1080, 1560)]),
        (["1900-01-01 08:00:00,1900-01-01 17:00:00"], [(480, 1020)]),
    ],
    ids=["decimal hours", "24:00 and 26:00 from Excel", "times from SQL Server"],
)
def test_hours_as_programs_save_them(tmp_path, rows, hours):
    dealers = "id,lat,lon,opens,closes\n" + "".join(f"{at},40,33,{row}\n" for at, row in enumerate(rows))
    assert values(read(tmp_path, dealers=dealers).dealers, "opens", "closes") == hours


def test_a_time_of_day_may_name_its_zone(tmp_path):
    days = [f"2026-03-02 10:00{end}" for end in (" CET", ":00 PM EST", " GMT+3", " +0300", " Uhr")]
    assert values(read(tmp_path, orders=dated(*days)).orders, "date") == [date(2026, 3, 2)] * 5
