"""Show progress on standard error: bars on a terminal, and an occasional line in a log."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from milkrun._cli.text import printable
from tasks.common.progress import Listener, reporting_to

SECONDS_BETWEEN_LINES = 10
WORKS_PER_LINE = 4


class _Display(Listener):
    """Takes one thread at a time, and says each sentence once, since several may have the same news."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._said: set[str] = set()

    def say(self, sentence: str) -> None:
        with self._lock:
            if sentence not in self._said:
                self._said.add(sentence)
                self._write(printable(sentence))

    def advance(self, work: str, share_done: float) -> None:
        with self._lock:
            self._show(printable(work), share_done)

    def _write(self, line: str) -> None:
        raise NotImplementedError

    def _show(self, work: str, share_done: float) -> None:
        raise NotImplementedError


class Lines(_Display):
    """Only work that has been advancing for a while earns a line."""

    def __init__(self) -> None:
        super().__init__()
        self._shares: dict[str, float] = {}
        self._due_at: float | None = None

    def _write(self, line: str) -> None:
        print(line, file=sys.stderr, flush=True)
        self._due_at = None

    def _show(self, work: str, share_done: float) -> None:
        if not 0.01 <= share_done < 1:
            self._shares.pop(work, None)
            return
        self._shares[work] = share_done
        if self._due_at is None:
            self._due_at = monotonic() + SECONDS_BETWEEN_LINES
        elif monotonic() >= self._due_at:
            oldest = list(self._shares.items())[:WORKS_PER_LINE]
            self._write(", ".join(f"{name} {share:.0%}" for name, share in oldest))


class Bars(_Display):
    def __init__(self) -> None:
        from rich import progress
        from rich.console import Console

        super().__init__()
        name = progress.TextColumn("{task.description}", markup=False)
        columns = (progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeElapsedColumn())
        self.display = progress.Progress(
            name, *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
        )
        self._bars: dict[str, progress.TaskID] = {}

    def _write(self, line: str) -> None:
        self.display.console.print(line, markup=False, highlight=False, emoji=False, soft_wrap=True)

    def _show(self, work: str, share_done: float) -> None:
        if work not in self._bars:
            self._bars[work] = self.display.add_task(work, total=1)
        self.display.update(self._bars[work], completed=share_done)
        if share_done >= 1:
            self.display.remove_task(self._bars.pop(work))


@contextmanager
def showing_progress() -> Iterator[None]:
    if sys.stderr.isatty():
        bars = Bars()
        with bars.display, reporting_to(bars):
            yield
    else:
        with reporting_to(Lines()):
            yield
