"""A comparison in words and figures, for the command line and for the report."""

from typing import NamedTuple

from tasks.common.wording import counted
from tasks.outputs import text
from tasks.outputs.text import Row
from tasks.warehouse.compare import Comparison


class Measure(NamedTuple):
    label: str
    form: str = ",.0f"
    is_optional: bool = False
    """Left out where neither side has any."""

    def show(self, value: float | None) -> str:
        return "" if value is None else format(value, self.form)

    def show_change(self, change: float | None) -> str:
        return "" if change is None else format(change, f"+z{self.form}")


MEASURES = {
    "route_count": Measure("routes"),
    "stop_count": Measure("stops"),
    "ordered_quantity": Measure("ordered", ",.1f"),
    "planned_quantity": Measure("planned", ",.1f"),
    "unplanned_quantity": Measure("unplanned", ",.1f"),
    "distance_km": Measure("km", ",.1f"),
    "duration_min": Measure("minutes"),
    "cost": Measure("cost", ",.2f"),
    "cost_per_unit": Measure("cost per unit", ",.2f"),
    "utilisation": Measure("utilisation", ".1%"),
    "truck_count": Measure("trucks", is_optional=True),
    "night_count": Measure("nights", is_optional=True),
    "collected_quantity": Measure("collected", ",.1f", is_optional=True),
    "carrier_cost": Measure("carrier cost", ",.2f", is_optional=True),
    "violation_count": Measure("broken rules", is_optional=True),
}
SHARE = Measure("%", ".1%")


def totals_in_use(comparison: Comparison) -> dict[str, Row]:
    rows = comparison.totals.to_pylist()
    return {
        row["measure"]: row
        for row in rows
        if row["a"] or row["b"] or not MEASURES[row["measure"]].is_optional
    }


def has_same_goods(week: Row) -> bool:
    return not (week["only_a"] or week["only_b"])


def caveats(comparison: Comparison, a: str, b: str) -> list[str]:
    """What a reader must know before any saving. `a` and `b` are what the sides are called."""
    weeks = comparison.weeks.to_pylist()
    alike = list(filter(has_same_goods, weeks))
    if len(alike) == len(weeks):
        return []
    where = f" in {len(weeks) - len(alike):,} of {counted(len(weeks), 'week')}" if len(weeks) > 1 else ""
    surplus = [
        f"{side} serves a quantity of {text.amount(quantity)} that {other} does not"
        for side, other, key in ((a, b, "only_a"), (b, a, "only_b"))
        if (quantity := sum(week[key] for week in weeks))
    ]
    lines = [
        f"The two sides serve different goods{where}: {', and '.join(surplus)}.",
        "So the change in cost is not a saving on the same work.",
    ]
    if alike:
        cost_a, cost_b = (sum(week[key] for week in alike) for key in ("cost_a", "cost_b"))
        share = f" ({SHARE.show_change(cost_b / cost_a - 1)})" if cost_a else ""
        lines.append(
            f"Over the {counted(len(alike), 'week')} with the same goods, "
            f"{a} costs {cost_a:,.2f} and {b} {cost_b:,.2f}{share}."
        )
    return lines
