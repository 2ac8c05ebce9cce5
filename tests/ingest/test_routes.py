"""The table of given routes."""

from datetime import date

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
    assert problems(inputs) == [(4, "Seq", "x"), (4, "Date", "soon")]


def test_lists_of_orders_in_one_cell(tmp_path):
    orders = 'order_id,dealer_id,quantity\n"x, y",a,4\nz,a,6\nz,a,-2\n'
    routes = 'route_id,dealer_id,order_ids,order_quantities,return_ids,quantity\n1,a,"x, y, z","4, 1",z,5\n'
    inputs = read(tmp_path, "plan.returns=mixed", orders=orders, routes=routes)
    found = values(inputs.routes, "order_id", "quantity", "is_return")
    assert found == [("x, y", 4, False), ("z", 1, False), ("z", None, True)]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_exported_plan_reads_back_as_its_deliveries(tmp_path, suffix):
    orders = [order("=1", "a", 2.125), order("x, y", "a", 3), order("3", "b", 24), order("4", "nobody", 1)]
    planned = plan_directly(write_project(tmp_path, orders=orders), "2026-W10", set=["solver.iterations=10"])
    write_export(planned.warehouse, planned.result.run_id, tmp_path / f"plan{suffix}")
    inputs = read_inputs(load_settings(tmp_path, [f"routes.path={tmp_path / 'plan'}{suffix}"]))
    columns = ("route_id", "sequence", "order_id", "dealer_id", "depot_id")
    delivered = rows(planned, f"select {', '.join(columns)} from deliveries")
    assert sorted(values(inputs.routes, *columns)) == sorted(delivered)
    assert set(values(inputs.routes, "week", "vehicle_type")) == {("2026-W10", "truck")}
    assert sorted(inputs.routes["quantity"][inputs.routes["order_id"] == "3"]) == [4, 10, 10]
    assert problems(inputs) == []
