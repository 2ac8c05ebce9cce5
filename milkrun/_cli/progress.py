"""Show progress on standard error: bars on a terminal, and an occasional line in a log."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from milkrun._cli.text import printable
from tasks.progress import Listener, reporting_to

SECONDS_BETWEEN_LINES = 10


class Lines(Listener):
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._said: set[str] = set()
        self._shares: dict[str, float] = {}
        self._shown_at = monotonic()

    def say(self, sentence: str) -> None:
        with self._lock:
            if sentence not in self._said:  # Several threads may have the same news.
                self._said.add(sentence)
                self._write(printable(sentence))

    def advance(self, work: str, share_done: float) -> None:
        with self._lock:
            self._show(printable(work), share_done)

    def _write(self, line: str) -> None:
        print(line, file=sys.stderr, flush=True)

    def _show(self, work: str, share_done: float) -> None:
        self._shares[work] = share_done
        if share_done >= 1:
            del self._shares[work]
        if self._shares and monotonic() - self._shown_at > SECONDS_BETWEEN_LINES:
            self._shown_at = monotonic()
            self._write(", ".join(f"{name} {share:.0%}" for name, share in list(self._shares.items())[:4]))


class Bars(Lines):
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
        self.display.console.print(line, markup=False, highlight=False, emoji=False)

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
