"""Print what a plan or a backfill did."""

from math import isclose

from milkrun._cli.text import Figure, amount, figure, print_table, say
from tasks.common.results import BackfillResult, Change, PlanResult, Totals
from tasks.common.weeks import describe_weeks
from tasks.common.wording import counted

_HEADER = ("depot", "routes", "stops", "km", "cost", "planned", "unplanned", "full", "saved")


def print_plan(result: PlanResult) -> None:
    title = f"{result.week} (scenario {result.scenario})" if result.scenario else result.week
    if result.unchanged:
        say(f"{title} is unchanged since run {result.run_id}. Nothing was planned; --force plans it anyway.")
    else:
        say(f"{title} is planned and published as run {result.run_id}.")
    say("")
    rows = [(depot.depot_id or "(no depot)", *_figures(depot)) for depot in result.depots]
    print_table(_HEADER, [*rows, ("total", *_figures(result))])
    say("", "full: load over capacity. saved: cost below that of the savings method.", *result.notes)
    if result.unplanned:
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in result.unplanned.items())
        query = f"from history.unplanned where run_id = '{result.run_id}'"
        say(f"Unplanned orders: {reasons}.", _see_them(query))
    if result.problem_count:
        say(f"The inputs have {counted(result.problem_count, 'problem')}.", "  See them with: milkrun check")
    if result.changes is not None:
        _print_changes(result.changes)


def _figures(totals: Totals) -> tuple[Figure, ...]:
    return (
        figure(totals.route_count),
        figure(totals.stop_count),
        figure(totals.distance_km, ",.1f"),
        figure(totals.cost, ",.2f"),
        Figure(amount(totals.planned_quantity)),
        Figure(amount(totals.unplanned_quantity)),
        figure(totals.utilisation, ".0%"),
        figure(totals.saved_share, "z.1%"),
    )


def _see_them(query: str) -> str:
    return f'  See them with: milkrun sql "{query}"'


def _print_changes(changes: tuple[Change, ...]) -> None:
    say("", f"Against the kept run, {counted(len(changes), 'order')} changed.")
    if changes:
        rows = [(c.order_id, c.dealer_id, _kind(c), _rides(c.before), _rides(c.after)) for c in changes]
        print_table(("order", "dealer", "change", "was on", "is on"), rows)


def _kind(change: Change) -> str:
    if not (change.before and change.after):
        return "added" if change.after else "dropped"
    return "moved" if isclose(sum(change.before.values()), sum(change.after.values())) else "resized"


def _rides(quantities: dict[str, float]) -> str:
    return ", ".join(f"{route_id} ({amount(quantity)})" for route_id, quantity in quantities.items())


def print_backfill(result: BackfillResult, *, is_scenario: bool) -> None:
    say(
        f"Planned {counted(len(result.planned), 'week')}; "
        f"{len(result.unchanged):,} unchanged; {len(result.failed):,} failed."
    )
    if result.planned:
        say(f"Planned: {describe_weeks(sorted(result.planned))}.")
    for week, fault in sorted(result.failed.items()):
        say(f"Failed: {week}: {' '.join(fault.split())}")
    if result.unplanned:
        orders = sum(result.unplanned.values())
        say(f"Unplanned orders: {orders:,}, in {describe_weeks(sorted(result.unplanned))}.")
        say(_see_them("from history.unplanned" if is_scenario else "from unplanned"))
