"""Print what a plan or a backfill did."""

from milkrun._cli.changes import print_changes, print_difference
from milkrun._cli.text import Figure, amount, figure, print_table, say
from tasks.common.results import BackfillResult, PlanResult, Totals
from tasks.common.weeks import describe_weeks
from tasks.common.wording import counted


def print_plan(result: PlanResult) -> None:
    title = f"{result.week} (scenario {result.scenario})" if result.scenario else result.week
    if result.unchanged:
        say(f"{title} is unchanged since run {result.run_id}. Nothing was planned; --force plans it anyway.")
    else:
        say(f"{title} is planned and published as run {result.run_id}.")
    say("")
    _print_totals(result)
    say("", "full: load over capacity. saved: cost below that of the savings method.", *result.notes)
    if result.truck_count:
        nights = f", with {counted(result.night_count, 'night')} away" if result.night_count else ""
        say(f"The week needs {counted(result.truck_count, 'truck')}{nights}.")
    if result.shipment_count:
        say(
            f"The carrier takes {counted(result.shipment_count, 'shipment')}, for {result.carrier_cost:,.2f}."
        )
    if result.unplanned:
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in result.unplanned.items())
        query = f"from history.unplanned where run_id = '{result.run_id}'"
        say(f"Unplanned orders: {reasons}.", _see_them(query))
    if result.problem_count:
        say(f"The inputs have {counted(result.problem_count, 'problem')}.")
        say(*(f"  {problem}" for problem in result.problems))
        query = f"from history.input_problems where run_id = '{result.run_id}'"
        say(_see_them(query) if result.is_given else "  See them with: milkrun check")
    if result.difference:
        print_difference(result.difference, result.changes or ())
    elif result.changes is not None:
        print_changes(result.changes)
    if result.violations:
        _print_violations(result)
    elif result.is_given:
        say("No rule is broken.")


def _print_totals(result: PlanResult) -> None:
    has_returns = result.collected_quantity or result.uncollected_quantity
    is_used = {
        "trucks": result.truck_count,
        "collected": has_returns,
        "uncollected": result.uncollected_quantity,
    }
    titles = [title for title in _figures(result) if is_used.get(title, True)]
    rows: list[tuple[str, Totals]] = [(depot.depot_id or "(no depot)", depot) for depot in result.depots]
    print_table(
        ["depot", *titles],
        ([name, *map(_figures(totals).get, titles)] for name, totals in [*rows, ("total", result)]),
    )


def _figures(totals: Totals) -> dict[str, Figure]:
    return {
        "trucks": figure(totals.truck_count),
        "routes": figure(totals.route_count),
        "stops": figure(totals.stop_count),
        "km": figure(totals.distance_km, ",.1f"),
        "cost": figure(totals.cost, ",.2f"),
        "planned": Figure(amount(totals.planned_quantity)),
        "unplanned": Figure(amount(totals.unplanned_quantity)),
        "collected": Figure(amount(totals.collected_quantity)),
        "uncollected": Figure(amount(totals.uncollected_quantity)),
        "full": figure(totals.utilisation, ".0%"),
        "saved": figure(totals.saved_share, "z.1%"),
    }


def _see_them(query: str) -> str:
    return f'  See them with: milkrun sql "{query}"'


def _print_violations(result: PlanResult) -> None:
    say("", f"{counted(len(result.violations), 'rule')} broken:")
    rows = [(row.route_id, row.dealer_id, row.rule, row.detail) for row in result.violations]
    print_table(("route", "dealer", "rule", "detail"), rows)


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
    if result.violations:
        rules = sum(result.violations.values())
        say(f"Broken rules: {rules:,}, in {describe_weeks(sorted(result.violations))}.")
        say(_see_them("from history.violations"))
