import threading
from math import inf

import pytest
from numba import njit

from solver import budget as module
from solver.budget import Budget
from solver.options import Options


@pytest.fixture
def clock(monkeypatch):
    """A clock that moves only when its one item is changed."""
    now = [0.0]
    monkeypatch.setattr(module, "perf_counter", lambda: now[0])
    return now


def test_chunks_add_up_to_the_iterations():
    assert sum(Budget(Options(iterations=12_345), 7).chunks()) == 12_345


def test_the_default_applies_only_without_a_limit():
    assert Budget(Options(), 7).iterations == 7
    assert Budget(Options(seconds=1), 7).iterations == inf


def test_a_time_limit_is_kept_and_progress_rises(clock):
    shares = []
    for size in Budget(Options(seconds=2, on_progress=shares.append)).chunks():
        clock[0] += size * 1e-5
    assert clock[0] == pytest.approx(2, abs=0.011)
    assert len(shares) > 10
    assert shares == sorted(shares)


def test_a_methods_own_rule_caps_the_chunks():
    budget = Budget(Options())
    assert sum(budget.chunks(lambda: 100 - budget.done)) == 100


def test_portions_count_in_the_whole():
    budget = Budget(Options(iterations=100))
    assert [sum(budget.portion(share).chunks()) for share in (0.2, 0.5, 1)] == [20, 40, 40]
    assert budget.is_spent


def test_compiling_is_announced_once_and_not_timed(clock):
    announced = []

    def announce():
        announced.append(threading.current_thread())
        clock[0] += 30

    def double(number):
        return 2 * number

    double.__module__ = "solver.example"
    budget, kernel = Budget(Options(seconds=1, on_compile=announce)), njit(double)
    assert (kernel(1), kernel(1.5)) == (2, 3)
    assert announced == [threading.current_thread()]
    assert budget.elapsed == pytest.approx(0, abs=1e-9)
