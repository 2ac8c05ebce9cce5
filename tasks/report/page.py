"""Fills the page's template. Jinja escapes every value, and the scripts only ever set `textContent`."""

from collections import Counter
from datetime import timedelta
from pathlib import Path

from bokeh.embed import json_item
from bokeh.resources import Resources
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from tasks.export import columns, text
from tasks.export.run import Run
from tasks.report.headlines import headlines
from tasks.report.map_data import map_data
from tasks.report.map_figure import map_figure
from tasks.report.trends import trend_figures
from tasks.weeks import monday_of

_ASSETS = Path(__file__).parent / "assets"
_MAX_LISTED = 500  # unplanned orders or input problems; the workbook has them all


def render_page(run: Run) -> str:
    weeks, unplanned, plan = run.rows("trend"), run.rows("unplanned"), map_data(run)
    trends = trend_figures(weeks, run.summary["week"]) if len(weeks) > 1 else {}
    figures = {"map": map_figure()} | {
        f"trend-{index}": figure for index, figure in enumerate(trends.values())
    }
    monday = monday_of(run.summary["week"])
    return (
        _environment()
        .get_template("page.html")
        .render(
            run=run,
            dates=f"{text.day(monday)} to {text.day(monday + timedelta(days=6))}",
            headlines=headlines(run.summary, weeks),
            reasons=Counter(order["reason"] for order in unplanned).most_common(),
            weeks=weeks,
            trend_titles=list(trends),
            plan=plan,
            figures=[json_item(figure, target) for target, figure in figures.items()],
            bokeh=Markup(Resources(mode="inline", components=["bokeh"], log_level="warn").render_js()),
        )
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
    environment.globals.update(columns=columns, text=text, max_listed=_MAX_LISTED)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return environment
