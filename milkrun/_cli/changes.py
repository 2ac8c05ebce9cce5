"""Print how a plan differs from the run that it kept, or given routes from the plan before them."""

from collections.abc import Sequence
from math import isclose

from milkrun._cli.text import amount, figure, print_table, say
from tasks.common.results import Change, Difference
from tasks.common.wording import counted

_MOST_SHOWN = 50  # routes that were driven have nothing in common with a plan


def print_changes(changes: Sequence[Change]) -> None:
    say("", f"Against the kept run, {counted(len(changes), 'order')} changed.")
    _print_orders(changes)


def print_difference(difference: Difference, changes: Sequence[Change]) -> None:
    routes, against = difference.routes, f"Against the plan before, run {difference.run_id},"
    if not (routes or changes):
        say("", f"{against} nothing changed.")
        return
    say("", f"{against} {counted(len(routes), 'route')} and {counted(len(changes), 'order')} changed.")
    _say_price(difference)
    if routes:
        say("")
        rows = [
            (
                row.route_id,
                ", ".join(row.changed),
                figure(row.distance_km_change, "+z,.1f"),
                figure(row.cost_change, "+z,.2f"),
            )
            for row in routes[:_MOST_SHOWN]
        ]
        print_table(("route", "change", "km", "cost"), rows)
    if changes:
        say("")
        _print_orders(changes[:_MOST_SHOWN])
    if max(len(routes), len(changes)) > _MOST_SHOWN:
        say(f"Each list ends after {_MOST_SHOWN} rows. `milkrun compare` sets the two runs side by side.")


def _say_price(difference: Difference) -> None:
    goods = {
        "delivered": difference.planned_quantity_change,
        "collected": difference.collected_quantity_change,
    }
    for verb, change in goods.items():
        if change:
            how_much = f"{amount(abs(change))} {'more' if change > 0 else 'less'}"
            say(f"The goods are not the same: {how_much} is {verb}.")
    cost, km = difference.cost_change, difference.distance_km_change
    share = f" ({cost / difference.cost_before:+z.1%})" if difference.cost_before else ""
    say(f"The cost changes by {cost:+z,.2f}{share}, and the km by {km:+z,.1f}.")


def _print_orders(changes: Sequence[Change]) -> None:
    if changes:
        rows = [(_name(c), c.dealer_id, _kind(c), _rides(c.before), _rides(c.after)) for c in changes]
        print_table(("order", "dealer", "change", "was on", "is on"), rows)


def _name(change: Change) -> str:
    return f"{change.order_id} (return)" if change.is_return else change.order_id


def _kind(change: Change) -> str:
    if not (change.before and change.after):
        return "added" if change.after else "dropped"
    return "moved" if isclose(sum(change.before.values()), sum(change.after.values())) else "resized"


def _rides(quantities: dict[str, float]) -> str:
    return ", ".join(f"{route_id} ({amount(quantity)})" for route_id, quantity in quantities.items())
