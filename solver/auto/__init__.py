"""The default method: ruin and recreate under annealing, with every fleet rule."""

from solver.auto.method import solve, timetabled

__all__ = ["solve", "timetabled"]
