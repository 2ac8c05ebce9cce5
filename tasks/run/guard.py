"""Doubt a week that is far smaller than it was, or than the weeks before: its feed may have been cut off."""

from dataclasses import dataclass
from math import isclose
from statistics import median
from typing import NamedTuple

from tasks.common.errors import WarehouseError
from tasks.common.wording import counted
from tasks.settings import Settings
from tasks.settings.operations import GuardSettings
from tasks.warehouse.store import RunRef, Warehouse

WEEKS_COMPARED = 4


class Size(NamedTuple):
    ordered: float
    planned: float


@dataclass(frozen=True)
class Guard:
    warehouse: Warehouse
    current: dict[str, RunRef]
    """Each week's current plan when the guard was set."""
    max_drop: float

    def warnings(self, week: str, size: Size) -> tuple[str, ...]:
        """A sentence for each quantity that has dropped too far."""
        earlier = sorted(other for other in self.current if other < week)[-WEEKS_COMPARED:]
        sizes = list(filter(None, map(self._size, [week] if week in self.current else earlier)))
        if not sizes:
            return ()
        usual = Size(*map(median, zip(*sizes, strict=True)))
        basis = f"the median of the {counted(len(sizes), 'planned week')} before"
        basis = "the plan that was current" if week in self.current else basis
        return tuple(
            f"{week} has {_amount(now)} {name}, "
            f"{1 - now / before:.0%} below the {_amount(before)} of {basis}."
            for name, now, before in zip(Size._fields, size, usual, strict=True)
            if now < (least := before * (1 - self.max_drop)) and not isclose(now, least)
        )

    def _size(self, week: str) -> Size | None:
        try:
            return size_of(self.warehouse, self.current[week].run_id)
        except WarehouseError:  # A damaged or pruned run stops no new plan.
            return None


def set_guard(warehouse: Warehouse, settings: Settings) -> Guard:
    """Without `[guard]` it still warns."""
    return Guard(warehouse, warehouse.current_runs(), (settings.guard or GuardSettings()).max_drop)


def size_of(warehouse: Warehouse, run_id: str) -> Size:
    (totals,) = warehouse.read_table(run_id, "kpi_week").to_pylist()
    return Size(totals["ordered_quantity"] or 0, totals["planned_quantity"] or 0)


def _amount(value: float) -> str:
    return f"{value:,.3f}".rstrip("0").rstrip(".")
