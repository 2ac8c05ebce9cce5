"""Comparing runs, weeks and scenarios."""

import pytest

from milkrun._cli.comparison import print_comparison
from tasks.common.errors import InputError
from tasks.warehouse.compare import compare
from tests.warehouse.plans import publish, publish_rows
from tests.warehouse.timed_plans import timed_rows


def ovens(depot_id, **quantities):
    return depot_id, [(dealer_id, "oven", quantity) for dealer_id, quantity in quantities.items()]


@pytest.fixture(scope="module")
def filled(new_warehouse):
    """Larger trucks join two routes of 140 and 180 into one of 180, in both of the weeks that they share."""
    warehouse = new_warehouse()
    apart = [ovens("north", d10=2), ovens("north", d20=2), ovens("south", d5=1)]
    joined = [ovens("south", d5=1), ovens("north", d10=2, d20=2)]
    publish(warehouse, "first", "2026-W09", apart)
    publish(warehouse, "second", "2026-W10", apart)
    publish(
        warehouse, "third", "2026-W11", [ovens("south", d10=2), ovens("south", d5=3), ovens("east", d7=1)]
    )
    publish(warehouse, "big-stale", "2026-W09", apart, scenario="big 'uns")
    publish(warehouse, "big-first", "2026-W09", joined, scenario="big 'uns")
    publish(warehouse, "big-second", "2026-W10", joined, scenario="big 'uns")
    return warehouse


@pytest.fixture(scope="module")
def saving(filled):
    return compare(filled, "current", "big 'uns")


def rows(table, *columns):
    return [tuple(row.values()) for row in table.select(columns).to_pylist()]


def test_a_scenario_is_compared_over_the_latest_runs_of_all_shared_weeks(saving):
    assert rows(saving.weeks, "run_a", "run_b") == [("first", "big-first"), ("second", "big-second")]
    assert saving.weeks_passed_over == ("2026-W11",)
    totals = {measure: figures for measure, *figures in rows(saving.totals, "measure", "a", "b", "change")}
    assert (totals["cost"], totals["route_count"]) == ([880, 600, -280], [6, 4, -2])
    assert totals["utilisation"][:2] == pytest.approx([10 / 60, 10 / 40])
    assert rows(saving.depots, "depot_id", "cost_a", "cost_b") == [("north", 640, 360), ("south", 240, 240)]


def test_a_dealer_whose_route_only_changed_its_id_has_not_changed(saving):
    changed = rows(saving.dealers, "dealer_id", "name", "change", "weeks_changed", "cost_change")
    assert changed == [("d10", "D10", "route", 2, -160), ("d20", "D20", "route", 2, -120)]


def test_a_run_is_compared_with_another_week_given_by_a_date(filled):
    comparison = compare(filled, "fir", "2026-03-11")
    assert rows(comparison.weeks, "week_a", "week_b") == [("2026-W09", "2026-W11")]
    assert sorted(rows(comparison.dealers, "dealer_id", "change", "depots_a", "depots_b")) == [
        ("d10", "depot", "north", "south"),
        ("d20", "dropped", "north", ""),
        ("d5", "quantity", "south", "south"),
        ("d7", "added", "", "east"),
    ]


def test_a_week_against_a_scenario_is_that_week_alone_and_a_run_equals_itself(filled, capsys):
    print_comparison(compare(filled, "big-second", "big 'uns"))
    printed = capsys.readouterr().out
    assert "B: 2026-W10, run big-second" in printed
    assert "Every dealer is served in the same way." in printed


def test_the_printed_comparison_gives_the_saving_and_what_was_left_out(saving, capsys):
    print_comparison(saving)
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "Over 2026-W09, 2026-W10: B is cheaper in 2 and dearer in 0." in lines
    assert "Left out, being on one side only: 2026-W11." in lines
    assert not [line for line in lines if "different goods" in line or "trucks" in line]
    assert "cost 880.00 600.00 -280.00 -31.8%" in lines
    assert "d10 D10 route 2 north north 4.0 4.0 280.00 120.00 -160.00" in lines


@pytest.mark.parametrize(
    ("side", "message"), [("bug", "scenario .*big 'uns"), ("2026-W11", "no week to compare.*2026-W09")]
)
def test_a_side_that_is_unknown_or_shares_no_week_is_refused(filled, side, message):
    with pytest.raises(InputError, match=message):
        compare(filled, side, "big 'uns")


def test_unlike_goods_are_told_before_any_saving_and_trucks_are_those_of_the_peak(warehouse, capsys):
    """The plain plan lacks the shipment of 1 and the collection of 2."""
    publish(warehouse, "plain", "2026-W08")
    publish_rows(warehouse, "timed", "2026-W09", timed_rows())
    for week in ("2026-W08", "2026-W09"):
        publish_rows(warehouse, f"driven-{week}", week, timed_rows(is_given=True, scenario="driven"))

    print_comparison(compare(warehouse, "driven", "current"))
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[2:6] == [
        "The two sides serve different goods in 1 of 2 weeks: A serves a quantity of 3 that B does not.",
        "So the change in cost is not a saving on the same work.",
        "Over the 1 week with the same goods, A costs 685.00 and B 685.00 (+0.0%).",
        "Over 2026-W08, 2026-W09: B is cheaper in 1 and dearer in 0.",
    ]
    assert {"trucks 2 2 +0 +0.0%", "broken rules 4 0 -4 -100.0%"} <= set(lines)
    assert "2026-W09 same 4 4 2 2 180.0 180.0 2 0 685.00 685.00 +0.00" in lines
    assert "south 2 2 1 1 160.0 160.0 2 0 0.0 0.0 520.00 520.00 +0.00" in lines


def test_the_same_total_to_other_dealers_is_not_the_same_goods(filled):
    (week,) = compare(filled, "2026-W10", "2026-W11").weeks.to_pylist()
    assert (week["only_a"], week["only_b"]) == (2, 3)
