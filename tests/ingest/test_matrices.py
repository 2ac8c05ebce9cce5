"""Distance and duration files."""

import numpy as np
import pytest

from tasks.common.errors import InputError
from tasks.ingest.tables.matrices import read_matrix
from tasks.settings.tables import DistanceFile, DurationFile


def matrix(folder, text, kind=DistanceFile, unit="m", **settings):
    (folder / "m.csv").write_text(text, "utf-8")
    return read_matrix(kind(path=folder / "m.csv", unit=unit, **settings))


@pytest.mark.parametrize(
    "text",
    [
        ",D,a,b\nD,0,1500.5,2000\na,1600,0,\nb,2100,700,0\n",
        "D,a,b\nD,0,1500.5,2000\na,1600,0,-1\nb,2100,700,0\n",
        "Road distances\n\nfrom/to;B;A;d\nb;0;700;2.100\nD;2.000;1.500,5;0\na;n/a;0;1.600\n",
        "D,a,b,id\n0,1500.5,2000,D\n1600,0,null,a\n2100,700,0,b\n",
        "From,To,m\nD,D,0\na,a,0\nb,b,0\nD,a,1500.5\nD,b,2000\na,D,1600\nb,D,2100\nb,a,700\nb,a,700\n",
    ],
)
def test_squares_and_pairs_give_the_same_asymmetric_matrix(tmp_path, text):
    found = matrix(tmp_path, text)
    assert found.ids == ("D", "a", "b")
    assert "" not in found.reading.columns.values()
    np.testing.assert_array_equal(found.values, [[0, 1.5005, 2], [1.6, 0, np.nan], [2.1, 0.7, 0]])


def test_one_long_file_holds_both_measures(tmp_path):
    text = "start,end,miles,Fahrzeit\n1,2,1,0.5\n"
    assert matrix(tmp_path, text, unit="mi").values[0, 1] == pytest.approx(1.609344)
    assert matrix(tmp_path, text, DurationFile, "h", columns={"duration": "Fahrzeit"}).values[0, 1] == 30


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("from,to,km\na,b,1\na,b,2\n", "is not the only value from 'a' to 'b'"),
        ("from,to,length\na,b,1\n", "no column for distance"),
        ("0,5,7\n6,0,2\n8,3,0\n", "not a square with the same ids"),
        (",a,b\na,x,x\nb,x,x\n", "holds no distances"),
    ],
)
def test_what_is_no_matrix_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        matrix(tmp_path, text)


@pytest.mark.parametrize(
    "text",
    [
        ",D,a,b\nD,0,1,2\na,,0,3\nb,,,0\n",
        ",D,a,b\nD,0,0,0\na,1,0,0\nb,2,3,0\n",
        "from,to,km\nD,a,1\nD,b,2\nb,a,3\n",
    ],
)
def test_half_a_matrix_holds_both_ways(tmp_path, text):
    found = matrix(tmp_path, text, unit="km")
    np.testing.assert_array_equal(found.values[~np.eye(3, dtype=bool)], [1, 2, 1, 3, 2, 3])
    assert "No leg is given both ways" in found.reading.guesses[-1]
