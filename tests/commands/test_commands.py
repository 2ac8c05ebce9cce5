"""What the commands print, and how they refuse."""

import csv
import io
import json
import sys

import pytest

from tasks.common.weeks import resolve_week
from tests.commands.cli import milkrun_cli
from tests.processes import run
from tests.projects import dealers, order, plan_directly, write_project

NAMES = ["</script><b>", "=1+1", "O'Brien & Söhne", "İğdır", "[red]x[/red] :smile:"]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    sites = [site | {"name": name} for site, name in zip(dealers(5), NAMES, strict=True)]
    orders = [order(name, name, 3) for name in "abcde"] + [
        order("back", "a", -2),
        order("stray", "nobody", 1),
    ]
    folder = write_project(tmp_path_factory.mktemp("project"), dealers=sites, orders=orders)
    plan_directly(folder, set={"solver.method": "savings"})
    return folder


def test_init_writes_a_sample_that_ends_next_week_and_overwrites_nothing(tmp_path):
    assert milkrun_cli("init", tmp_path / "new").status == 0
    checked = milkrun_cli("check", "--project", tmp_path / "new").out
    assert f"to {resolve_week('next', 'Europe/Istanbul')}.\nNo problems found." in checked
    (tmp_path / "orders.csv").write_text("mine")
    assert milkrun_cli("init", tmp_path).status == 2
    assert (tmp_path / "orders.csv").read_text() == "mine"
    assert not (tmp_path / "milkrun.toml").exists()


def test_check_lists_problems_and_orders_that_would_be_unplanned(project):
    done = milkrun_cli("check", "--project", project)
    words = [line.split() for line in done.out.splitlines()]
    assert ["orders.csv", "7", "quantity", "-2"] in [line[:4] for line in words]
    assert ["1", "unknown_dealer"] in [line[:2] for line in words]
    assert done.status == 0


def test_sql_prints_users_text_as_it_is_in_every_format(project):
    def answer(form):
        return milkrun_cli(
            "sql", "select name from dealers order by dealer_id", "--format", form, "--project", project
        ).out

    assert answer("table").splitlines()[2:] == NAMES
    assert list(csv.reader(io.StringIO(answer("csv")))) == [["name"], *([name] for name in NAMES)]
    assert json.loads(answer("json")) == [{"name": name} for name in NAMES]


def test_sql_as_json_has_plain_values_and_loses_no_column(project):
    query = "select 1.5 a, sum(2) a, date '2026-03-02' d, 'nan'::double n, [1] l, null a_1"
    out = milkrun_cli("sql", query, "--format", "json", "--project", project).out
    assert json.loads(out) == [{"a": 1.5, "a_2": 2, "d": "2026-03-02", "n": None, "l": [1], "a_1": None}]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["plan", "--set", "orders.path=gone.csv"], "gone.csv"),
        (["plan", "--set", "fleet.capcity=1"], "fleet.capacity"),
        (["plan", "--week", "2025-W53"], "52 ISO weeks"),
        (["plan", "--keep", "nothing"], "nothing"),
        (["plan", "--scenario", "current"], "cannot be called"),
        (["plan", "--set", "fleet.count=2", "--set", "solver.method=tavares"], "tavares cannot plan with"),
        (["backfill", "--from", "yesterday"], "not a week"),
        (["backfill", "--from", "next", "--to", "last"], "is after the last"),
        (["sql", "from rutes"], "rutes"),
        (["report", "--week", "2020-W01"], "2026-W10"),
        (["export", "--out", "plan.pdf"], ".xlsx"),
        (["promote", "nothing"], "nothing"),
        (["sql", "select 'infinity'::date"], "Cast it to text"),
    ],
)
def test_bad_usage_exits_with_2_before_prefect_starts(project, monkeypatch, arguments, words):
    monkeypatch.setitem(sys.modules, "flows.session", None)
    done = milkrun_cli(*arguments, "--project", project)
    assert (done.status, done.out) == (2, "")
    assert words in done.err


def test_commands_that_plan_nothing_never_import_prefect(project, tmp_path):
    commands = [["--help"], ["check"], ["sql", "from runs"], ["report", "--out", f"{tmp_path}/r.html"]]
    commands += [
        ["export", "--out", f"{tmp_path}/e.csv"],
        ["compare", "2026-W10", "2026-W10"],
        ["solve", "none.vrp"],
    ]
    script = (
        "import sys\nfrom milkrun._cli import main\n"
        f"for sys.argv[1:] in {commands}:\n"
        "    try: main()\n"
        "    except SystemExit as end: print('ended', end.code, 'prefect' in sys.modules)\n"
    )
    lines = run("python", "-c", script, cwd=project).stdout.splitlines()
    assert [line for line in lines if line.startswith("ended")] == ["ended 0 False"] * 6 + ["ended 2 False"]


def test_a_users_own_tasks_module_is_named_in_one_clear_error(tmp_path):
    (tmp_path / "tasks.py").touch()
    done = run("python", "-m", "milkrun", "check", cwd=tmp_path)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert "tasks.py hides milkrun's own package" in done.stderr


def test_an_export_never_lands_on_an_input(project):
    before = (project / "orders.csv").read_text()
    assert milkrun_cli("export", "--out", project / "orders.csv", "--project", project).status == 2
    assert (project / "orders.csv").read_text() == before


@pytest.mark.parametrize(
    ("glob", "out", "status"),
    [
        ("orders*.csv", "orders-planned.csv", 2),
        ("**/*.csv", "planned.csv", 2),
        ("**/*.csv", "a/b/planned.csv", 2),
        ("*.csv", "a/planned.csv", 0),
    ],
)
def test_an_export_never_lands_where_a_glob_would_read_it(project, tmp_path, glob, out, status):
    flags = ("--set", f"orders.path={tmp_path / glob}", "--out", tmp_path / out)
    assert milkrun_cli("export", *flags, "--project", project).status == status


def test_serve_refuses_a_folder_whose_files_would_break_every_run(project, tmp_path, monkeypatch):
    (tmp_path / "flows.py").touch()
    monkeypatch.chdir(tmp_path)
    done = milkrun_cli("serve", "--project", project)
    assert done.status == 2
    assert "flows.py hides milkrun's own package" in done.err


def test_check_names_the_dealers_that_a_matrix_lacks(project, tmp_path):
    (tmp_path / "km.csv").write_text(",depot:D,A\ndepot:D,0,5\nA,6,0\n")
    matrix = f"network={{source='matrix', distances={{path='{tmp_path}/km.csv', unit='km'}}}}"
    out = milkrun_cli("check", "--set", matrix, "--project", project).out
    assert "5 orders would be unplanned" in out
    assert "no entry for dealer b" in out
