"""What becomes of each row of sites, products, vehicles, bans and orders."""

import pytest

from tests.ingest.helpers import guesses, problems, read, refusal, values

NEAR = "id,lat,lon\na,40.1,33.1\nb,39.9,32.8\nc,41,29\n"


def test_badly_located_dealers_stay_without_a_location(tmp_path):
    inputs = read(
        tmp_path, dealers=NEAR + "d,,33\ne,0,0\nf,north,33\ng,121.5,31.2\nh,4400000,500000\n,40,33\n"
    )
    assert values(inputs.dealers, "lat") == [40.1, 39.9, 41] + [None] * 5
    assert values(inputs.problems, "row_number") == [5, 6, 7, 8, 9, 10]
    assert ["Swapping" in message for message in inputs.problems["message"]] == [0, 0, 0, 1, 0, 0]


def test_a_swap_within_range_is_caught_but_a_far_dealer_is_not(tmp_path):
    dealers = NEAR + "swapped,29.1,40.9\ntoo,29.2,41.1\nvan,38.5,43.4\nberlin,52.5,13.4\nmardin,37.3,40.7\n"
    inputs = read(tmp_path, dealers=dealers)
    assert values(inputs.dealers[inputs.dealers["lat"].isna()], "dealer_id") == ["swapped", "too"]
    assert "Swapping lat and lon would mend it" in inputs.problems["message"][0]
    assert read(tmp_path, "dealers.crs=EPSG:4326", dealers=dealers).problems.empty


def test_swapped_depots(tmp_path):
    inputs = read(tmp_path, depots="id,lat,lon\nD,40,33\nE,29,41\n", dealers=NEAR)
    assert values(inputs.depots, "lat") == [40, None]
    assert "the wrong way round" in refusal(tmp_path, dealers=NEAR.replace("lat,lon", "lon,lat"))


def test_repeated_dealers_merge_the_same_way_in_any_order(tmp_path):
    rows = ["a,40,33,", "a,40,33,5", "b,40,33,5", "b,40,33,9", "c,40,33,", "c,41,33,"]
    for lines in (rows, rows[::-1]):
        inputs = read(tmp_path, dealers="\n".join(["id,lat,lon,service_min", *lines]))
        assert values(inputs.dealers, "lat", "service_min") == [(40, 5), (40, 9), (None, None)]
        assert sorted(values(inputs.problems, "column_name")) == ["lat", "lat", "service_min", "service_min"]


def test_customers_join_the_dealers(tmp_path):
    orders = "dealer_id,customer_id,quantity\na,,1\n,H1,2\n"
    inputs = read(tmp_path, customers="customer_id,lat,lon\nh1,40,33\n", orders=orders)
    assert ("h1", "customer") in values(inputs.dealers, "dealer_id", "kind")
    assert values(inputs.orders, "dealer_id") == ["a", "h1"]
    assert "both have 'a'" in refusal(tmp_path, customers="customer_id,lat,lon\na,40,33\n")


def test_products(tmp_path):
    products = "sku,depot,unit_load\nTV,d,0.5\nOven,X,\nFridge,D,big\nTotal,,0.5\n"
    inputs = read(tmp_path, products=products, orders="dealer,product,qty\na,tv,1\na,Fridge,1\n")
    assert values(inputs.products, "product_id", "depot_id", "unit_load") == [
        ("Oven", "X", None),
        ("TV", "D", 0.5),
    ]
    assert problems(inputs) == [(3, "depot", "X"), (4, "unit_load", "big")]
    assert values(inputs.orders, "product_id") == ["TV", "Fridge"]


def test_the_fleet_settings_are_the_one_type_or_fill_the_gaps(tmp_path):
    columns = ("vehicle_type", "capacity", "count", "cost_per_km", "max_duration_min")
    assert values(read(tmp_path).vehicles, *columns) == [("truck", 10, None, 1, None)]
    inputs = read(
        tmp_path, "fleet.count=2", vehicles="type,capacity,count,max_duration_min\nvan,3,,8:00\nbig,,0,\n"
    )
    assert values(inputs.vehicles, *columns) == [("big", 10, 0, 1, None), ("van", 3, 2, 1, 480)]


@pytest.mark.parametrize(
    "row", ["x,0,,,,", "x,lots,,,,", "x,5,1.5,,,", "x,5,,Y,,", "x,5,,,17:00,08:00", ",5,,,,"]
)
def test_an_unusable_vehicle_is_listed_and_none_at_all_is_an_error(tmp_path, row):
    header = "type,capacity,count,depot,opens,closes\n"
    inputs = read(tmp_path, vehicles=f"{header}{row}\nvan,3,,,,\n")
    assert values(inputs.vehicles, "vehicle_type") == ["van"]
    assert values(inputs.problems, "row_number") == [2]
    assert "no usable vehicle. Row 2" in refusal(tmp_path, vehicles=header + row)


def test_a_ban_that_names_something_absent_is_listed(tmp_path):
    inputs = read(tmp_path, bans="dealer,vehicle\n7,TRUCK\n007,truck\nz,truck\na,van\n")
    assert values(inputs.bans, "dealer_id", "vehicle_type") == [("007", "truck")]
    assert problems(inputs) == [(4, "dealer", "z"), (5, "vehicle", "van")]
    assert read(tmp_path, bans="dealer,vehicle\n").bans.empty


def test_every_order_row_is_kept_listed_or_accounted_for(tmp_path):
    rows = ["a,2026-03-02,1", "nobody,2026-03-02,2", ",2026-03-02,8", "a,2026-03-09,-1", "a,never,4"]
    rows += ["a,2026-03-02,0", ",,", "dealer,date,qty", "a Total,,5", ",,(boxes)"]
    inputs = read(tmp_path, orders="\n".join(["dealer,date,qty", *rows]))
    assert values(inputs.orders, "dealer_id", "quantity") == [("a", 1), ("nobody", 2), (None, 8)]
    assert values(inputs.problems, "row_number", "week") == [(5, "2026-W11"), (6, None)]
    assert all(f"orders.csv, row {number})" in guesses(inputs) for number in range(7, 12))


def test_a_dealer_called_total_is_served_and_an_unlabelled_sum_is_not(tmp_path):
    inputs = read(tmp_path, dealers=NEAR + "Total,40,33\n", orders="dealer,qty\na,1\nTotal,2\n,3\n")
    assert values(inputs.orders, "dealer_id") == ["a", "Total"]
    assert "1 row of totals" in guesses(inputs)


def test_a_bad_volume_or_priority_is_listed_and_the_order_stays(tmp_path):
    inputs = read(tmp_path, orders="dealer,qty,volume,priority\na,1,big,-2\nb,1,0.5,rush\n")
    assert values(inputs.orders, "volume", "priority") == [(None, -2), (0.5, None)]
    assert problems(inputs) == [(2, "volume", "big"), (3, "priority", "rush")]


def test_order_ids_depend_on_neither_row_order_nor_other_weeks(tmp_path):
    expected = {
        "A,a,TV,1": "A/TV",
        "A,a,Oven,2": "A/Oven",
        "B,a,,3": "B",
        "B,a,,4": "B#2",
        "B#2,a,,5": "B#2#2",
        ",a,TV,6": "a/2026-03-02/TV",
        ",a,TV,7": "a/2026-03-02/TV#2",
        "C,a,TV,8": "C",
    }
    rows = [f"{row},2026-03-02" for row in expected]
    for lines in (rows, [*rows[::-1], "C,b,TV,9,2026-03-09"]):
        inputs = read(tmp_path, orders="\n".join(["order,dealer,product,qty,date", *lines]))
        assert values(inputs.orders.sort_values("quantity"), "order_id")[:8] == list(expected.values())
        assert values(inputs.problems, "cell_value") == ["B", "B"]


def test_the_whole_wide_header_decides_the_dates_and_problems_name_their_column(tmp_path):
    orders = "store,Region,02/03/26,13/03/26,31/02/26\na,north,2,,1\nb,south,x,-,\n"
    inputs = read(tmp_path, "orders.layout=wide", orders=orders)
    assert values(inputs.orders, "order_id", "quantity") == [("a/2026-03-02", 2)]
    assert problems(inputs) == [(2, "31/02/26", "31/02/26"), (3, "02/03/26", "x")]
    assert "not dates: 'Region'" in guesses(inputs)


def test_a_database_null_is_an_empty_cell_but_na_may_be_an_id(tmp_path):
    orders = "Dealer,Customer,depot,qty,date,week\na,NULL,NULL,NULL,NULL,2026-W10\nNULL,h,NA,2,2026-03-09,\n"
    customers = "customer_id,lat,lon\nh,40,33\n"
    inputs = read(tmp_path, "orders.defaults.quantity=9", orders=orders, customers=customers)
    expected = [("a", None, 9, "2026-W10"), ("h", "NA", 2, "2026-W11")]
    assert values(inputs.orders, "dealer_id", "depot_id", "quantity", "week") == expected
    wide = read(tmp_path, "orders.layout=wide", orders="store,2026-W10,2026-W11\na,NA,1\n")
    assert (values(wide.orders, "quantity"), problems(wide)) == ([1], [])


def test_totals_and_footers_are_neither_trucks_nor_orders(tmp_path):
    vehicles = "type,capacity\nvan,3\nbig truck,\nTotal,3\nPrinted on Monday,\n"
    orders = "note,order,dealer,qty\n,1,a,1\n\nno dealer yet,,,2\nTotal,,2 dealers,3\n"
    inputs = read(tmp_path, vehicles=vehicles, orders=orders, dealers=NEAR + "\n(3 rows affected)\n")
    assert values(inputs.vehicles, "vehicle_type", "capacity") == [("big truck", 10), ("van", 3)]
    assert values(inputs.orders, "dealer_id", "quantity") == [("a", 1), (None, 2)]
    assert inputs.problems.empty
    assert "any number of trucks" in guesses(inputs)


def test_a_unit_in_a_header_counts(tmp_path):
    vehicles = "Type,Capacity (m3),Capacity (kg),Max duration (h)\nvan,12,1500,8.5\n"
    inputs = read(tmp_path, vehicles=vehicles, dealers="id,lat,lon,Service time (s)\na,40,33,600\n")
    assert values(inputs.vehicles, "capacity", "volume", "max_duration_min") == [(1500, 12, 510)]
    assert values(inputs.dealers, "service_min") == [10]


def test_an_erp_export_is_read_by_material_weight_and_its_only_date(tmp_path):
    header = "Item,Material,Ship-to party,Amount,Weight (kg),Last update,RequestedDate"
    inputs = read(tmp_path, orders=f"{header}\n10,TV,a,1999.5,20,,2026-03-02\n")
    assert values(inputs.orders, "product_id", "quantity", "week") == [("TV", 20, "2026-W10")]
    two_dates = "dealer,qty,Invoice date,Pick date\na,1,2026-03-02,2026-03-09\n"
    assert "'Invoice date', 'Pick date'. Say which" in refusal(tmp_path, orders=two_dates)
    assert not read(tmp_path, 'orders.columns.date=""', orders=two_dates).is_dated


@pytest.mark.parametrize(
    ("named", "ids"), [("1", ["1", "2"]), ("Best", ["Acme", "Best"]), ("9", ["Acme", "Best"])]
)
def test_the_orders_decide_which_column_is_the_dealers_id(tmp_path, named, ids):
    dealers = "ID,Customer,Lat,Lng\n1,Acme,40.1,33\n2,Best,40.2,33\n"
    inputs = read(tmp_path, dealers=dealers, orders=f"dealer,qty\n{named},1\n")
    assert values(inputs.dealers, "dealer_id") == ids


def test_a_shift_may_be_given_in_hours(tmp_path):
    settings = ("vehicles.columns.max_duration_min=Shift", "vehicles.units.max_duration_min=h")
    inputs = read(tmp_path, *settings, vehicles="type,Shift\nvan,8.5\n")
    assert values(inputs.vehicles, "max_duration_min") == [510]


@pytest.mark.parametrize("day", ["2026-03-02", "02/03/2026 08:00", "20260302", "2026-W10"])
def test_dates_under_an_unknown_header_are_pointed_out_once(tmp_path, day):
    orders = f"dealer,qty,Postcode,ETA\na,1,34000,\nb,2,35000,{day}\nb,3,35000,{day}\n"
    inputs = read(tmp_path, orders=orders)
    assert (inputs.is_dated, len(inputs.orders), problems(inputs)) == (False, 3, [(3, "ETA", day)])
    assert "orders.columns.date" in inputs.problems["message"][0]
    assert read(tmp_path, 'orders.columns.date=""', orders=orders).problems.empty


def test_the_day_that_is_asked_for_comes_before_the_day_of_ordering(tmp_path):
    orders = "dealer,qty,Order Date,Requested Delivery Date\na,1,2026-03-02,2026-03-09\n"
    assert values(read(tmp_path, orders=orders).orders, "week") == ["2026-W11"]
