"""How long and from where a method searches."""

from collections.abc import Callable
from dataclasses import dataclass

from solver.problem import Route


def _ignore(share_done: float) -> None:
    pass


@dataclass(frozen=True)
class Options:
    """With neither `iterations` nor `seconds`, a method stops by its own rule, which reads no clock.

    With both, it stops at the first. Unless `seconds` comes near to ending it, the result depends on the
    problem, the seed and the iterations alone, and not on `threads`.
    """

    seed: int = 1
    iterations: int | None = None
    seconds: float | None = None
    """Includes building matrices and neighbour lists, but not compiling."""
    threads: int = 1
    start: tuple[Route, ...] = ()
    """A plan to begin from, which may omit stops. If it is feasible, the result is no worse."""
    keep_start: bool = False
    """Stops of `start` stay on their routes, and these come first in the result, in the same order.

    A route that breaks a rule sheds stops until it does not. If it sheds all, it is returned empty.
    """
    on_progress: Callable[[float], None] = _ignore
    """Called several times a second with the share done. Raising from it stops the search."""
    on_compile: Callable[[], None] = lambda: None
    """Called if the method has to be compiled first."""

    @property
    def is_open(self) -> bool:
        return self.iterations is None and self.seconds is None
