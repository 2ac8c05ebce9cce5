"""NumPy records, which kernels read and write in place."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Record = Any
Records = NDArray[Any]

int64: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""In a kernel, `int` leaves a narrow integer narrow."""
uint64: Callable[[Any], int] = np.uint64  # type: ignore[assignment]
"""An index of this type is not checked for being negative."""

NONE = -1


def record(**fields: str) -> np.dtype:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))
