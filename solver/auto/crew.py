"""Threads that work on one problem at the same time, each with an annealer of its own."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from math import inf
from threading import Event
from typing import TypeVar

from solver.auto.annealer import Annealer
from solver.budget import Budget
from solver.options import Options
from solver.rng import new_rng

T = TypeVar("T")


class _CalledOff(Exception):
    pass


def crew_size(budget: Budget, options: Options) -> int:
    """What threads find depends on who is first, so they do not share a budget of iterations."""
    return options.threads if budget.iterations == inf else 1


class Crew:
    def __init__(self, leader: Annealer, size: int) -> None:
        seed = int(leader.search.rng[0])
        self.leader, self.size = leader, size
        self._others = [
            Annealer(leader.model, leader.stops, new_rng(seed, number), leader.vehicles, kept=leader.kept)
            for number in range(1, size)
        ]
        for other in self._others:
            other.search.terms["stop_tie"] = leader.search.terms["stop_tie"]
            other.search.status["repack_rate"] = leader.search.status["repack_rate"]

    def run(self, work: Callable[[Annealer, Budget], T], budget: Budget) -> list[T]:
        """What each thread returns, when it has spent the budget's seconds."""
        failed = Event()

        def check(_: float) -> None:
            if failed.is_set():
                raise _CalledOff

        def assist(annealer: Annealer) -> tuple[T, int]:
            own = Budget(Options(seconds=budget.seconds, on_progress=check))
            return work(annealer, own), own.done

        with ThreadPoolExecutor(self.size) as pool:
            futures = [pool.submit(assist, other) for other in self._others]
            try:
                results = [work(self.leader, budget)]
            except BaseException:
                failed.set()
                raise
        for result, done in (future.result() for future in futures):
            results.append(result)
            budget.spend(done)
        return results
