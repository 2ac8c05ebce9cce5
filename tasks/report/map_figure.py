"""The map's layers, bottom first. They start empty: `assets/map.js` finds them by name and fills them."""

from typing import Any

from bokeh.models import ColumnDataSource, HoverTool, PanTool, Range1d, TapTool, WheelZoomTool, WMTSTileSource
from bokeh.plotting import figure

# Esri's tiles need neither a key, as CARTO's do, nor a Referer, which OpenStreetMap's servers ask for
# and a page opened from disk cannot send.
_TILES = "https://server.arcgisonline.com/ArcGIS/rest/services/Canvas/World_Light_Gray_{}/MapServer/tile"
_LAND, _INK, _RED = "#f7f6f1", "#1c2633", "#d12f2f"
_TOOLTIP = '<div style="white-space: pre-wrap; max-width: 340px; margin: 2px 0; font-size: 12px">@label</div>'


def map_figure() -> figure:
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
    _add_background(chart)
    _add_plan(chart)
    return chart


def _layer(name: str, *fields: str) -> dict[str, Any]:
    return {"name": name, "source": ColumnDataSource({field: [] for field in ("x", "y", *fields)})}


def _add_background(chart: figure) -> None:
    chart.patches("x", "y", color=_LAND, level="image", **_layer("land"))
    for name, service in {"streets": "Base", "places": "Reference"}.items():
        source = WMTSTileSource(url=_TILES.format(service) + "/{Z}/{Y}/{X}", max_zoom=23)
        chart.add_tile(source, name=name, visible=False)
    chart.patches(
        "x",
        "y",
        color="colour",
        fill_alpha=0.04,
        line_alpha=0.45,
        line_width=0.7,
        **_layer("cells", "colour"),
    )


def _add_plan(chart: figure) -> None:
    chart.multi_line("x", "y", color="#c5ccd6", line_alpha=0.6, **_layer("others"))
    chart.multi_line("x", "y", color="colour", line_alpha=0.3, **_layer("returns", "colour"))
    chart.multi_line(
        "x", "y", color="colour", line_alpha=0.85, line_join="round", **_layer("routes", "colour", "route")
    )
    stops = chart.scatter(
        "x", "y", fill_color="colour", line_color="white", **_layer("stops", "colour", "label", "route")
    )
    centred = {"text_align": "center", "text_baseline": "middle", "text_font_style": "bold"}
    chart.text(
        "x", "y", "text", text_color="white", text_font_size="10px", **centred, **_layer("numbers", "text")
    )
    unplanned = chart.scatter(
        "x",
        "y",
        marker="circle_x",
        size=12,
        fill_color="white",
        line_color=_RED,
        line_width=1.8,
        **_layer("unplanned", "label"),
    )
    depots = chart.scatter(
        "x",
        "y",
        marker="square",
        size=13,
        fill_color="colour",
        line_color=_INK,
        line_width=2,
        **_layer("depots", "colour", "label"),
    )
    chart.text(
        "x",
        "y",
        "text",
        y_offset=-21,
        text_color=_INK,
        text_font_size="11px",
        padding=(2, 5),
        border_radius=4,
        background_fill_color="white",
        background_fill_alpha=0.85,
        **centred,
        **_layer("names", "text"),
    )
    chart.add_tools(HoverTool(renderers=[stops, unplanned, depots], tooltips=_TOOLTIP, limit=4))
