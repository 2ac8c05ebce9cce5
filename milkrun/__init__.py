"""Plan a distributor's weekly deliveries. These names are the whole of the Python interface."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from milkrun._api import backfill, connect, plan, solve
    from tasks.common.errors import InputError, MilkrunError
    from tasks.common.results import (
        BackfillResult,
        BrokenRule,
        Change,
        DepotResult,
        Difference,
        IncompletePlanError,
        PlanResult,
        RouteChange,
        SolveResult,
    )

__all__ = [
    "BackfillResult",
    "BrokenRule",
    "Change",
    "DepotResult",
    "Difference",
    "IncompletePlanError",
    "InputError",
    "MilkrunError",
    "PlanResult",
    "RouteChange",
    "SolveResult",
    "backfill",
    "connect",
    "plan",
    "solve",
]


def __getattr__(name: str) -> Any:
    """Load on first use, so that the command line can explain a hidden package without a traceback."""
    if name == "__version__":
        from importlib.metadata import version

        return version("milkrun")
    if name not in __all__:
        raise AttributeError(f"module 'milkrun' has no attribute {name!r}")
    from milkrun._shadowing import check_packages

    check_packages()
    from milkrun import _api
    from tasks.common import errors, results

    return next(getattr(home, name) for home in (_api, results, errors) if hasattr(home, name))


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
