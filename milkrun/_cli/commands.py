"""The commands and their flags. Each imports what it needs when it runs, so that `--help` is quick."""

from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Argument, Option

import milkrun
from milkrun._cli.progress import showing_progress
from milkrun._cli.text import say, warn
from tasks.common.wording import counted

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

_WEEK = "An ISO week (2026-W09), a date in it, or last, this or next."
HERE = Path()
Project = Annotated[Path, Option(metavar="PATH", help="A settings file, or a folder with milkrun.toml.")]
Set = Annotated[list[str] | None, Option(metavar="KEY=VALUE", help="Override one setting. Repeatable.")]
Force = Annotated[bool, Option("--force", help="Plan even if nothing has changed, and pass the guard.")]
Scenario = Annotated[str | None, Option(metavar="NAME", help="A what-if, which does not become current.")]
Routes = Annotated[str | None, Option(metavar="FILE", help="Take the routes from this file, and cost them.")]
Fill = Annotated[bool, Option("--fill", help="Fit the orders that are on no given route in.")]
PlannedWeek = Annotated[str | None, Option(metavar="W", help=f"{_WEEK} Default: the latest planned.")]
Run = Annotated[str | None, Option(metavar="RUN_ID", help="This run, instead of a week's current plan.")]


def _print_version(asked: bool) -> None:
    if asked:
        say(f"milkrun {milkrun.__version__}")
        raise typer.Exit


@app.callback()
def _(
    version: Annotated[bool, Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    """Plan a distributor's weekly deliveries. Start with: milkrun init DIR"""


@app.command()
def init(folder: Annotated[Path, Argument(metavar="DIR")]) -> None:
    """Write a sample project, with synthetic data, into DIR."""
    from shlex import quote

    from tasks.settings.sample import write_sample

    names = write_sample(folder)
    say(f"Wrote {', '.join(names)} to {folder}.", f"Next: milkrun plan --project {quote(str(folder))}")


@app.command()
def check(
    list_all: Annotated[bool, Option("--all", help="List every problem, and not just twenty.")] = False,
    routes: Annotated[str | None, Option(metavar="FILE", help="Read these given routes too.")] = None,
    project: Project = HERE,
    set: Set = None,
) -> None:
    """Say how the inputs are read, and what is wrong."""
    from milkrun._cli.findings import print_findings
    from tasks.run.check import check_inputs
    from tasks.run.preflight import outlet_faults
    from tasks.settings import load_settings
    from tasks.settings.given import with_routes

    settings = load_settings(project, with_routes(set, routes))
    print_findings(check_inputs(settings), None if list_all else 20)
    warn(*outlet_faults(settings))


@app.command()
def plan(
    week: Annotated[str | None, Option(metavar="W", help=f"{_WEEK} Default: the latest with orders.")] = None,
    force: Force = False,
    strict: Annotated[
        bool, Option("--strict", help="Exit with 3 if anything is unplanned or doubtful.")
    ] = False,
    scenario: Scenario = None,
    keep: Annotated[
        str | None, Option(metavar="RUN_ID", help="Leave this run's stops on their routes.")
    ] = None,
    routes: Routes = None,
    fill: Fill = False,
    project: Project = HERE,
    set: Set = None,
) -> None:
    """Plan one week and publish it."""
    from milkrun._cli.outcomes import end_plan
    from milkrun._running import run_plan
    from tasks.settings.given import with_routes

    overrides = with_routes(set, routes, fill=fill)
    with showing_progress():
        outcome = run_plan(project, overrides, week, scenario=scenario, force=force, keep=keep)
    end_plan(outcome, strict=strict)


@app.command()
def backfill(
    start: Annotated[str | None, Option("--from", metavar="W", help=f"The first week. {_WEEK}")] = None,
    end: Annotated[str | None, Option("--to", metavar="W", help="The last week.")] = None,
    force: Force = False,
    scenario: Scenario = None,
    routes: Routes = None,
    fill: Fill = False,
    project: Project = HERE,
    set: Set = None,
) -> None:
    """Plan every week that is new or has changed."""
    from milkrun._cli.outcomes import end_backfill
    from milkrun._running import run_backfill
    from tasks.settings.given import with_routes

    overrides = with_routes(set, routes, fill=fill)
    with showing_progress():
        result, mirror_fault = run_backfill(project, overrides, start, end, scenario=scenario, force=force)
    end_backfill(result, mirror_fault, is_scenario=bool(scenario))


@app.command()
def serve(project: Project = HERE, set: Set = None) -> None:
    """Run the weekly schedule on this machine."""
    from milkrun._cli.serving import serve_project

    serve_project(project, set or [])


@app.command()
def sql(
    query: Annotated[str, Argument(metavar="QUERY")],
    form: Annotated[Literal["table", "csv", "json"], Option("--format", help="How to print it.")] = "table",
    project: Project = HERE,
    set: Set = None,
) -> None:
    """Query the warehouse, such as: "from kpi_week"."""
    from milkrun._cli.query import print_answer
    from milkrun._cli.stored import Stored

    print_answer(Stored(project, set).warehouse.query(query), form)


@app.command()
def report(
    week: PlannedWeek = None,
    run: Run = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="Default: report-WEEK.html.")] = None,
    project: Project = HERE,
    set: Set = None,
) -> None:
    """Write one HTML page with the map, routes, KPIs and trends."""
    from milkrun._cli.stored import Stored
    from tasks.outputs.report import write_report

    stored = Stored(project, set)
    chosen = stored.run(week, run)
    out = out or Path(f"report-{chosen.week}.html")
    streets = stored.settings.report
    write_report(stored.warehouse, chosen.run_id, out, tiles=streets.tiles, tiles_credit=streets.tiles_credit)
    say(f"Wrote the report of {chosen.week} to {out}.")


@app.command()
def export(
    out: Annotated[Path, Option(metavar="FILE", help="Ends in .xlsx, .csv, .geojson, .gpkg or .gpx.")],
    week: PlannedWeek = None,
    run: Run = None,
    project: Project = HERE,
    set: Set = None,
) -> None:
    """Write a plan for a spreadsheet, a GIS or a navigator."""
    from milkrun._cli.stored import Stored
    from tasks.outputs.export import write_export

    stored = Stored(project, set)
    chosen = stored.run(week, run)
    stored.check_is_no_input(out)
    write_export(stored.warehouse, chosen.run_id, out)
    say(f"Wrote the plan of {chosen.week} to {out}.")


@app.command()
def compare(
    a: Annotated[str, Argument(metavar="A")],
    b: Annotated[str, Argument(metavar="B")],
    project: Project = HERE,
    set: Set = None,
) -> None:
    """Show two plans side by side.

    Each is a run id, a week, a scenario's name, or `current`.
    """
    from milkrun._cli.comparison import print_comparison
    from milkrun._cli.stored import Stored
    from tasks.warehouse.compare import compare as compare_runs

    stored = Stored(project, set)
    print_comparison(compare_runs(stored.warehouse, a, b, timezone=stored.settings.timezone))


@app.command()
def promote(
    run_id: Annotated[str, Argument(metavar="RUN_ID")], project: Project = HERE, set: Set = None
) -> None:
    """Make a run its week's current plan."""
    from milkrun._cli.stored import Stored
    from milkrun._cli.upkeep import promote_run

    promote_run(Stored(project, set), run_id)


@app.command()
def mirror(
    force: Annotated[bool, Option("--force", help="Write all of it again, whatever it holds.")] = False,
    project: Project = HERE,
    set: Set = None,
) -> None:
    """Bring the mirror database up to date."""
    from milkrun._cli.stored import Stored
    from milkrun._cli.upkeep import catch_up_mirror

    catch_up_mirror(Stored(project, set), force=force)


@app.command()
def prune(
    before: Annotated[str, Option(metavar="W", help=f"The first week to leave alone. {_WEEK}")],
    dry_run: Annotated[bool, Option("--dry-run", help="Only say what would be deleted.")] = False,
    project: Project = HERE,
    set: Set = None,
) -> None:
    """Delete old weeks' replaced runs, and unused networks."""
    from milkrun._cli.stored import Stored
    from milkrun._cli.upkeep import prune_warehouse

    prune_warehouse(Stored(project, set), before, dry_run=dry_run)


@app.command()
def solve(
    path: Annotated[Path, Argument(metavar="FILE.vrp")],
    method: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="auto (default), savings, voronoi, granular, detaba, taillard, taillard-tree or tavares.",
        ),
    ] = None,
    seconds: Annotated[float | None, Option(help="Stop after this long.")] = None,
    iterations: Annotated[int | None, Option(help="Stop after this many; the result is repeatable.")] = None,
    seed: Annotated[int | None, Option(help="Default: 1.")] = None,
    threads: Annotated[int | None, Option(help="Default: all cores.")] = None,
    vehicles: Annotated[int | None, Option(help="Use at most this many.")] = None,
    exact: Annotated[bool, Option("--exact", help="Do not round distances.")] = False,
    rounding: Annotated[str | None, Option(metavar="HOW", help="nearest (default), dimacs or none.")] = None,
    out: Annotated[Path | None, Option(metavar="FILE.sol", help="Write the routes here.")] = None,
    plot: Annotated[Path | None, Option(metavar="FILE.png", help="Draw the routes here.")] = None,
    set: Set = None,
) -> None:
    """Solve one VRPLIB instance."""
    from tasks.instances import solution_lines

    with showing_progress():
        result = milkrun.solve(
            path,
            method=method,
            seconds=seconds,
            iterations=iterations,
            seed=seed,
            threads=threads,
            vehicles=vehicles,
            exact=exact,
            rounding=rounding,
            out=out,
            plot=plot,
            set=set or (),
        )
    *route_lines, cost_line = solution_lines(result.routes, result.cost)
    if out:
        say(f"Wrote {counted(sum(map(bool, result.routes)), 'route')} to {out}.", cost_line)
    else:
        say(*route_lines, cost_line)
