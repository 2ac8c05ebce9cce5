"""Every example of the manual is run or loaded, page by page and in order, in a planned sample project."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import milkrun
from tasks.settings import Settings
from tasks.settings.sample import write_sample
from tests.commands.cli import milkrun_cli
from tests.manual import PAGES, ROOT, blocks, commands
from tests.projects import plan_directly

NOT_RUN_HERE = {
    "make ": "it runs these tests; .ci/run runs each target",
    "python3 -m venv": ".ci/try-wheel makes an environment",
    ". .venv/bin/activate": "the same",
    "pip install": ".ci/try-wheel installs the wheel",
    "milkrun serve": "it never ends; tests/flows/test_deployments.py runs it",
    "prefect ": "tests/flows/test_deployments.py runs these",
    "python -m benchmarks.": "it needs other people's instances, and takes minutes",
}
ONLY_SHOWN = ("text", "csv")

FEW_ITERATIONS = "solver.iterations=100"
INSTANCE = """TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 2
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 0
DEMAND_SECTION
1 0
2 1
3 1
DEPOT_SECTION
1
-1
EOF
"""


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sample")
    write_sample(folder)
    (folder / "FILE.vrp").write_text(INSTANCE)
    for week in ("last", "this"):
        plan_directly(folder, week, set=FEW_ITERATIONS)
    return folder


class Reader:
    """Follows one page. Each method takes a block in the language of its name."""

    def __init__(self, warehouse, monkeypatch):
        self.warehouse, self.monkeypatch, self.python_names = warehouse, monkeypatch, {}

    def sh(self, block):
        for command in commands(block):
            if not command.startswith(tuple(NOT_RUN_HERE)):
                self._run(*shlex.split(command))

    def _run(self, program, *arguments):
        if program == "cd":
            self.monkeypatch.chdir(*arguments)
            return
        assert program == "milkrun"
        budget = ("--set", FEW_ITERATIONS) if arguments[0] in ("plan", "backfill", "solve") else ()
        done = milkrun_cli(*arguments, *budget)
        assert (done.status, bool(done.out)) == (0, True), f"{arguments}\n{done.err}"
        if "--out" in arguments:
            assert Path(arguments[arguments.index("--out") + 1]).stat().st_size

    def python(self, block):
        exec(block, self.python_names)

    def sql(self, block):
        assert self.warehouse.execute(block).description

    def toml(self, block):
        """Its tables take the place of the sample's."""
        Settings.model_validate(tomllib.loads(Path("milkrun.toml").read_text("utf-8")) | tomllib.loads(block))


@pytest.mark.xdist_group("prefect")
@pytest.mark.usefixtures("server")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_the_examples_work(page, sample, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(sample, tmp_path / "project"))
    with milkrun.connect() as warehouse:
        reader = Reader(warehouse, monkeypatch)
        for language, block in blocks(page):
            if language not in ONLY_SHOWN:
                getattr(reader, language)(block)


def test_every_excuse_is_still_needed():
    shown = [
        line for page in PAGES for kind, block in blocks(page) if kind == "sh" for line in commands(block)
    ]
    assert [start for start in NOT_RUN_HERE if not any(line.startswith(start) for line in shown)] == []


def test_the_least_settings_are_enough_to_plan(tmp_path):
    (tmp_path / "milkrun.toml").write_text(dict(reversed(blocks(ROOT / "docs/settings.md")))["toml"])
    (tmp_path / "depots.csv").write_text("depot_id,lat,lon\nD,40,33\n")
    (tmp_path / "dealers.csv").write_text("dealer_id,lat,lon\na,40.1,33\n")
    (tmp_path / "orders.csv").write_text("dealer_id,quantity\na,50\n")
    assert plan_directly(tmp_path, set=FEW_ITERATIONS).result.planned_quantity == 50


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings_that_exist(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]
