"""The manual's examples do what it says."""

import re
import shlex
from pathlib import Path

import pytest

from tasks.settings import load_settings
from tests.commands.cli import milkrun_cli

ROOT = Path(__file__).parents[2]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.DOTALL | re.MULTILINE
    )


@pytest.mark.xdist_group("prefect")
def test_the_tour_and_the_python_example_run(server, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for line in blocks("docs/commands.md", "sh")[0].splitlines():
        program, *arguments = shlex.split(line)
        if program == "cd":
            monkeypatch.chdir(*arguments)
        else:
            done = milkrun_cli(*arguments)
            assert done.status == 0, f"{line}\n{done.err}"
    assert Path("report.html").exists()
    assert Path("drivers.xlsx").exists()
    monkeypatch.chdir(tmp_path)
    exec(blocks("docs/commands.md", "python")[0], {})
    assert "sum(distance_km)" in capsys.readouterr().out


def test_the_least_settings_are_enough(tmp_path):
    (tmp_path / "milkrun.toml").write_text(blocks("docs/settings.md", "toml")[0])
    assert load_settings(tmp_path).fleet.capacity == 40


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
