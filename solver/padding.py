"""Keep one thread's small arrays off the cache lines of another's.

NumPy packs the small arrays of all threads together, and two cores that write to one line slow each other.
"""

from typing import Any, NamedTuple, TypeVar

import numpy as np

CACHE_LINE_BYTES = 128
SMALL_BYTES = 1024

State = TypeVar("State", bound=NamedTuple)


def all_apart(state: State) -> State:
    """The state, with each small array and record copied to where it has room around it."""
    return state._make(map(_apart, state))


def _apart(field: Any) -> Any:
    if isinstance(field, np.void):
        return _apart(np.array([field]))[0]
    if not isinstance(field, np.ndarray) or field.nbytes > SMALL_BYTES:
        return field
    margin = -(-CACHE_LINE_BYTES // field.itemsize)
    roomy = np.zeros(field.size + 2 * margin, field.dtype)[margin:-margin].reshape(field.shape)
    roomy[...] = field
    return roomy
