"""The columns of the timetable, returns, carriers and products' bans."""

from datetime import date

import pytest

from tests.ingest.helpers import problems, read, values

TIMETABLE = "timetable.days=Mon-Sun"


def dealers_with(column, *cells):
    rows = [f'd{number},40.1,33.1,"{cell}"' for number, cell in enumerate(cells)]
    return "\n".join([f"dealer_id,lat,lon,{column}", *rows])


@pytest.mark.parametrize(
    "written",
    [
        {"Mon-Wed": "Mon, Tue, Wed", "thu; Monday": "Mon, Thu", "Mon + Thu, Tue+Fri": "Mon+Thu, Tue+Fri"},
        {"Sat to Mon": "Mon, Sat, Sun", "Mon-Wed-Fri": "Mon, Wed, Fri", "M/W/F": "Mon, Wed, Fri", "": None},
        {"1-3": "Mon, Tue, Wed", "1,7": "Mon, Sun", "135": "Mon, Wed, Fri", "2+4": "Tue+Thu", "2.0": "Tue"},
        {"Jeudi, Lundi": "Mon, Thu", "du lun. au mer.": "Mon, Tue, Wed", "Sa, Di": "Sat, Sun"},
        {"Mo-Mi": "Mon, Tue, Wed", "Di und Do": "Tue, Thu", "Sa": "Sat"},
        {"Pzt, Çarş": "Mon, Wed", "SALI ve Cuma": "Tue, Fri", "Cumartesi/Pazar": "Sat, Sun"},
        {"L, X, V": "Mon, Wed, Fri", "miércoles y sábado": "Wed, Sat", "Do": "Sun"},
        {"segunda-feira a quarta-feira": "Mon, Tue, Wed", "giovedì": "Thu", "weekend": "Sat, Sun"},
        {"ma t/m wo": "Mon, Tue, Wed", "do": "Thu"},
    ],
)
def test_weekdays_are_read_in_each_language(tmp_path, written):
    inputs = read(tmp_path, TIMETABLE, dealers=dealers_with("days", *written))
    assert values(inputs.dealers, "days") == list(written.values())
    assert problems(inputs) == []


def test_an_unknown_weekday_or_count_of_visits_is_listed(tmp_path):
    inputs = read(tmp_path, TIMETABLE, dealers=dealers_with("days", "Funday", "Mon, Thx", "8"))
    assert values(inputs.dealers, "days") == [None, "Mon", None]
    assert len(problems(inputs)) == 3
    inputs = read(tmp_path, TIMETABLE, dealers=dealers_with("visits", "2", "9", "1.5"))
    assert values(inputs.dealers, "visits") == [2, None, None]
    assert len(problems(inputs)) == 2


def test_days_on_which_no_truck_works_are_listed(tmp_path):
    inputs = read(
        tmp_path, "timetable.days=Mon-Fri", dealers=dealers_with("days", "Sat", "Mon+Sat", "Fri-Sat")
    )
    assert values(inputs.problems, "cell_value") == ["Sat", "Mon+Sat"]


def test_a_new_column_is_read_only_under_its_feature_or_by_name(tmp_path):
    dealers = "dealer_id,lat,lon,days,carrier_cost\na,40.1,33.1,Mon,7\n"

    def cells(*overrides):
        return values(read(tmp_path, *overrides, dealers=dealers).dealers, "days", "carrier_cost")

    assert cells() == [(None, None)]
    assert cells(TIMETABLE) == cells("dealers.columns.days=days") == [("Mon", None)]
    assert cells("carrier.min_cost=1") == [(None, 7)]


def test_several_spans_become_rows_of_hours(tmp_path):
    cells = ["10:00-12:00", "8-12 / 14h-18h30", "Mo-Tu 9am-5pm; Sat 22:00-06:00; Sun closed", "soon"]
    inputs = read(tmp_path, dealers=dealers_with("Time window", *cells))
    assert values(inputs.dealers, "opens", "closes") == [(600, 720), *[(None, None)] * 3]
    assert values(inputs.hours, "dealer_id", "days", "opens", "closes") == [
        ("d1", None, 480, 720),
        ("d1", None, 840, 1110),
        ("d2", "Mon, Tue", 540, 1020),
        ("d2", "Sat", 1320, 1800),
    ]
    assert problems(inputs) == [(5, "Time window", "soon")]


def test_a_dealer_on_two_rows_is_open_in_both_spans(tmp_path):
    dealers = (
        "dealer_id,lat,lon,days,opens,closes\na,40.1,33,,08:00,12:00\na,40.1,33,,14:00,18:00\n"
        "b,40.2,33,Mon,08:00,18:00\nb,40.2,33,Sat,09:00,12:00\nc,40.3,33,,22:00,06:00\n"
    )
    inputs = read(tmp_path, TIMETABLE, dealers=dealers)
    assert values(inputs.hours, "days", "opens") == [(None, 480), (None, 840), ("Mon", 480), ("Sat", 540)]
    assert values(inputs.dealers, "days", "closes") == [(None, None), ("Mon, Sat", None), (None, 1800)]
    assert problems(inputs) == []


def test_the_hours_table(tmp_path):
    hours = "dealer_id,days,opens,closes\nA,Mon-Tue,22:00,06:00\na,Sun,closed,\n"
    hours += "7,,09:00,\nz,,08:00,09:00\nb,,x,\n"
    inputs = read(tmp_path, hours=hours)
    rows = values(inputs.hours, "dealer_id", "days", "opens", "closes")
    assert rows == [("007", None, 540, 1440), ("a", "Mon, Tue", 1320, 1800)]
    assert problems(inputs) == [(5, "dealer_id", "z"), (6, "opens", "x")]


def test_an_order_with_no_date_is_in_the_week_of_its_limits(tmp_path):
    orders = (
        "dealer_id,quantity,earliest,due,opens,closes\na,1,2026-03-07 14:30,2026-03-10,10:00,12:00\n"
        "b,1,2026-03-04,,,\n007,1,2026-03-05,2026-03-03,,\n"
    )
    inputs = read(tmp_path, TIMETABLE, orders=orders)
    assert values(inputs.orders, "week", "earliest", "ready_min", "due", "opens") == [
        ("2026-W11", date(2026, 3, 7), 870, date(2026, 3, 10), 600),
        ("2026-W10", date(2026, 3, 4), None, None, None),
        ("2026-W10", date(2026, 3, 5), None, date(2026, 3, 3), None),
    ]
    assert problems(inputs) == [(4, "due", "2026-03-03")]
    inputs = read(tmp_path, TIMETABLE, orders=orders + "a,2,,,,\n")
    assert (inputs.is_dated, len(inputs.orders)) == (False, 4)


def test_returns_are_negative_quantities_or_pickups(tmp_path):
    orders = "order_id,dealer_id,quantity,pickup,volume\n1,a,5,2,9\n2,b,-3,,-4\n3,b,,1,\n"
    inputs = read(tmp_path, "plan.returns=mixed", orders=orders)
    assert values(inputs.orders, "order_id", "quantity", "volume", "is_return") == [
        ("1", 5, 9, None),
        ("1", 2, None, True),
        ("2", 3, 4, True),
        ("3", 1, None, True),
    ]
    assert problems(inputs) == []
    assert values(read(tmp_path, orders=orders).orders, "quantity") == [5]
    assert values(read(tmp_path, "plan.returns=last").orders, "is_return") == [None]


def test_trucks_and_their_costs(tmp_path):
    vehicles = "truck_id,type,capacity,cost_per_day\nT1,van,10,50\nT2,van,12,0\n,van,9,\n"
    bans = "dealer_id,vehicle_type\na,T2\nb,van\n"
    inputs = read(tmp_path, TIMETABLE, "fleet.cost_per_day=7", vehicles=vehicles, bans=bans)
    assert values(inputs.vehicles, "vehicle_type", "truck_id", "count", "cost_per_day", "cost_per_week") == [
        ("van", "T1", 1, 50, None),
        ("van", "van-1", 1, 7, None),
        ("van (T2)", "T2", 1, None, None),
    ]
    assert values(inputs.bans, "dealer_id", "vehicle_type") == [
        ("a", "van (T2)"),
        ("b", "van"),
        ("b", "van (T2)"),
    ]
    assert values(read(tmp_path, "fleet.cost_per_day=7").vehicles, "cost_per_day") == [None]


def test_rows_of_one_name_add_up_or_become_types(tmp_path):
    vehicles = "vehicle_type,capacity,count\nvan,10,1\nvan,12,1\nvan,10,2\nlorry,30,1\nlorry,30,1\n"
    inputs = read(tmp_path, vehicles=vehicles, bans="dealer_id,vehicle_type\na,van\n")
    assert values(inputs.vehicles, "vehicle_type", "count") == [
        ("lorry", 2),
        ("van (10)", 3),
        ("van (12)", 1),
    ]
    assert values(inputs.bans, "vehicle_type") == ["van (10)", "van (12)"]
    assert problems(inputs) == []


def test_a_ban_may_name_products(tmp_path):
    orders = "dealer_id,product_id,quantity\na,Fresh,1\na,Ice,1\n"
    bans = 'dealer_id,product_id,vehicle_type\n,"fresh, Ice",truck\na,Ice,truck\nb,,truck\na,Coal,truck\n'
    inputs = read(tmp_path, orders=orders, bans=bans)
    assert values(inputs.bans, "dealer_id", "product_id") == [
        ("a", "Ice"),
        ("b", None),
        (None, "Fresh"),
        (None, "Ice"),
    ]
    assert problems(inputs) == [(5, "product_id", "Coal")]
    inputs = read(tmp_path, orders=orders, bans="product_id,vehicle_type\nIce,truck\n")
    assert values(inputs.bans, "dealer_id", "product_id") == [(None, "Ice")]
