"""Fills the page's template. Jinja escapes every value, and the scripts only ever set `textContent`."""

from datetime import timedelta
from pathlib import Path

from bokeh.embed import json_item
from bokeh.resources import Resources
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from tasks.common.weeks import monday_of
from tasks.common.wording import counted
from tasks.outputs import columns, text
from tasks.outputs.report.headlines import headlines
from tasks.outputs.report.map_data import map_data
from tasks.outputs.report.map_figure import map_figure
from tasks.outputs.report.savings import savings_section
from tasks.outputs.report.trends import trend_figures
from tasks.outputs.report.week_chart import week_chart
from tasks.outputs.run import Run
from tasks.warehouse.compare import Comparison

_ASSETS = Path(__file__).parent / "assets"
_MAX_LISTED = 500  # unplanned orders or input problems; the workbook has them all


def render_page(run: Run, comparisons: list[Comparison], tiles: str | None, tiles_credit: str) -> str:
    week, weeks = run.summary["week"], run.rows("trend")
    trends = trend_figures(weeks, week) if len(weeks) > 1 else {}
    savings = [savings_section(comparison) for comparison in comparisons]
    charts = [
        map_figure(tiles),
        *(chart for part in savings for chart in part["figures"].values()),
        *trends.values(),
    ]
    template = _environment().get_template("page.html")
    return template.render(
        run=run,
        has_tiles=bool(tiles),
        tiles_credit=tiles_credit,
        weeks=weeks,
        dates=f"{text.day(monday_of(week))} to {text.day(monday_of(week) + timedelta(days=6))}",
        headlines=headlines(run.summary, weeks),
        plan=map_data(run),
        week_chart=week_chart(run),
        savings=savings,
        trend_titles=list(trends),
        figures=[json_item(chart) for chart in charts],
        bokeh=Markup(Resources(mode="inline", components=["bokeh"], log_level="warn").render_js()),
    )


def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: text.printable(value) if type(value) is str else value,
    )
    environment.globals.update(columns=columns, text=text, counted=counted, max_listed=_MAX_LISTED)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return environment
