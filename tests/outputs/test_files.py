"""Every output is written whole or not at all, and a file that cannot be is refused plainly."""

import errno

import numpy as np
import pytest
from matplotlib.image import imread

from tasks.common.errors import InputError
from tasks.outputs.export import write_export
from tasks.outputs.plot import plot_routes
from tasks.outputs.report import write_report
from tasks.outputs.target import replacing
from tests.outputs.plans import write

POINTS = np.array([[0.0, 0.0], [1, 2], [2, 2], [2, -1], [-2, 1]])


@pytest.mark.parametrize(
    ("writer", "name", "message"),
    [
        (write_export, "plan.xls", r"ends in \.xls\. Use one of \.xlsx, \.csv, \.geojson, \.gpkg, \.gpx"),
        (write_export, "plan", "has no extension"),
        (write_export, "folder.csv", "is a folder"),
        (write_export, "file/plan.csv", "file is not a folder"),
        (write_export, "x" * 300 + ".gpkg", "Cannot write"),
        (write_report, "report.pdf", r"Use one of \.html"),
    ],
)
def test_a_bad_target_is_an_input_error(plain, tmp_path, writer, name, message):
    (tmp_path / "folder.csv").mkdir()
    (tmp_path / "file").touch()

    with pytest.raises(InputError, match=message):
        write(writer, plain, tmp_path / name)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["file", "folder.csv"]


def test_a_geopackage_goes_into_a_folder_whose_name_looks_like_a_uri(plain, tmp_path):
    out = write(write_export, plain, tmp_path / "new! a.zip#1" / "plan.gpkg")

    assert out.read_bytes().startswith(b"SQLite format 3")
    assert list(out.parent.iterdir()) == [out]


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    out = tmp_path / "plan.csv"
    out.write_text("old")

    with pytest.raises(InputError, match="No space left"), replacing(out) as draft:
        draft.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(out, "old")]


def test_missing_folders_are_made_and_an_old_file_is_replaced(tmp_path):
    out = tmp_path / "a" / "b" / "plan.csv"
    for content in ("old", "new"):
        with replacing(out) as draft:
            draft.write_text(content)

    assert [path.read_text() for path in out.parent.iterdir()] == ["new"]


def test_a_plot_gives_each_route_its_colour(tmp_path):
    plot_routes(POINTS, [(1, 2), (), (3, 4)], "two routes", tmp_path / "routes.png")

    pixels = np.round(255 * imread(tmp_path / "routes.png")[..., :3])
    blue, orange, green = (31, 119, 180), (255, 127, 14), (44, 160, 44)
    assert [(pixels == colour).all(axis=2).any() for colour in (blue, orange, green)] == [True, True, False]


def test_a_plot_takes_any_title_and_no_routes(tmp_path):
    plot_routes(POINTS[:1], [], r"$\oops$ <b>", tmp_path / "routes.svg")

    assert r"$\oops$ &lt;b&gt;" in (tmp_path / "routes.svg").read_text()
