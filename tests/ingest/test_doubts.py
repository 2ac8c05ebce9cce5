"""Files that only resemble a fault lose nothing, and those that may have one say so."""

import pytest

from tests.ingest.helpers import problems, read, refusal, values

WIDE = "orders.layout=wide"


def lines(*rows):
    return "\n".join(rows)


def quantities(inputs):
    return sorted(values(inputs.orders, "quantity"))


@pytest.mark.parametrize(
    ("rows", "listed"),
    [
        (["a,Soap,6,", "a,Colgate Total,6,", "b,Soap,2,"], 0),
        (["a,TV,4,", "a,Oven,4,*", "b,TV,1,"], 0),
        (["a,TV,4,fragile", "a,Fan,2,ring", "a,Oven,6,", "b,TV,1,ring"], 0),
        (["a,Rice,2,", "a,Tea,3,", "a,Dim Sum,5,", "b,Rice,1,"], 1),
        (["a,Soap,1,", "a,Colgate Total,1,", "b,Soap,1,", "b,Colgate Total,1,"], 2),
        ([f"{dealer},{row}," for dealer in ("a", "b") for row in ("TV,2", "Fan,3", "Jumla,5")], 2),
    ],
)
def test_a_whole_order_is_planned_though_it_equals_its_neighbours(tmp_path, rows, listed):
    inputs = read(tmp_path, orders=lines("dealer,product,qty,Note", *rows))
    assert quantities(inputs) == sorted(int(row.split(",")[2]) for row in rows)
    assert len(problems(inputs)) == listed


@pytest.mark.parametrize(
    "word",
    [
        *("Razem", "Ogółem", "Összesen", "Всего", "Kundensumme", "Customer total", "Total of dealer"),
        *("All products", "TOT.", "-", "NULL"),
    ],
)
def test_subtotals_go_by_many_words(tmp_path, word):
    orders = lines("dealer,product,qty", "a,TV,4", "a,Fan,6", f"a,{word},10", "b,TV,15", f"b,{word},15")
    assert quantities(read(tmp_path, orders=orders)) == [4, 6, 15]


def test_a_databases_rollup_is_left_out(tmp_path):
    rows = ("a,TV,4", "a,Fan,6", "a,NULL,10", "b,TV,7", "b,Fan,8", "b,NULL,15", "NULL,NULL,25")
    assert quantities(read(tmp_path, orders=lines("dealer,product,Sum of Qty", *rows))) == [4, 6, 7, 8]


@pytest.mark.parametrize(("last", "read_as"), [(10, [4, 6]), (9, [4, 6, 9])])
def test_a_week_among_days_is_a_total_if_it_is_their_sum(tmp_path, last, read_as):
    orders = lines("dealer,date,qty", "a,2026-03-02,4", "a,2026-03-03,6", f"a,2026-W10,{last}")
    assert quantities(read(tmp_path, orders=orders)) == read_as


def test_a_wide_files_other_week_is_planned_though_it_equals_the_days(tmp_path):
    orders = lines("dealer,2026-03-02,2026-03-03,2026-W11", "a,1,2,3", "b,3,4,7")
    assert quantities(read(tmp_path, WIDE, orders=orders)) == [1, 2, 3, 3, 4, 7]


def test_a_wide_file_that_is_read_by_its_row_totals_is_listed(tmp_path):
    orders = lines("dealer,2026-03-02,2026-03-09,Qty", "a,1,2,3")
    assert problems(read(tmp_path, orders=orders)) == [(1, "2026-03-02", "")]
    assert problems(read(tmp_path, 'orders.columns.date=""', orders=orders)) == []
    assert quantities(read(tmp_path, WIDE, orders=orders)) == [1, 2]


@pytest.mark.parametrize(
    ("headers", "cells", "is_dated"),
    [
        ("Order date,Delivery week", "2026-02-25,2026-W10", False),
        ("Order date,Delivery week", "2026-03-02,2026-W10", True),
        ("Week,Deliv. date", "2026-W09,2026-03-02", True),
        ("Week,Deliv. date", "2026-W10,2026-03-02", False),
    ],
)
def test_the_week_is_that_of_delivery(tmp_path, headers, cells, is_dated):
    orders = read(tmp_path, orders=lines(f"dealer,qty,{headers}", f"a,4,{cells}")).orders
    assert (values(orders, "week"), orders["date"].notna().all()) == (["2026-W10"], is_dated)


def test_an_amount_with_cents_is_listed_until_it_is_named(tmp_path):
    orders = lines("dealer,Amount", "a,49.99", "b,120.50")
    assert problems(read(tmp_path, orders=orders)) == [(1, "Amount", "49.99")]
    assert problems(read(tmp_path, "orders.columns.quantity=Amount", orders=orders)) == []


def test_a_forecast_is_not_added_to_the_actual(tmp_path):
    orders = lines("dealer,2026-03-02,,2026-03-03,", ",Forecast,Actual,Forecast,Actual", "a,2,5,3,1")
    assert "orders.products" in refusal(tmp_path, WIDE, orders=orders)
    inputs = read(tmp_path, WIDE, 'orders.products=["Forecast"]', orders=orders)
    assert values(inputs.orders, "product_id", "quantity") == [(None, 2), (None, 3)]


def test_a_pivot_tables_rows_of_money_are_listed(tmp_path):
    orders = lines("dealer,Values,2026-03-02", "a,Sum of Qty,1", "a,Sum of Value,10")
    assert problems(read(tmp_path, WIDE, orders=orders)) == [(3, "Values", "Sum of Value")]
    inputs = read(tmp_path, WIDE, 'orders.keep={Values={not=["Sum of Value"]}}', orders=orders)
    assert (quantities(inputs), problems(inputs)) == ([1], [])


def test_a_products_column_with_many_words_is_listed(tmp_path):
    orders = lines("dealer,Dry,Fresh", "a,1,x", "b,3,4", "007,1,2 pal")
    assert problems(read(tmp_path, "orders.layout=products", orders=orders)) == [(1, "Fresh", "")]


@pytest.mark.parametrize(
    ("header", "cells", "listed", "setting"),
    [
        ("Status", ("Open", "Delivered"), ["Delivered"], "status"),
        ("Status", ("Delivered", "CNCL"), ["CNCL"], "status"),
        ("Cancelled on", ("", "27 Feb"), ["27 Feb"], "status"),
        ("Document", ("Order", "Credit note"), ["Credit note"], "status"),
        ("Pack type", ("Pallet", "Each"), ["Pallet"], "unit"),
        ("Size", ("M", "L"), [], "unit"),
    ],
)
def test_an_unread_column_is_listed_by_what_it_holds(tmp_path, header, cells, listed, setting):
    orders = lines(f"dealer,qty,{header}", f"a,4,{cells[0]}", f"b,6,{cells[1]}")
    assert values(read(tmp_path, orders=orders).problems, "cell_value") == listed
    assert problems(read(tmp_path, f'orders.columns.{setting}=""', orders=orders)) == []


def test_a_drop_beside_a_customer_is_the_place(tmp_path):
    inputs = read(tmp_path, orders=lines("Customer,Drop,qty", "a,b,4"))
    assert values(inputs.orders, "dealer_id") == ["b"]


def test_a_drops_number_is_no_place(tmp_path):
    dealers = lines("dealer_id,lat,lon", "1,40.1,33", "2,40.2,33", "3,40.3,33")
    inputs = read(tmp_path, dealers=dealers, orders=lines("Customer,Drop no,qty", "3,1,4", "3,2,5"))
    assert (values(inputs.orders, "dealer_id"), problems(inputs)) == (["3", "3"], [])


@pytest.mark.parametrize(("visits", "count"), [(2, 1), (120, 0)])
def test_visits_are_a_rule_only_if_they_fit_in_a_week(tmp_path, visits, count):
    assert len(problems(read(tmp_path, dealers=f"dealer_id,lat,lon,Visits\na,40.1,33,{visits}"))) == count


def test_plates_that_stand_for_types_need_a_count(tmp_path):
    vehicles, named = "Registration,Capacity\nAB1,10", "vehicles.columns.vehicle_type=Registration"
    assert problems(read(tmp_path, named, vehicles=vehicles)) == [(2, "Registration", "AB1")]
    assert problems(read(tmp_path, named, "vehicles.defaults.count=1", vehicles=vehicles)) == []


def test_the_advice_on_a_missing_header_counts_the_columns(tmp_path):
    assert "a list of 3 names" in refusal(tmp_path, orders="a,2026-03-02,4\nb,2026-03-02,6")
