"""Long columns repeat a few values, so the work is done once for each."""

from collections.abc import Callable
from typing import Any

import pandas as pd


def per_distinct(column: pd.Series, convert: Callable[[pd.Series], Any]) -> Any:
    """`convert(column)`, a series or a frame, computed on the distinct values only."""
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    return convert(pd.Series(distinct)).take(codes).set_axis(column.index)
