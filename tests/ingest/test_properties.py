"""Whatever a file holds, reading it gives tables or an `InputError`, and loses no order."""

import csv
import io
import json
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from tasks.common.errors import InputError
from tasks.ingest.tables.matrices import read_matrix
from tasks.settings.tables import DistanceFile
from tests.ingest.helpers import read

GOOD = {
    "depots": "depot_id,lat,lon,opens,closes\nD,40,33,06:00,20:00\nE,41,29,,",
    "dealers": "dealer_id,lat,lon,service_min,opens,depot_id\na,40.1,33,5,08:00,D\nb,41,29,,,\nb,41,29,,,",
    "products": "product_id,depot_id,unit_load\nTV,D,0.5\nOven,E,1",
    "vehicles": "vehicle_type,capacity,count,closes,max_duration_min\ntruck,5,1,18:00,480\nvan,2,,,",
    "bans": "dealer_id,vehicle_type\na,truck\nb,van",
    "orders": "order_id,dealer_id,product_id,date,week,quantity\n1,a,TV,2026-03-02,,2\n1,b,TV,,2026-W10,1.5",
}
WIDE = "dealer_id,2026-03-02,13/03/2026\na,1,2\nb,,3"
SQUARE = ",D,a\nD,0,1\na,2,0"
ODD = [
    "",
    " ",
    "0",
    "-1",
    "1,250",
    "1e400",
    "NaN",
    "Total",
    '"',
    "\n",
    "\0",
    "٣",
    "²",
    "24:61",
    "02/03/04",
    "a",
    "9" * 30,
]
cells = st.sampled_from(ODD) | st.text(max_size=5)


@st.composite
def spoiled(draw, text):
    """The table with a few cells changed, perhaps cut short, perhaps with a few bytes put in."""
    rows = [line.split(",") for line in text.split("\n")]
    for _ in range(draw(st.integers(1, 4))):
        row = rows[draw(st.integers(1, len(rows))) % len(rows)]
        row[draw(st.integers(0, len(row) - 1))] = draw(cells)
    stream = io.StringIO()
    csv.writer(stream, delimiter=draw(st.sampled_from(",;\t"))).writerows(
        rows[: len(rows) - draw(st.integers(0, 2))]
    )
    raw = stream.getvalue().encode()
    cut = draw(st.integers(0, len(raw)))
    return raw[:cut] + draw(st.just(b"") | st.binary(max_size=3)) + raw[cut:]


def check(folder, *overrides, **tables):
    try:
        inputs = read(folder, *overrides, **tables)
    except InputError as error:
        # A library's fault is reported as a damaged file, which must not hide faults in reading text.
        assert error.__cause__ is None
        return
    assert (inputs.orders["quantity"] > 0).all()
    assert not inputs.orders.duplicated(["week", "order_id"]).any()
    assert inputs.dealers["dealer_id"].is_unique
    assert inputs.problems[["file_name", "row_number", "message"]].notna().all(axis=None)


@settings(max_examples=24)
@given(data=st.data(), name=st.sampled_from(list(GOOD)))
def test_a_spoiled_table_gives_no_traceback(tmp_path_factory, data, name):
    check(tmp_path_factory.mktemp("p"), **(GOOD | {name: data.draw(spoiled(GOOD[name]))}))


@settings(max_examples=10)
@given(raw=spoiled(WIDE))
def test_a_spoiled_wide_table_gives_no_traceback(tmp_path_factory, raw):
    check(tmp_path_factory.mktemp("p"), "orders.layout=wide", orders=raw)


@given(raw=spoiled(SQUARE) | spoiled("from,to,km\nD,a,1\na,D,2") | st.binary(max_size=30))
def test_a_spoiled_matrix_gives_no_traceback(tmp_path_factory, raw):
    path = tmp_path_factory.mktemp("p") / "m.csv"
    path.write_bytes(raw)
    with suppress(InputError):
        matrix = read_matrix(DistanceFile(path=path, unit="km"))
        assert not (matrix.values < 0).any()


json_values = (
    st.none() | st.booleans() | st.floats() | st.integers() | cells | st.lists(st.integers(), max_size=1)
)


@settings(max_examples=10)
@given(
    records=st.lists(
        st.fixed_dictionaries({"dealer": st.sampled_from("abz"), "qty": json_values}), max_size=5
    )
)
def test_each_record_is_an_order_a_problem_or_a_zero(tmp_path_factory, records):
    path = tmp_path_factory.mktemp("p") / "orders.json"
    path.write_text(json.dumps([{"dealer": "a", "qty": 1}, *records]))
    inputs = read(path.parent, "orders.decimal=.", orders=path)
    zeros = sum(int(guess.split()[2]) for guess in inputs.readings[-1].guesses if "quantity 0" in guess)
    assert len(inputs.orders) + len(inputs.problems) + zeros == 1 + len(records)
