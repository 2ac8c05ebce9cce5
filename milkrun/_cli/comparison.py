"""What `milkrun compare` prints."""

from milkrun._cli.text import Figure, print_table, say
from tasks.common.weeks import describe_weeks
from tasks.common.wording import counted
from tasks.outputs.comparison import MEASURES, SHARE, caveats, has_same_goods, totals_in_use
from tasks.outputs.text import Row
from tasks.warehouse.compare import Comparison

DEALERS_SHOWN = 20
_BY_PART = ["route_count", "truck_count", "distance_km", "violation_count"]


def print_comparison(comparison: Comparison) -> None:
    weeks, totals = comparison.weeks.to_pylist(), totals_in_use(comparison)
    _say_sides(comparison, weeks)
    say("")
    print_table(["", "A", "B", "change", "%"], map(_total_row, totals.values()))
    if "truck_count" in totals and len(weeks) > 1:
        say("trucks: in the week that needs most.")
    measures = [measure for measure in _BY_PART if measure in totals]
    if len(weeks) > 1:
        _print_weeks(weeks, [*measures, "cost"])
    _print_depots(comparison.depots.to_pylist(), [*measures, "unplanned_quantity", "cost"])
    say("")
    _print_dealers(comparison)


def _say_sides(comparison: Comparison, weeks: list[Row]) -> None:
    if len(weeks) == 1:
        (week,) = weeks
        say(f"A: {week['week_a']}, run {week['run_a']}", f"B: {week['week_b']}, run {week['run_b']}")
    else:
        say(f"A: {comparison.a}", f"B: {comparison.b}")
    say(*caveats(comparison, "A", "B"))
    if len(weeks) > 1:
        cheaper = sum(_rounded(week["cost_change"]) < 0 for week in weeks)
        dearer = sum(_rounded(week["cost_change"]) > 0 for week in weeks)
        shared = describe_weeks([week["week_a"] for week in weeks])
        say(f"Over {shared}: B is cheaper in {cheaper} and dearer in {dearer}.")
    if comparison.weeks_passed_over:
        say(f"Left out, being on one side only: {describe_weeks(comparison.weeks_passed_over)}.")


def _print_weeks(weeks: list[Row], measures: list[str]) -> None:
    say("")
    print_table(
        ["week", "goods", *_headings(measures), "change"],
        (
            [row["week_a"], "same" if has_same_goods(row) else "differ", *_figures(row, measures)]
            for row in weeks
        ),
    )


def _print_depots(depots: list[Row], measures: list[str]) -> None:
    say("")
    print_table(
        ["depot", *_headings(measures), "change"],
        ([row["depot_id"] or "(none)", *_figures(row, measures)] for row in depots),
    )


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


def _total_row(row: Row) -> list[str]:
    measure = MEASURES[row["measure"]]
    changes = [measure.show_change(row["change"]), SHARE.show_change(row["change_share"])]
    return [measure.label, *map(Figure, [measure.show(row["a"]), measure.show(row["b"]), *changes])]


def _headings(measures: list[str]) -> list[str]:
    return [f"{MEASURES[measure].label} {side}" for measure in measures for side in "AB"]


def _figures(row: Row, measures: list[str]) -> list[Figure]:
    """Both sides of each measure, then the change in cost."""
    sides = [MEASURES[measure].show(row[f"{measure}_{side}"]) for measure in measures for side in "ab"]
    return list(map(Figure, [*sides, MEASURES["cost"].show_change(row["cost_change"])]))


def _rounded(change: float) -> float:
    """Sums taken in another order differ in their last digits, which is no change."""
    return round(change, 6)
