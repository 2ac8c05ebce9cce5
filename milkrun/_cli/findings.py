"""Print what `milkrun check` found."""

from collections import Counter

from milkrun._cli.text import print_table, say
from tasks.common.weeks import describe_weeks
from tasks.common.wording import counted
from tasks.demand.book import Obstacle
from tasks.ingest.inputs import Reading
from tasks.run.check import Findings
from tasks.warehouse.rows import InputProblem


def print_findings(findings: Findings, most: int | None) -> None:
    """Lists are cut to `most` rows."""
    for reading in findings.readings:
        _print_reading(reading)
    when = f"in {describe_weeks(findings.weeks)}" if findings.weeks else "for whichever week is asked for"
    say(*findings.notes, f"{counted(findings.order_count, 'order')} {when}.")
    if findings.problems:
        _print_problems(findings.problems, most)
    if findings.unplaced:
        _print_unplaced(findings.unplaced, most)
    if not (findings.problems or findings.unplaced):
        say("No problems found.")


def _print_reading(reading: Reading) -> None:
    sheet = f", sheet {reading.sheet}" if reading.sheet else ""
    say(f"{reading.table}: {counted(reading.row_count, 'row')} from {', '.join(reading.files)}{sheet}")
    columns = [ours if ours == theirs else f'{ours} = "{theirs}"' for ours, theirs in reading.columns.items()]
    say(
        *([f"  Columns: {', '.join(columns)}."] if columns else []),
        *(f"  {guess}" for guess in reading.guesses),
        "",
    )


def _print_problems(problems: list[InputProblem], most: int | None) -> None:
    """Where the list is cut, each kind of problem is shown before any is shown again."""
    seen: Counter[tuple[str, str | None, str]] = Counter()
    turns = []
    for problem in problems:
        kind = problem.file_name, problem.column_name, problem.message[:20]
        turns.append(seen[kind])
        seen[kind] += 1
    shown = sorted(sorted(range(len(problems)), key=turns.__getitem__)[:most])
    say("", f"{counted(len(problems), 'problem')}:")
    print_table(("file", "row", "column", "value", "problem"), [problems[index] for index in shown])
    _say_rest(len(problems) - len(shown))


def _print_unplaced(unplaced: Counter[Obstacle], most: int | None) -> None:
    shown = unplaced.most_common(most)
    say("", f"{counted(unplaced.total(), 'order')} would be unplanned:")
    print_table(("orders", "reason", "detail"), [(count, *obstacle) for obstacle, count in shown])
    _say_rest(len(unplaced) - len(shown))


def _say_rest(count: int) -> None:
    if count:
        say(f"... and {count:,} more. `milkrun check --all` lists them.")
