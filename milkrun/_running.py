"""Call the flows, unless the answer is known without the wait for a Prefect server of our own."""

from contextlib import ExitStack, suppress
from pathlib import Path

from flows.configuration import has_server
from flows.handover import handing_over
from tasks.common.errors import InputError, MilkrunError, PassingError
from tasks.common.results import BackfillResult
from tasks.common.weeks import resolve_week
from tasks.run.alerts import alerting, load_watched, name_week
from tasks.run.draft import draft_week
from tasks.run.outcome import Outcome, conclude, refresh_mirror, unchanged_run_id
from tasks.run.preflight import check_backfill, preflight
from tasks.run.project import Project, open_project
from tasks.settings import Settings, settings_file
from tasks.settings.overrides import concealed


def run_plan(
    project: Path,
    overrides: list[str],
    week: str | None,
    *,
    scenario: str | None,
    force: bool,
    keep: str | None,
) -> Outcome:
    path = str(settings_file(project))
    settings = load_watched(path, overrides, scenario)
    with ExitStack() as session:
        with alerting(settings, name_week(settings, week), scenario):
            preflight(settings, week, scenario=scenario, keep=keep)
            if opened := _open_early(settings):
                draft = draft_week(opened, opened.week(week, keep), scenario, keep)
                if not force and (run_id := unchanged_run_id(draft)):
                    return conclude(draft, run_id)
            _enter_prefect(session)
        from flows.errors import PlanStoppedError
        from flows.plan import plan

        with concealed(overrides) as safe, handing_over(opened) as handover, suppress(PlanStoppedError):
            plan(path, week, scenario, force, keep, safe)
    assert handover.outcome
    return handover.outcome


def run_backfill(
    project: Path,
    overrides: list[str],
    first: str | None,
    last: str | None,
    *,
    scenario: str | None,
    force: bool,
) -> tuple[BackfillResult, str | None]:
    """The result, and the mirror's fault if there is one."""
    path = str(settings_file(project))
    settings = load_watched(path, overrides, scenario)
    if first and last and resolve_week(first, settings.timezone) > resolve_week(last, settings.timezone):
        raise InputError(f"The first week, {first}, is after the last, {last}.")
    with ExitStack() as session:
        with alerting(settings, "a backfill", scenario):
            check_backfill(settings, scenario)
            preflight(settings, first, last, scenario=scenario)
            if opened := _open_early(settings):
                weeks = opened.weeks(first, last)
                if not force and _are_unchanged(opened, weeks, scenario):
                    return BackfillResult(unchanged=weeks), None if scenario else refresh_mirror(
                        settings, opened.warehouse
                    )
            _enter_prefect(session)
        from flows.backfill import backfill
        from flows.errors import WeeksFailedError

        try:
            with concealed(overrides) as safe, handing_over(opened):
                return backfill(path, first, last, scenario, force, safe), None
        except WeeksFailedError as error:
            return error.result, error.mirror_fault


def _open_early(settings: Settings) -> Project | None:
    """The user's server is to record every run, and the flow waits longer for a source that is down."""
    with suppress(PassingError):
        return None if has_server() else open_project(settings)
    return None


def _are_unchanged(opened: Project, weeks: list[str], scenario: str | None) -> bool:
    latest = opened.warehouse.latest_runs(scenario or None)
    try:
        return all(draft_week(opened, week, scenario).repeats(latest.get(week)) for week in reversed(weeks))
    except MilkrunError:  # The flow fails that week alone.
        return False


def _enter_prefect(session: ExitStack) -> None:
    from flows.session import prefect_session

    session.enter_context(prefect_session())
