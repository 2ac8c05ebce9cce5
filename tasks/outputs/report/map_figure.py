"""The map's layers, bottom first. They start empty: `assets/map.js` finds them by name and fills them."""

from collections.abc import Callable
from typing import Any

from bokeh.models import ColumnDataSource, HoverTool, PanTool, Range1d, TapTool, WheelZoomTool, WMTSTileSource
from bokeh.plotting import figure

_MAX_TILE_ZOOM = 18
_LAND, _INK, _RED = "#f7f6f1", "#1c2633", "#d12f2f"
_BOLD = {"text_baseline": "middle", "text_font_style": "bold", "text_font_size": "11px"}
_TOOLTIP = '<div style="white-space: pre-wrap; max-width: 340px; margin: 2px 0; font-size: 12px">@label</div>'


def map_figure(tiles: str | None) -> figure:
    """`tiles` is the address of the street tiles, if there are any."""
    zoom = WheelZoomTool(modifiers={"ctrl": True})  # the wheel alone scrolls the page
    chart = figure(
        name="map",
        x_range=Range1d(),
        y_range=Range1d(),
        x_axis_type=None,
        y_axis_type=None,
        tools=[PanTool(), zoom, TapTool(behavior="inspect", name="tap")],
        active_scroll=zoom,
        toolbar_location=None,
        sizing_mode="stretch_both",
        min_border=0,
        outline_line_color=None,
        background_fill_color=_LAND,
        lod_threshold=None,
    )
    _add_background(chart, tiles)
    _add_lines(chart)
    _add_sites(chart)
    return chart


def _layer(glyph: Callable[..., Any], name: str, fields: str, **style: Any) -> Any:
    """Add a glyph that is drawn from an empty source with `x`, `y` and these fields."""
    source = ColumnDataSource({field: [] for field in ["x", "y", *fields.split()]})
    return glyph("x", "y", name=name, source=source, **style)


def _add_background(chart: figure, tiles: str | None) -> None:
    _layer(chart.patches, "land", "", color=_LAND, level="image")
    if tiles:
        chart.add_tile(WMTSTileSource(url=tiles, max_zoom=_MAX_TILE_ZOOM), name="streets", visible=False)
    _layer(chart.patches, "cells", "colour", color="colour", fill_alpha=0.04, line_alpha=0.35)


def _add_lines(chart: figure) -> None:
    _layer(chart.multi_line, "others", "", color="#c5ccd6", line_alpha=0.6)
    _layer(chart.multi_line, "depot_legs", "colour", color="colour")
    _layer(chart.multi_line, "routes", "colour route", color="colour", line_join="round")


def _add_sites(chart: figure) -> None:
    cross = {"marker": "circle_x", "size": 12, "line_color": _RED, "line_width": 1.8}
    square = {"marker": "square", "line_color": _INK, "line_width": 2}
    plate = {"background_fill_color": "#ffffffd9", "padding": (4, 1), "border_radius": 3}
    stops = _layer(
        chart.scatter,
        "stops",
        "colour label route marker",
        marker="marker",
        fill_color="colour",
        line_color="white",
    )
    _layer(chart.text, "numbers", "text", text_color="white", text_align="center", **_BOLD)
    unplanned = _layer(chart.scatter, "unplanned", "label", fill_color="white", **cross)
    depots = _layer(chart.scatter, "depots", "colour label", fill_color="colour", **square)
    _layer(chart.text, "names", "text", text_color=_INK, x_offset=14, **_BOLD, **plate)
    chart.add_tools(HoverTool(renderers=[stops, unplanned, depots], tooltips=_TOOLTIP, limit=4))
