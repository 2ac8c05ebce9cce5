"""The plans against the routes that were driven, or against any other side of a comparison."""

from typing import Any

from tasks.common.weeks import describe_weeks
from tasks.outputs.columns import COUNT, KM, MONEY, Column, Kind
from tasks.outputs.comparison import MEASURES, SHARE, caveats, has_same_goods, totals_in_use
from tasks.outputs.report.headlines import Headline
from tasks.outputs.report.trends import paired_figure
from tasks.outputs.text import Row
from tasks.warehouse.compare import Comparison

_SHOWN = {
    "cost": ("Cost", MONEY),
    "distance_km": ("km", KM),
    "route_count": ("Routes", COUNT),
    "truck_count": ("Trucks", COUNT),
    "violation_count": ("Broken rules", COUNT),
}
_DRAWN = ("cost", "distance_km", "route_count")
_CHANGE = Column("cost_change", "Change in cost", Kind(MEASURES["cost"].show_change))


def savings_section(comparison: Comparison) -> dict[str, Any]:
    a, b = comparison.a, comparison.b
    weeks, totals = comparison.weeks.to_pylist(), totals_in_use(comparison)
    keys = [key for key in _SHOWN if key in totals]
    sides = [
        Column(f"{key}_{side}", f"{_SHOWN[key][0]}, {name}", _SHOWN[key][1])
        for key in keys
        for side, name in (("a", a), ("b", b))
    ]
    drawn = _DRAWN if len(weeks) > 1 else ()
    return {
        "a": a,
        "b": b,
        "span": describe_weeks([week["week_a"] for week in weeks]),
        "caveats": caveats(comparison, a, b),
        "headlines": [_headline(totals[key], len(weeks)) for key in keys],
        "figures": {_SHOWN[key][0]: paired_figure(weeks, key, MEASURES[key].show) for key in drawn},
        "weeks": [week | {"goods": None if has_same_goods(week) else "differ"} for week in weeks],
        "week_columns": [
            Column("week_a", "Week"),
            Column("goods", "Goods", is_optional=True),
            _CHANGE,
            *sides,
        ],
        "depots": [depot for depot in comparison.depots.to_pylist() if depot["depot_id"]],
        "depot_columns": [Column("depot_id", "Depot"), _CHANGE, *sides],
    }


def _headline(total: Row, week_count: int) -> Headline:
    key = total["measure"]
    measure = MEASURES[key]
    title = _SHOWN[key][0] + (", in the peak week" if key == "truck_count" and week_count > 1 else "")
    sides = f"from {measure.show(total['a']) or '–'} to {measure.show(total['b']) or '–'}"
    return Headline(
        title, measure.show_change(total["change"]) or "–", sides, SHARE.show_change(total["change_share"])
    )
