"""How times and figures are written."""

import pytest

from tasks.outputs import text


@pytest.mark.parametrize(
    ("show", "value", "expected"),
    [
        (text.clock, 0, "00:00"),
        (text.clock, 539.6, "09:00"),
        (text.clock, 1439.7, "00:00 +1d"),
        (text.clock, 3000, "02:00 +2d"),
        (text.duration, 59.4, "59 min"),
        (text.duration, 1505, "25h05"),
        (text.amount, 0, "0"),
        (text.amount, 1200, "1,200"),
        (text.amount, 0.1 + 0.2, "0.3"),
        (text.amount, 0.0000421, "0.0000421"),
        (text.measure, 12345.6, "12,346"),
        (text.measure, 0.0123, "0.0123"),
        (text.share, 0.99996, "99.9%"),
        (text.share, 1 - 1e-15, "100%"),
        (text.printable, "a\x00b\r\n", "a␀b␍\n"),
    ],
)
def test_values_read_as_people_write_them(show, value, expected):
    assert show(value) == expected
