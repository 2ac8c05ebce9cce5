"""The table of given routes."""

from datetime import date

import pandas as pd
import pytest

from tasks.ingest import read_inputs
from tasks.outputs.export import write_export
from tasks.settings import load_settings
from tests.ingest.helpers import problems, read, refusal, values
from tests.projects import order, plan_directly, rows, write_project

ORDERS = (
    "Order,Kunde X,date,product,qty,Trip\nA,a,2026-03-02,TV,4,T1\nA,a,2026-03-02,Oven,6,T2\n"
    "B,b,2026-03-03,TV,9,T2\nB,b,2026-03-03,TV,3,T3\nC,007,2026-03-10,TV,1,\n"
)
NAMED = "orders.columns.dealer_id=Kunde X"


def test_no_routes_unless_given(tmp_path):
    assert read(tmp_path).routes is None
    assert "no column for route_id" in refusal(tmp_path, routes="dealer_id\na\n")


def test_the_orders_own_file_pairs_each_row_with_its_order(tmp_path):
    for overrides in ([], ['orders.columns.order_id=""']):
        inputs = read(tmp_path, NAMED, *overrides, orders=ORDERS, routes=tmp_path / "orders.csv")
        ordered = dict(values(inputs.orders, "order_id", "quantity"))
        found = [(route, ordered[name]) for route, name in values(inputs.routes, "route_id", "order_id")]
        assert found == [("T1", 4), ("T2", 6), ("T2", 9), ("T3", 3)]


def test_an_order_of_several_lines_is_a_row_for_each(tmp_path):
    inputs = read(tmp_path, NAMED, orders=ORDERS, routes="trip,order,qty\n1,a,\n2,B,5\n3,c,\n4,Z,\n")
    assert values(inputs.routes, "route_id", "order_id", "dealer_id", "week", "quantity", "row_number") == [
        ("1", "A/Oven", "a", "2026-W10", None, 2),
        ("1", "A/TV", "a", "2026-W10", None, 2),
        ("2", "B/TV", "b", "2026-W10", 3, 3),
        ("2", "B/TV#2", "b", "2026-W10", 2, 3),
        ("3", "C", "007", "2026-W11", None, 4),
        ("4", "Z", None, None, None, 5),
    ]


def test_stops_by_dealer_with_a_vehicle_that_is_a_type_or_a_truck(tmp_path):
    routes = "Tour,Date,Seq,Customer,Vehicle\n1,2026-03-02,0,D,\n1,2026-03-02,1,7,TRUCK\n2,soon,x,b,34 AB 1\n"
    inputs = read(tmp_path, routes=routes)
    assert values(
        inputs.routes, "dealer_id", "date", "sequence", "vehicle_type", "truck_id", "is_return"
    ) == [
        ("007", date(2026, 3, 2), 1, "truck", None, None),
        ("b", None, None, None, "34 AB 1", None),
    ]
    assert problems(inputs) == [(4, "Date", "soon"), (4, "Seq", "x")]


def test_a_list_of_orders_in_one_cell(tmp_path):
    orders = 'order_id,dealer_id,quantity\n"x, y",a,4\nz,a,6\n'
    routes = 'route_id,dealer_id,order_ids,quantity\n1,a,"x, y, z",5\n2,a,z,5\n'
    inputs = read(tmp_path, orders=orders, routes=routes)
    assert values(inputs.routes, "order_id", "quantity") == [("x, y", None), ("z", None), ("z", 5)]


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    """A planned project with its exports. One route goes to a, b and c, and others take f's full loads."""
    folder = tmp_path_factory.mktemp("exported")
    orders = [order("=1", "a", 2.125), order("x, y", "a", 3), order("2", "b", 1), order("3", "c", 1)]
    write_project(folder, orders=[*orders, order("4", "f", 20), order("5", "nobody", 1)])
    planned = plan_directly(folder, "2026-W10", set=["solver.method=savings"])
    for name in ("plan.csv", "plan.xlsx"):
        write_export(planned.warehouse, planned.result.run_id, folder / name)
    return folder, planned


def given(folder, name):
    inputs = read_inputs(load_settings(folder, [f"routes.path={folder / name}"]))
    assert problems(inputs) == []
    return inputs.routes.sort_values(["route_id", "sequence"], kind="stable")


def visits(routes):
    """The dealers of each route."""
    return sorted("".join(dict.fromkeys(dealers)) for _, dealers in routes.groupby("route_id")["dealer_id"])


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_an_exported_plan_reads_back_as_its_deliveries(exported, name):
    folder, planned = exported
    routes = given(folder, name)
    columns = ("route_id", "sequence", "order_id", "dealer_id", "depot_id", "quantity")
    assert sorted(values(routes, *columns)) == sorted(
        rows(planned, f"select {', '.join(columns)} from deliveries")
    )
    assert set(values(routes, "week", "vehicle_type", "is_return")) == {("2026-W10", "truck", False)}


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
@pytest.mark.parametrize("edit", ["swap rows", "swap numbers", "retype route"])
def test_a_planner_may_move_rows_or_type_over_them(exported, name, edit):
    folder, _ = exported
    is_text = name.endswith("csv")
    sheets = (
        {"": pd.read_csv(folder / name, header=None, dtype=str)}
        if is_text
        else pd.read_excel(folder / name, None, header=None, engine="calamine")
    )
    table = sheets["" if is_text else "D"]
    route, stop, dealer = (2, 5, 6) if is_text else (0, 1, 2)
    b, c, f = (table.index[table[dealer] == site][0] for site in "bcf")
    expected = visits(given(folder, name))
    if edit == "retype route":
        table.loc[b, [route, stop]] = [table.loc[f, route], "0.5"]
        expected = [expected[0].replace("b", ""), "bf", "f"]
    else:
        columns = [stop] if edit == "swap numbers" else table.columns
        table.loc[[b, c], columns] = table.loc[[c, b], columns].to_numpy()
        expected[0] = expected[0].translate(str.maketrans("bc", "cb"))
    assert visits(given(folder, saved(folder, sheets))) == sorted(expected)


def test_a_row_pasted_under_another_route_is_on_it(exported):
    folder, _ = exported
    sheets = pd.read_excel(folder / "plan.xlsx", None, header=None, engine="calamine")
    b, f = (sheets["D"].index[sheets["D"][2] == site][0] for site in "bf")
    sheets["D"] = sheets["D"].rename(index={b: f + 0.5}).sort_index()
    assert "fb" in visits(given(folder, saved(folder, sheets)))


def saved(folder, sheets):
    if "" in sheets:
        sheets[""].to_csv(folder / "edited.csv", header=False, index=False)
        return "edited.csv"
    with pd.ExcelWriter(
        folder / "edited.xlsx", "xlsxwriter", engine_kwargs={"options": {"strings_to_formulas": False}}
    ) as writer:
        for name, table in sheets.items():
            table.to_excel(writer, sheet_name=name, header=False, index=False)
    return "edited.xlsx"


@pytest.mark.parametrize("day", ["", "2026-03-02 "])
def test_the_times_of_the_stops_give_their_order(tmp_path, day):
    routes = f"Route,Seq,Customer\n1,{day}13:05,a\n1,{day}8:10,b\n2,{day}09:00,a\n2,soon,b\n"
    inputs = read(tmp_path, routes=routes)
    assert values(inputs.routes, "sequence") == [2, 1, 1, None]
    assert len(problems(inputs)) == 1


def test_a_call_at_the_depot_between_two_stops_ends_a_trip(tmp_path):
    stops = "1,0,D\n1,4,7\n1,1,a\n1,2,b\n1,3,D\n1,5,D\n2,start,D\n2,1,a\n2,2,D\n"
    inputs = read(tmp_path, routes=f"Route,Seq,Customer\n{stops}")
    assert values(inputs.routes, "dealer_id", "trip") == [("007", 2), ("a", 1), ("b", 1), ("a", None)]
    assert not problems(inputs)
