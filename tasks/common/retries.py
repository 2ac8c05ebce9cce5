"""Try again after a fault that may pass."""

import time
from collections.abc import Callable, Iterable
from typing import TypeVar

from tasks.common.errors import PassingError

Result = TypeVar("Result")


def retried(attempt: Callable[[], Result], pauses_s: Iterable[float]) -> Result:
    for pause in pauses_s:
        try:
            return attempt()
        except PassingError:
            time.sleep(pause)
    return attempt()
