"""Run the routing method that the settings name."""

from dataclasses import replace
from math import ceil

from solver import methods
from solver.options import Options
from solver.problem import Problem, Solution
from tasks.common.errors import InputError
from tasks.common.progress import listener
from tasks.settings import SolverSettings


def check_method(method: str, rules: set[str]) -> None:
    if sentence := methods.refusal(method, rules):
        raise InputError(sentence)


def options_for(settings: SolverSettings, share: float = 1.0) -> Options:
    """The settings' budget is a depot's; a search gets this share of it."""
    return Options(
        seed=settings.seed,
        iterations=None if settings.iterations is None else ceil(settings.iterations * share),
        seconds=None if settings.seconds is None else settings.seconds * share,
        on_compile=lambda: listener().say("Compiling the solver. This takes up to a minute, once."),
    )


def stretch(options: Options, start: float, end: float) -> Options:
    """For a search that takes the time between two shares of the whole, and reports its progress so."""
    return replace(
        options,
        seconds=None if options.seconds is None else options.seconds * (end - start),
        on_progress=lambda share: options.on_progress(start + share * (end - start)),
    )


def run_method(problem: Problem, settings: SolverSettings, options: Options) -> Solution:
    check_method(settings.method, methods.rules_of(problem, options))
    return methods.solve(problem, settings.method, options, settings.method_parameters)
