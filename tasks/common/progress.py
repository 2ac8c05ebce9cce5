"""How long work tells whoever started it how it is going. By default nobody listens."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class Listener:
    """Its methods may be called from any thread."""

    def say(self, sentence: str) -> None:
        """Something that the user should know now."""

    def advance(self, work: str, share_done: float) -> None:
        """`work` is this far along; at 1 it is over."""


_NOBODY = Listener()
_listener: ContextVar[Listener] = ContextVar("listener", default=_NOBODY)


def listener() -> Listener:
    return _listener.get()


@contextmanager
def reporting_to(new: Listener) -> Iterator[None]:
    token = _listener.set(new)
    try:
        yield
    finally:
        _listener.reset(token)
