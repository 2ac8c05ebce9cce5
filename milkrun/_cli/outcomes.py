"""End `plan` and `backfill`: what was done, then what is wrong, and the exit status."""

import typer

from milkrun._cli.plans import print_backfill, print_plan
from milkrun._cli.text import warn
from tasks.common.errors import MirrorError
from tasks.common.results import BackfillResult, IncompletePlanError
from tasks.run.outcome import Outcome


def end_plan(outcome: Outcome, *, strict: bool) -> None:
    print_plan(outcome.result)
    warn(*filter(None, [*outcome.result.warnings, outcome.notice]))
    try:
        outcome.check(strict=strict)
    except IncompletePlanError as error:
        typer.echo(error, err=True)
        raise typer.Exit(3) from None
    if outcome.result.is_held:
        raise typer.Exit(3)


def end_backfill(result: BackfillResult, mirror_fault: str | None, *, is_scenario: bool) -> None:
    print_backfill(result, is_scenario=is_scenario)
    if mirror_fault:
        raise MirrorError(mirror_fault)
    if result.failed:
        raise typer.Exit(1)
