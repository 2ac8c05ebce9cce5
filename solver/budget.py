"""Spends a method's iterations or seconds in short chunks, between which Python reports and can stop."""

import threading
from collections.abc import Callable, Iterator
from copy import copy
from math import ceil, inf
from time import perf_counter

from numba.core import event

from solver.options import Options

CHUNK_SECONDS = 0.01
"""Long enough to hide the cost of calling a kernel, short enough to keep a time limit."""
FEWEST_CHUNKS = 50
REPORT_SECONDS = 0.1


class _Compiling(threading.local):
    """One thread's dealings with the compiler."""

    seconds = 0.0
    since = 0.0
    depth = 0
    announce: Callable[[], None] | None = None


_compiling = _Compiling()


class _Timer(event.Listener):
    """Times the compiler's lock, which covers compiling, loading, and waiting for another thread's."""

    def on_start(self, _: event.Event) -> None:
        if _compiling.depth == 0:
            _compiling.since = perf_counter()
        _compiling.depth += 1

    def on_end(self, _: event.Event) -> None:
        _compiling.depth -= 1
        if _compiling.depth == 0:
            _compiling.seconds += perf_counter() - _compiling.since


class _Announcer(event.Listener):
    def on_start(self, happening: event.Event) -> None:
        is_ours = happening.data["dispatcher"].py_func.__module__.startswith(f"{__package__}.")
        if is_ours and _compiling.announce:
            announce, _compiling.announce = _compiling.announce, None
            announce()

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compiler_lock", _Timer())
event.register("numba:compile", _Announcer())


class Budget:
    """A method makes one first, as that starts the clock, and uses it from the same thread only."""

    def __init__(self, options: Options, default_iterations: int | None = None) -> None:
        """`default_iterations` applies when the options set no limit. `None` lets the method stop."""
        iterations = default_iterations if options.is_open else options.iterations
        self.iterations = inf if iterations is None else iterations
        self.seconds = inf if options.seconds is None else options.seconds
        self.done = 0
        self._on_progress = options.on_progress
        self._start = perf_counter() - _compiling.seconds
        self._reported = -inf
        self._own_share = 0.0
        self._whole: Budget | None = None
        _compiling.announce = options.on_compile

    @property
    def elapsed(self) -> float:
        """Seconds so far, less those spent compiling."""
        return perf_counter() - _compiling.seconds - self._start

    @property
    def is_spent(self) -> bool:
        return self.done >= self.iterations or self.elapsed >= self.seconds

    @property
    def share(self) -> float:
        """How much of the nearer limit is used, from 0 to 1."""
        return 1.0 if self.is_spent else max(self.done / self.iterations, self.elapsed / self.seconds)

    @property
    def clock_share(self) -> float:
        """How far along a schedule the clock demands that the search be.

        Beside a limit on iterations it demands nothing before half time, so that a search that ends well
        within its seconds is repeatable.
        """
        share = min(self.elapsed / self.seconds, 1.0)
        return share if self.iterations == inf else max(2 * share - 1, 0.0)

    @property
    def progress(self) -> float:
        """How far along a schedule the search should be, by its iterations and by the clock."""
        return max(self.done / self.iterations, self.clock_share)

    def portion(self, share: float = 1.0, iterations: float = inf) -> "Budget":
        """A share of what is left, with at most so many iterations. What it spends counts here too."""
        portion = copy(self)
        iterations = min(iterations, (self.iterations - self.done) * share)
        portion.iterations = iterations if iterations == inf else ceil(iterations)
        portion.seconds = max(self.seconds - self.elapsed, 1e-9) * share
        portion.done, portion._start, portion._whole = 0, self._start + self.elapsed, self
        return portion

    def spend(self, iterations: int, share: float = 0.0) -> None:
        """Count finished iterations and report progress. A method's own stopping rule may give `share`."""
        self.done += iterations
        self._own_share = max(self._own_share, share)
        if self._whole:
            self._whole.spend(iterations)
        elif self.elapsed - self._reported >= REPORT_SECONDS:
            self._reported = self.elapsed
            self._on_progress(min(max(self._own_share, self.share), 1.0))

    def chunks(
        self, left: Callable[[], float] = lambda: inf, seconds: float = CHUNK_SECONDS
    ) -> Iterator[int]:
        """How many iterations to run next, until the budget is spent. Each chunk is counted once run.

        `left` gives the most iterations that the method's own stopping rule still allows.
        The sizes follow the clock, so a kernel must give the same result however its iterations are cut.
        """
        size, seconds = 1, min(seconds, self.seconds / FEWEST_CHUNKS)
        while not self.is_spent and left() > 0:
            size, before = int(min(size, left(), self.iterations - self.done)), self.elapsed
            yield size
            self.spend(size)
            size = max(1, int(size * min(4, seconds / max(self.elapsed - before, 1e-9))))
