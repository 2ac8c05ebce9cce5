"""Tell people how a run ended, through Apprise. An alert that cannot be sent never fails a plan."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from typing import TYPE_CHECKING, Any, NamedTuple

from tasks.common.addresses import expanded_url, keep_tokens_secret
from tasks.common.errors import InputError, PassingError, describe_fault
from tasks.common.progress import listener
from tasks.common.results import BackfillResult, PlanResult
from tasks.common.retries import retried
from tasks.common.weeks import describe_weeks, resolve_week
from tasks.common.wording import counted
from tasks.settings import Settings, load_settings
from tasks.settings.load import load_audience
from tasks.settings.operations import Audience, Event

if TYPE_CHECKING:
    from apprise import Apprise

RETRY_PAUSES_S = (1.0,)
_SENT = ".milkrun-alerted"
_LEVELS = {"failed": "failure", "held": "warning", "unplanned": "warning", "published": "success"}


class Alert(NamedTuple):
    events: list[Event]
    """All that it is a case of, the gravest first. It is sent once if any of them is wanted."""
    title: str
    lines: list[str]


def alert_of_plan(settings: Settings, result: PlanResult, notice: str | None) -> None:
    """Once for each run. If that was cut short or reached nobody, the next look at the week makes it up."""
    mark = settings.warehouse / _SENT / result.run_id
    if (
        settings.alerts
        and not (result.scenario or mark.exists())
        and _send(settings, _plan_alert(result, notice))
    ):
        with suppress(OSError):
            mark.parent.mkdir(exist_ok=True)
            mark.touch()


def alert_of_backfill(settings: Settings, result: BackfillResult) -> None:
    happened: dict[Event, object] = {
        "failed": result.failed,
        "unplanned": result.unplanned,
        "published": result.planned,
    }
    lines = [f"Planned: {describe_weeks(sorted(result.planned))}."]
    lines += [f"Failed: {week}: {fault}" for week, fault in sorted(result.failed.items())[:5]]
    if result.failed:
        lines.append("Mend the cause and run `milkrun backfill` again: it does only what is missing.")
    if result.unplanned:
        orders = counted(sum(result.unplanned.values()), "unplanned order")
        lines.append(f'{orders} in {describe_weeks(sorted(result.unplanned))}: milkrun sql "from unplanned"')
    title = f"a backfill planned {counted(len(result.planned), 'week')}, and {len(result.failed)} failed"
    _send(settings, Alert([event for event, weeks in happened.items() if weeks], title, lines))


def alert_of_fault(settings: Settings | Audience, work: str, error: BaseException) -> None:
    advice = "The plans already published are unharmed. Mend the cause, and run it again."
    _send(settings, Alert(["failed"], f"{work} failed", [describe_fault(error), advice]))


@contextmanager
def alerting(settings: Settings, work: str, scenario: str | None) -> Iterator[None]:
    """A fault inside is an alert. Whoever tries a scenario is watching it already."""
    try:
        yield
    except Exception as error:
        if not scenario:
            alert_of_fault(settings, work, error)
        raise


def load_watched(project: str, overrides: Sequence[str], scenario: str | None) -> Settings:
    """Settings that are wrong are an alert too, if they still say whom to tell."""
    try:
        return load_settings(project, overrides)
    except InputError as error:
        if not scenario:
            alert_of_fault(load_audience(project), "reading the settings", error)
        raise


def name_week(settings: Settings, week: str | None, now: datetime | None = None) -> str:
    """For an alert."""
    with suppress(InputError):
        return f"the plan of {resolve_week(week, settings.timezone, now) if week else 'the latest week'}"
    return "a plan"


def check_alerts(settings: Settings) -> list[str]:
    """What is wrong with the URLs. Sends nothing."""
    faults = []
    for number, url in enumerate(settings.alerts.urls if settings.alerts else (), 1):
        try:
            _channel(number, url)
        except InputError as error:
            faults.append(str(error))
    return faults


def _plan_alert(result: PlanResult, notice: str | None) -> Alert:
    happened: dict[Event, object] = {
        "held": result.is_held,
        "unplanned": result.unplanned,
        "published": not notice,
    }
    lines = [
        f"Run {result.run_id}: {counted(result.route_count, 'route')}, {counted(result.stop_count, 'stop')}, "
        f"{result.distance_km:,.1f} km, cost {result.cost:,.2f}; "
        f"{result.planned_quantity:,.10g} planned of {result.ordered_quantity:,.10g} ordered.",
        *result.warnings,
        notice or f"See it with: milkrun report --week {result.week}",
    ]
    title = f"{result.week} is {'held' if result.is_held else 'published'}"
    if result.unplanned:
        title += f", with {counted(sum(result.unplanned.values()), 'unplanned order')}"
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in result.unplanned.items())
        query = f"from history.unplanned where run_id = '{result.run_id}'"
        lines.append(f'Unplanned orders: {reasons}. See them with: milkrun sql "{query}"')
    return Alert([event for event, is_so in happened.items() if is_so], title, lines)


def _send(settings: Settings | Audience, alert: Alert) -> bool:
    """Whether it reached anyone."""
    if not settings.alerts or not set(alert.events) & set(settings.alerts.on):
        return False
    title = f"milkrun{f' {settings.name}' if settings.name else ''}: {alert.title}"
    message = {
        "title": title,
        "body": "\n".join([title, *alert.lines]),
        "notify_type": _LEVELS[alert.events[0]],
    }
    is_delivered = False
    for number, url in enumerate(settings.alerts.urls, 1):
        try:
            retried(lambda: _deliver(number, url, message), RETRY_PAUSES_S)  # noqa: B023
            is_delivered = True
        except Exception as error:
            listener().say(f"An alert was not sent. {describe_fault(error)}")
    return is_delivered


def _deliver(number: int, url: str, message: dict[str, Any]) -> None:
    if not _channel(number, url).notify(**message, body_format="text"):
        raise PassingError(f"The service of URL {number} of alerts.urls cannot be reached, or refused it.")


def _channel(number: int, url: str) -> "Apprise":
    from apprise import Apprise

    whole = expanded_url(url, "alerts.urls")
    keep_tokens_secret(whole)
    if not (channel := Apprise()).add(whole):
        raise InputError(
            f'URL {number} of alerts.urls is none that Apprise knows, such as "json://host/path".'
        )
    return channel
