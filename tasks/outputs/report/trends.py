"""Small charts of the KPIs over the weeks."""

from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from bokeh.models import BasicTicker, ColumnDataSource, FixedTicker, HoverTool, NumeralTickFormatter, Range1d
from bokeh.plotting import figure

from tasks.common.weeks import monday_of, week_of
from tasks.outputs import text
from tasks.outputs.text import Row

_BLUE, _ORANGE, _GREY, _RULE = "#2563b0", "#e07b1a", "#5b6675", "#e6eaf0"
_MAX_DOTS = 60
_TICKS = "0,0.[000]a"


class Trend(NamedTuple):
    key: str
    title: str
    show: Callable[[float], str] = text.measure
    tick_format: str = _TICKS


_TRENDS = [
    Trend("cost", "Cost"),
    Trend("distance_km", "Distance, km"),
    Trend("route_count", "Routes", text.amount),
    Trend("cost_per_unit", "Cost per unit"),
    Trend("utilisation", "Capacity used", text.share, "0%"),
    Trend("delivered_share", "Quantity planned", text.share, "0%"),
]


def trend_figures(weeks: list[Row], this_week: str) -> dict[str, figure]:
    return {trend.title: _chart(trend, weeks, this_week) for trend in _TRENDS}


def _chart(trend: Trend, weeks: list[Row], this_week: str) -> figure:
    known = [week for week in weeks if week[trend.key] is not None]
    values = [week[trend.key] for week in known]
    dot_size = 4 if len(weeks) <= _MAX_DOTS else 0
    source = ColumnDataSource(
        {
            "x": [_position(week["week"]) for week in known],
            "y": values,
            "label": [f"{week['week']}: {trend.show(week[trend.key])}" for week in known],
            "colour": [_ORANGE if week["week"] == this_week else _BLUE for week in known],
            "size": [9 if week["week"] == this_week else dot_size for week in known],
        }
    )
    chart = _blank_chart(_position(weeks[0]["week"]), _position(weeks[-1]["week"]), values, trend.tick_format)
    chart.varea("x", 0, "y", source=source, color=_BLUE, alpha=0.08)
    line = chart.line("x", "y", source=source, color=_BLUE, line_width=1.5)
    chart.scatter("x", "y", source=source, size="size", fill_color="colour", line_color=None)
    chart.add_tools(HoverTool(renderers=[line], tooltips="@label", mode="vline", line_policy="nearest"))
    return chart


def paired_figure(weeks: list[Row], key: str, show: Callable[[float], str]) -> figure:
    """A measure of a comparison's weeks: side a in grey and b in blue, with the gap between them shaded."""
    a, b = ([week[f"{key}_{side}"] for week in weeks] for side in "ab")
    labels = [
        f"{week['week_a']}: from {show(week[f'{key}_a'])} to {show(week[f'{key}_b'])}" for week in weeks
    ]
    source = ColumnDataSource(
        {"x": [_position(week["week_a"]) for week in weeks], "a": a, "b": b, "label": labels}
    )
    chart = _blank_chart(_position(weeks[0]["week_a"]), _position(weeks[-1]["week_a"]), a + b, _TICKS)
    chart.varea("x", "a", "b", source=source, color=_BLUE, alpha=0.1)
    chart.line("x", "a", source=source, color=_GREY, line_width=1.5)
    line = chart.line("x", "b", source=source, color=_BLUE, line_width=2)
    chart.add_tools(HoverTool(renderers=[line], tooltips="@label", mode="vline", line_policy="nearest"))
    return chart


def _position(week: str) -> int:
    """Its Monday as a number, so that weeks without a plan take up their room on the axis."""
    return monday_of(week).toordinal()


def _blank_chart(first: int, last: int, values: list[float], tick_format: str) -> figure:
    margin = (last - first) / 10  # room for the outer labels
    chart = figure(
        x_range=Range1d(start=first - margin, end=last + margin),
        y_range=Range1d(start=0, end=1.1 * (max(values, default=0) or 1)),
        tools="",
        toolbar_location=None,
        sizing_mode="stretch_both",
        outline_line_color=None,
    )
    ticks = sorted({first, first + (last - first) // 14 * 7, last})
    chart.xaxis.ticker = FixedTicker(ticks=ticks)
    chart.xaxis.major_label_overrides = {tick: week_of(date.fromordinal(tick)) for tick in ticks}
    chart.yaxis.formatter = NumeralTickFormatter(format=tick_format)
    chart.yaxis.ticker = BasicTicker(desired_num_ticks=4)
    chart.axis.axis_line_color = chart.axis.major_tick_line_color = chart.axis.minor_tick_line_color = None
    chart.axis.major_label_text_color = _GREY
    chart.xgrid.grid_line_color, chart.ygrid.grid_line_color = None, _RULE
    return chart
