"""What `milkrun compare` prints."""

from typing import Any

from milkrun._cli.text import Figure, figure, print_table, say
from tasks.common.weeks import describe_weeks
from tasks.common.wording import counted
from tasks.warehouse.compare import Comparison

DEALERS_SHOWN = 20

# Each measure's label and format.
_MEASURES = {
    "route_count": ("routes", ",.0f"),
    "stop_count": ("stops", ",.0f"),
    "ordered_quantity": ("ordered", ",.1f"),
    "planned_quantity": ("planned", ",.1f"),
    "unplanned_quantity": ("unplanned", ",.1f"),
    "distance_km": ("km", ",.1f"),
    "duration_min": ("minutes", ",.0f"),
    "cost": ("cost", ",.2f"),
    "cost_per_unit": ("cost per unit", ",.2f"),
    "utilisation": ("utilisation", ".1%"),
}


def print_comparison(comparison: Comparison) -> None:
    _say_sides(comparison)
    say("")
    print_table(["", "A", "B", "change", "%"], map(_total_row, comparison.totals.to_pylist()))
    say("")
    measures = ["route_count", "distance_km", "unplanned_quantity", "cost"]
    print_table(
        ["depot", *_headings(measures), "change"],
        ([row["depot_id"] or "(none)", *_figures(row, measures)] for row in comparison.depots.to_pylist()),
    )
    say("")
    _print_dealers(comparison)


def _say_sides(comparison: Comparison) -> None:
    weeks = comparison.weeks.to_pylist()
    if len(weeks) == 1:
        say(
            f"A: {weeks[0]['week_a']}, run {weeks[0]['run_a']}",
            f"B: {weeks[0]['week_b']}, run {weeks[0]['run_b']}",
        )
    else:
        cheaper = sum(_rounded(week["cost_change"]) < 0 for week in weeks)
        dearer = sum(_rounded(week["cost_change"]) > 0 for week in weeks)
        say(
            f"A: {comparison.a}",
            f"B: {comparison.b}",
            f"Over {describe_weeks([week['week_a'] for week in weeks])}: "
            f"B is cheaper in {cheaper} and dearer in {dearer}.",
        )
    if comparison.weeks_passed_over:
        say(f"Left out, being on one side only: {describe_weeks(comparison.weeks_passed_over)}.")


def _print_dealers(comparison: Comparison) -> None:
    count = len(comparison.dealers)
    if not count:
        say("Every dealer is served in the same way.")
        return
    largest = f"; the {DEALERS_SHOWN} whose cost to serve changed most" if count > DEALERS_SHOWN else ""
    say(f"{counted(count, 'dealer')} changed{largest}:")
    words = ["dealer_id", "name", "change", "weeks_changed", "depots_a", "depots_b"]
    measures = ["planned_quantity", "cost"]
    print_table(
        ["dealer", "name", "how", "weeks", "depot A", "depot B", *_headings(measures), "change"],
        (
            [*(row[word] for word in words), *_figures(row, measures)]
            for row in comparison.dealers.slice(0, DEALERS_SHOWN).to_pylist()
        ),
    )


def _total_row(row: dict[str, Any]) -> list[str]:
    label, form = _MEASURES[row["measure"]]
    sides = [figure(row["a"], form), figure(row["b"], form)]
    return [label, *sides, _signed(row["change"], form), _signed(row["change_share"], ".1%")]


def _headings(measures: list[str]) -> list[str]:
    return [f"{_MEASURES[measure][0]} {side}" for measure in measures for side in "AB"]


def _figures(row: dict[str, Any], measures: list[str]) -> list[Figure]:
    """Both sides of each measure, then the change in cost."""
    sides = [figure(row[f"{measure}_{side}"], _MEASURES[measure][1]) for measure in measures for side in "ab"]
    return [*sides, _signed(row["cost_change"], _MEASURES["cost"][1])]


def _signed(change: float | None, form: str) -> Figure:
    return figure(change, f"+z{form}")


def _rounded(change: float) -> float:
    """Sums taken in another order differ in their last digits, which is no change."""
    return round(change, 6)
