"""Tables whose shape or meaning could be misread: each is read rightly, or the refusal names a setting."""

import json
import random
from collections import Counter

import geopandas as gpd
import pandas as pd
import pytest

from tasks.common.errors import InputError
from tasks.ingest.formats.encoding import detect_encoding
from tasks.ingest.tables.matrices import read_matrix
from tasks.settings.tables import DistanceFile
from tests.ingest.helpers import problems, read, refusal, values

WIDE, PRODUCTS = "orders.layout=wide", "orders.layout=products"
MON, TUE = "2026-03-02", "2026-03-03"


def lines(text):
    return text.replace(" / ", "\n") + "\n"


@pytest.mark.parametrize(
    ("orders", "total"),
    [
        ("dealer,product,qty / a,TV,4 / a,Oven,6 / a,Subtotal,10 / b,TV,15 / b,Subtotal,15", 25),
        (",dealer,product,qty / ,a,TV,4 / ,a,Oven,6 / *,a,,10 / ,b,TV,15 / *,b,,15 / **,,,25", 25),
        ("dealer,product,qty / a,,10 / a,TV,4 / a,Oven,6 / b,,15 / b,TV,15 / ,,25", 25),
        ("dealer,qty,Note / a,4, / a,6, / a,10,Customer total / b,15, / b,15,Customer total", 25),
        (f"dealer,date,qty / a,{MON},4 / b,{MON},6 / ,{MON},10 / b,{TUE},15 / ,{TUE},15", 25),
        (f"dealer,date,qty / a,{MON},4 / a,{TUE},6 / a Total,{TUE},10 / b,{TUE},15 / b Total,{TUE},15", 25),
        ("dealer,product,qty / a,TV,4 / a,Colgate Total,5 / b,Colgate Total,6 / b,TV,10", 25),
        ("dealer,product,qty,Rush / a,TV,4,* / a,Oven,6, / b,TV,15,*", 25),
        ("dealer,product,qty / a,TV,5 / a,,5 / b,,15", 25),
        ("dealer,qty / a,5 / a,5 / a,10 / b,5", 25),
        ("Customer,,Order, / No,Name,Date,Qty / a,North,2026-03-02,4 / b,South,2026-03-03,6", 10),
        ("dealer,Cartons,Unit price,Amount / a,4,12.50,50.00 / b,7,9.50,66.50", 11),
        ("dealer,Amount,Price / a,4,12.50 / b,7,9.50", 11),
        ("dealer,Delivered,Ordered / a,3,4 / b,0,7", 11),
        ("N° client,Quantité (colis),Date de livraison / a,4,2026-03-02", 4),
        ("Kundennummer,Bestellmenge / a,4", 4),
        ("dealer,qty,UoM / a,2,EA / b,3,pcs", 5),
        ("dealer,qty,lat,lon,Status,Time / a,2,40.1,33.1,open,10:31", 2),
    ],
)
def test_long_orders_add_up_with_no_problem(tmp_path, orders, total):
    inputs = read(tmp_path, orders=lines(orders))
    assert (inputs.orders["quantity"].sum(), problems(inputs)) == (total, [])


def test_a_total_known_only_by_its_sum_is_listed_and_can_be_kept(tmp_path):
    orders = lines("dealer,qty / a,4 / a,6 / a,10 / b,1 / b,2 / b,3")
    inputs = read(tmp_path, orders=orders)
    assert (inputs.orders["quantity"].sum(), values(inputs.problems, "row_number")) == (13, [4, 7])
    assert read(tmp_path, "orders.totals=false", orders=orders).orders["quantity"].sum() == 26


@pytest.mark.parametrize(
    ("orders", "products"),
    [
        (f"dealer,{MON},,{TUE}, / ,Cold,Dry,Cold,Dry / a,1,10,2,20", {"Cold": 3, "Dry": 30}),
        (f",Cold,,Dry, / dealer,{MON},{TUE},{MON},{TUE} / a,1,2,10,20", {"Cold": 3, "Dry": 30}),
        (f"date,{MON},{MON},{MON} / product,Cold,Dry,Total / dealer,,, / a,3,30,33", {"Cold": 3, "Dry": 30}),
        (f"dealer,{MON},,{TUE}, / ,Qty,Value,Qty,Value / a,1,10,2,20", {None: 3}),
        (f"dealer,{MON},{TUE},2026-W10,2026-W11 / a,1,2,3,5 / b,3,4,7,", {None: 15}),
        ("dealer,2026-W10,,,2026-W11 / ,Mon,Tue,Total,Mon / a,1,2,3,5", {None: 8}),
    ],
)
def test_wide_headers(tmp_path, orders, products):
    inputs = read(tmp_path, WIDE, orders=lines(orders))
    found = Counter()
    for product, quantity in values(inputs.orders, "product_id", "quantity"):
        found[product] += quantity
    assert (found, problems(inputs)) == (products, [])


@pytest.mark.parametrize(
    ("orders", "setting", "answer", "total"),
    [
        ("dealer,Dry,Fresh,Total,Price / a,4,2,6,9 / b,6,0,6,9", 'layout = "products"', PRODUCTS, 12),
        ("dealer,Quantity, / ,Dry,Fresh / a,4,2", 'layout = "products"', PRODUCTS, 6),
        (f"store,{MON},{TUE} / a,4,2", 'layout = "wide"', WIDE, 6),
        (
            f"Outlet name,{MON},{TUE} / a,4,2",
            'layout = "wide"',
            f"{WIDE} orders.columns.dealer_id=outletname",
            6,
        ),
        ("dealer,qty,UoM / a,2,PAL / b,48,EA", "unit_loads", "orders.unit_loads={pal=40,pcs=1}", 128),
        ("dealer,date,qty / a,26-03-02,4 / b,26-03-03,6", "year_first", "orders.year_first=true", 10),
        ("a,4 / b,6", "orders.header", 'orders.header=["dealer_id","quantity"]', 10),
        ("dealer,Trays,Price,Amount / a,4,12.50,50.00", "columns", "orders.columns.quantity=Trays", 4),
        ("dealer,Order qty,Open qty / a,4,1", "columns", "orders.columns.quantity=openqty", 1),
    ],
)
def test_a_refusal_names_the_setting_that_settles_it(tmp_path, orders, setting, answer, total):
    assert setting in refusal(tmp_path, orders=lines(orders))
    inputs = read(tmp_path, *answer.split(), orders=lines(orders))
    assert (inputs.orders["quantity"].sum(), problems(inputs)) == (total, [])
    assert set(values(inputs.orders, "week")) <= {None, "2026-W10"}


def test_the_column_that_a_planner_means(tmp_path):
    orders = "Customer,Ship-to,Order date,Deliv. date,qty,priority / a,b,2026-02-25,2026-03-02,4,High"
    inputs = read(tmp_path, orders=lines(orders + " / a,,2026-02-25,2026-03-09,4,low"))
    assert values(inputs.orders, "dealer_id", "week", "priority") == [
        ("b", "2026-W10", 1),
        ("a", "2026-W11", -1),
    ]
    assert values(
        read(tmp_path, "orders.columns.dealer_id=Customer", orders=lines(orders)).orders, "dealer_id"
    ) == ["a"]


@pytest.mark.parametrize(
    ("header", "cell", "name"),
    [
        ("Status", "Cancelled", "status"),
        ("Gross weight (kg)", "120", "weight"),
        ("Deliver from", "10:00", "opens"),
        ("When", "10:00-12:00", "hours"),
        ("Latitude", "40.9", "lat"),
        ("Deadline", "2026-03-04", "due"),
    ],
)
def test_an_unread_rule_is_listed_until_it_is_set_aside(tmp_path, header, cell, name):
    orders = f"dealer,qty,date,{header}\na,1,{MON},{cell}\n"
    inputs = read(tmp_path, orders=orders)
    assert problems(inputs) == [(2, header, cell)]
    assert f'orders.columns.{name} = ""' in inputs.problems["message"][0]
    assert problems(read(tmp_path, f'orders.columns.{name}=""', orders=orders)) == []


def test_two_measures_of_goods_are_listed_until_one_is_named(tmp_path):
    orders = "dealer,Cases,Pallets\na,40,1\n"
    assert problems(read(tmp_path, orders=orders)) == [(2, "Cases", "40")]
    assert problems(read(tmp_path, "orders.columns.quantity=Pallets", orders=orders)) == []


def test_keep_all_but(tmp_path):
    orders = lines("dealer,qty,Status / a,1,CANCELLED / a,2, / a,4,new")
    inputs = read(tmp_path, 'orders.keep={Status={not="cancelled"}}', orders=orders)
    assert (values(inputs.orders, "quantity"), problems(inputs)) == ([2, 4], [])


def test_a_capacity_is_put_in_the_unit_of_the_orders(tmp_path):
    inputs = read(tmp_path, vehicles="type,Capacity (t)\nvan,1.2\n", orders="dealer,Weight (kg)\na,300\n")
    assert values(inputs.vehicles, "capacity") == [1200]


def test_a_table_of_returns_that_repeat(tmp_path):
    settings = ["plan.returns=mixed", "returns.columns.repeat_on=On", "returns.defaults.week=2026-W10"]
    inputs = read(
        tmp_path, *settings, orders=f"dealer,qty,date\na,1,{MON}\n", returns='dealer,qty,On\nb,5,"Mon, Tue"\n'
    )
    rows = [
        (name, str(due), is_return)
        for name, due, is_return in values(inputs.orders, "order_id", "due", "is_return")
    ]
    assert rows == [(f"a/{MON}", "None", None), (f"b/{MON}", MON, True), (f"b/{TUE}", TUE, True)]


def test_a_json_object_is_a_table_of_one_row(tmp_path):
    stops = [{"id": name, "point": {"lat": 40.1, "lng": 33.1}, "size": 1} for name in "abc"]
    path = tmp_path / "day.json"
    path.write_text(json.dumps({"name": "x", "origin": {"lat": 40, "lng": 33}, "deliveries": stops}))
    assert "depots.sheet" in refusal(tmp_path, depots=path, dealers=path)
    inputs = read(tmp_path, "depots.sheet=origin", "depots.defaults.depot_id=D", depots=path, dealers=path)
    assert (values(inputs.depots, "depot_id", "lat"), len(inputs.dealers)) == ([("D", 40)], 3)


def test_an_error_in_the_header_of_a_matrix(tmp_path):
    path = tmp_path / "km.csv"
    path.write_text(lines(",#REF!,a,b,c / D,0,1,2,3 / a,4,0,5,6 / b,7,8,0,9 / c,1,2,3,0"))
    matrix = read_matrix(DistanceFile(path=path, unit="km"))
    assert (matrix.ids, matrix.values[1, 0]) == (("D", "a", "b", "c"), 4)
    path.write_text(path.read_text().replace("a,b,c", "b,a,c"))
    with pytest.raises(InputError, match="error for the id of column 2"):
        read_matrix(DistanceFile(path=path, unit="km"))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((text, "cp1250") for text in ("Wrocław", "Gdańsk", "Plzeň", "Přerov", "Čačak", "Győr", "Petrović")),
        *((text, "cp1252") for text in ("Forlì", "Logroño", "Tromsø", "São Paulo", "Liège", "Næstved", "m³")),
        *((text, "gbk") for text in ("北京", "上海,广州", "深圳仓库")),
        *((text, "cp1251") for text in ("Москва", "МОСКВА")),
    ],
)
def test_the_code_page_of_a_short_file(text, encoding):
    raw = f"id,name\n1,{text}\n".encode(encoding)
    assert text in raw.decode(detect_encoding(raw))


def test_ids_keep_their_digits_and_lose_their_slips(tmp_path):
    inputs = read(
        tmp_path, dealers="id,lat,lon\n1001.0,40,33\n", orders="dealer,product,qty\n1001,tv,1\n1001,TV,2\n"
    )
    assert values(inputs.orders, "dealer_id", "product_id") == [("1001", "TV")] * 2
    ids = pd.array([2**53 + 1, None], "Int64")
    gpd.GeoDataFrame({"dealer_id": ids}, geometry=gpd.points_from_xy([33, 33], [40, 40]), crs=4326).to_file(
        tmp_path / "d.gpkg"
    )
    assert values(read(tmp_path, dealers=tmp_path / "d.gpkg").dealers, "dealer_id") == [str(2**53 + 1)]


def long_table(goods, rng):
    """Rows of dealer, date and product, with totals of one kind after each dealer or day."""
    by, word, star = rng.choice([0, 1]), rng.choice(["", "Total", "Zwischensumme"]), rng.choice(["", "*"])
    header = rng.choice(
        [
            [["", "dealer", "date", "sku", "qty"]],
            [["", "Customer", "Delivery", "Product", "Order"], ["", "No", "Date", "Code", "Qty"]],
        ]
    )
    rows, has_totals = [], rng.random() < 0.8
    for group in sorted({key[by] for key in goods}):
        keys = [key for key in goods if key[by] == group]
        block = [["", *key, goods[key]] for key in keys]
        total = [star, *(group if at == by else "" for at in (0, 1)), word, sum(map(goods.get, keys))]
        rows += block + [total] * has_totals
    return [], header, rows + [[star * 2, "", "", word, goods.total()]] * rng.choice([0, 1])


def table_by_date(goods, rng):
    columns = sorted({key[1:] for key in goods})
    dates = [
        day if rng.random() < 0.5 or at == 0 or columns[at - 1][0] != day else ""
        for at, (day, _) in enumerate(columns)
    ]
    header = [
        ["dealer", *dates, rng.choice(["Total", "2026-W10"])],
        ["", *(product for _, product in columns), ""],
    ]
    cells = {dealer: [goods[dealer, *column] for column in columns] for dealer, _, _ in goods}
    return [WIDE], header, with_sums({(dealer,): row for dealer, row in cells.items()}, rng)


def table_by_product(goods, rng):
    products = sorted({key[2] for key in goods})
    cells = {key[:2]: [goods[*key[:2], product] for product in products] for key in goods}
    return (
        [PRODUCTS],
        [["dealer", "date", *products, rng.choice(["Total", "Toplam", "Everything"])]],
        with_sums(cells, rng),
    )


def with_sums(cells, rng):
    rows = [[*key, *row, sum(row)] for key, row in cells.items()]
    width, sums = len(next(iter(cells))), [sum(column) for column in zip(*cells.values(), strict=True)]
    return rows + [[rng.choice(["", "Grand Total"]), *[""] * (width - 1), *sums, sum(sums)]] * rng.choice(
        [0, 1]
    )


@pytest.mark.parametrize("seed", range(30))
def test_one_set_of_orders_in_many_shapes(tmp_path, seed):
    rng = random.Random(seed)
    keys = [
        (dealer, day, product)
        for dealer in ("a", "b", "007")
        for day in (MON, TUE)
        for product in ("TV", "Oven", "Fan")
    ]
    goods = Counter({key: rng.randint(1, 60) for key in keys if key[2] != "Fan" or rng.random() < 0.6})
    settings, header, rows = (long_table, table_by_date, table_by_product)[seed % 3](goods, rng)
    if rng.random() < 0.5:
        header = [[*row, "" if at else "Remark"] for at, row in enumerate(header)]
        rows = [[*row, rng.choice(["", "call first", "back door"])] for row in rows]
    title = [["Sales report"], []] * rng.choice([0, 1])
    inputs = read(
        tmp_path, *settings, orders="\n".join(",".join(map(str, row)) for row in title + header + rows)
    )
    found = values(inputs.orders, "dealer_id", "date", "product_id", "quantity")
    assert sorted(
        (dealer, str(day), product, quantity) for dealer, day, product, quantity in found
    ) == sorted((*key, quantity) for key, quantity in goods.items())
