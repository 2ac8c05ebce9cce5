import pytest
import vrplib

import milkrun
from tests.commands.cli import milkrun_cli

# The depot is node 3. Two customers lie 3 and 4 east of it, and two lie 5 and 6 north.
INSTANCE = """NAME : corner
TYPE : CVRP
DIMENSION : 5
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 3 0
2 0 5
3 0 0
4 4 0
5 0 6
DEMAND_SECTION
1 5
2 5
3 0
4 5
5 5
DEPOT_SECTION
3
-1
EOF
"""


@pytest.fixture
def instance(tmp_path):
    (tmp_path / "corner.vrp").write_text(INSTANCE)
    return tmp_path / "corner.vrp"


def test_solve_writes_a_standard_solution_and_a_picture(instance, tmp_path):
    done = milkrun_cli("solve", instance, "--out", tmp_path / "a.sol", "--plot", tmp_path / "a.png")
    solution = vrplib.read_solution(tmp_path / "a.sol")
    assert (done.status, solution["cost"], sorted(map(sorted, solution["routes"]))) == (
        0,
        20,
        [[0, 3], [1, 4]],
    )
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_python_and_the_command_line_agree(instance):
    result = milkrun.solve(instance, method="savings")
    routes = [f"Route #{i}: {a} {b}" for i, (a, b) in enumerate(result.routes, 1)]
    assert milkrun_cli("solve", instance, "--method", "savings").out.splitlines() == [*routes, "Cost 20"]


@pytest.mark.parametrize(
    "flags",
    [
        ("--method", "best"),
        ("--seconds", 0),
        ("--threads", 0),
        ("--vehicles", 1),
        ("--out", "no/such/folder.sol"),
    ],
)
def test_bad_flags_exit_with_2(instance, flags):
    done = milkrun_cli("solve", instance, *flags)
    assert (done.status, done.err.startswith("Error: ")) == (2, True)


def test_a_method_with_a_free_fleet_warns_of_the_files_vehicles_and_refuses_the_flag(instance):
    instance.write_text(INSTANCE.replace("CAPACITY", "VEHICLES : 2\nCAPACITY"))
    done = milkrun_cli("solve", instance, "--method", "savings")
    assert (done.status, "may use more" in done.err) == (0, True)
    assert milkrun_cli("solve", instance, "--method", "savings", "--vehicles", 2).status == 2
