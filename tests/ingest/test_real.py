"""Other people's files, as they saved them."""

import pytest

from tasks.ingest import read_inputs
from tasks.run.check import check_inputs
from tasks.settings import load_settings

# depots, dealers, vehicles, bans, orders, weeks
COUNTS = {
    "bosnia_distribution": (1, 107, 8, 38, 107, 0),
    "califrais_paris": (1, 133, 3, 0, 132, 0),
    "chile_bodegas": (10, 343, 1, 0, 66_126 - 578, 299),
    "eure_lambert93": (1, 24, 1, 0, 24, 0),
    "milano_waste": (1, 20, 1, 0, 20, 0),
    "rio_schools": (1, 152 - 16, 1, 0, 151 - 8, 0),
    "shanghai_lastmile": (124, 9214, 1, 0, 9214, 0),
    "woolworths_nz": (1, 66, 1, 0, 1512, 4),
}


@pytest.mark.parametrize("name", COUNTS)
def test_real_projects_have_their_known_counts(shared, name):
    inputs = read_inputs(load_settings(shared / "real" / name))
    tables = (inputs.depots, inputs.dealers, inputs.vehicles, inputs.bans, inputs.orders)
    assert (*map(len, tables), inputs.orders["week"].nunique()) == COUNTS[name]
    assert not inputs.orders.duplicated(["week", "order_id"]).any()
    # Milan's sites have a frequency of visits, which is not read without a timetable.
    assert inputs.problems.empty == (name not in ("chile_bodegas", "milano_waste", "rio_schools"))


def test_woolworths_orders_2567_pallets_in_its_first_week(shared):
    orders = read_inputs(load_settings(shared / "real" / "woolworths_nz")).orders
    assert orders.groupby("week")["quantity"].sum()["2021-W24"] == 2567


def test_a_charity_s_week_is_read_from_its_own_files(shared, tmp_path):
    folder = shared / "real" / "restos_toulouse"
    (tmp_path / "milkrun.toml").write_text(f"""
        depots = {{ path = '{folder}/centres.xlsx', keep = {{ Index = 0 }} }}
        dealers = {{ path = '{folder}/centres.xlsx', keep = {{ Index = {{ not = 0 }} }} }}
        orders = {{ path = '{folder}/0226.xlsx', layout = "products", columns = {{ dealer_id = "Centre" }} }}
        vehicles = {{ path = '{folder}/vehicules.xlsx', defaults = {{ count = 1 }} }}
        network.source = "matrix"
        network.distances = {{ path = '{folder}/distance_matrix.xlsx', unit = "m" }}
        network.durations = {{ path = '{folder}/traffic_duration_matrix.xlsx', unit = "s" }}
    """)
    settings = load_settings(tmp_path)
    inputs, findings = read_inputs(settings), check_inputs(settings)
    assert inputs.orders.groupby("product_id")["quantity"].sum().to_dict() == {
        "A": 19838,
        "F": 8843,
        "S": 2748,
    }
    assert inputs.vehicles["count"].sum() == 12
    assert (findings.problems, findings.unplaced) == ([], {})
