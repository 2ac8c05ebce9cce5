"""The sample's synthetic driven routes."""

import runpy

from tasks.common.bundled_files import SAMPLE_FOLDER
from tasks.settings.sample import write_sample
from tests.given.helpers import give


def test_they_come_from_their_script_and_serve_every_order(tmp_path, in_common_warehouse):
    assert "driven.csv" in write_sample(tmp_path)
    (tmp_path / "driven.csv").unlink()
    runpy.run_path(str(SAMPLE_FOLDER / "make_driven.py"))["write_driven"](tmp_path)
    assert (tmp_path / "driven.csv").read_text() == (SAMPLE_FOLDER / "driven.csv").read_text()

    result = give(tmp_path, tmp_path / "driven.csv").result
    assert (result.unplanned, result.problem_count) == ({}, 0)
    assert {row.rule for row in result.violations} == {"visits"}
