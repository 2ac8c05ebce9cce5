"""Small charts of the KPIs over the weeks."""

from collections.abc import Callable
from datetime import UTC, datetime, time, timedelta
from typing import NamedTuple

from bokeh.models import ColumnDataSource, DatetimeTickFormatter, HoverTool, NumeralTickFormatter, Range1d
from bokeh.plotting import figure

from tasks.export import text
from tasks.export.text import Row
from tasks.weeks import monday_of

_BLUE, _ORANGE, _GREY, _RULE = "#2563b0", "#e07b1a", "#5b6675", "#e6eaf0"
_WEEK = timedelta(weeks=1)


class Trend(NamedTuple):
    key: str
    title: str
    show: Callable[[float], str] = text.measure
    tick_format: str = "0,0.[000]a"


_TRENDS = [
    Trend("cost", "Cost"),
    Trend("distance_km", "Distance, km"),
    Trend("route_count", "Routes", text.amount),
    Trend("cost_per_unit", "Cost per unit"),
    Trend("utilisation", "Capacity used", text.share, "0%"),
    Trend("delivered_share", "Share of the quantity planned", text.share, "0%"),
]


def trend_figures(weeks: list[Row], this_week: str) -> dict[str, figure]:
    return {trend.title: _chart(trend, weeks, this_week) for trend in _TRENDS}


def _chart(trend: Trend, weeks: list[Row], this_week: str) -> figure:
    known = [week for week in weeks if week[trend.key] is not None]
    values = [week[trend.key] for week in known]
    source = ColumnDataSource(
        {
            "x": [_start(week) for week in known],
            "y": values,
            "label": [f"{week['week']}: {trend.show(week[trend.key])}" for week in known],
            "colour": [_ORANGE if week["week"] == this_week else _BLUE for week in known],
            "size": [9 if week["week"] == this_week else 4 if len(weeks) <= 60 else 0 for week in known],
        }
    )
    first, last = _start(weeks[0]), _start(weeks[-1])
    margin = max(_WEEK / 2, (last - first) / 30)
    chart = figure(
        x_range=Range1d(first - margin, last + margin),
        y_range=Range1d(0, 1.1 * (max(values, default=0) or 1)),
        x_axis_type="datetime",
        tools="",
        toolbar_location=None,
        sizing_mode="stretch_both",
    )
    chart.varea("x", 0, "y", source=source, color=_BLUE, alpha=0.08)
    line = chart.line("x", "y", source=source, color=_BLUE, line_width=1.5)
    chart.scatter("x", "y", source=source, size="size", fill_color="colour", line_color=None)
    chart.add_tools(HoverTool(renderers=[line], tooltips="@label", mode="vline", line_policy="nearest"))
    _style(chart, trend)
    return chart


def _start(week: Row) -> datetime:
    return datetime.combine(monday_of(week["week"]), time(), UTC)


def _style(chart: figure, trend: Trend) -> None:
    chart.outline_line_color = chart.xgrid.grid_line_color = None
    chart.ygrid.grid_line_color = _RULE
    chart.xaxis.formatter = DatetimeTickFormatter(days="%d %b", months="%b %Y")
    chart.yaxis.formatter = NumeralTickFormatter(format=trend.tick_format)
    for axis in chart.axis:
        axis.axis_line_color = axis.major_tick_line_color = axis.minor_tick_line_color = None
        axis.major_label_text_color = _GREY
        axis.ticker.desired_num_ticks = 4
