"""Names by which a person finds a flow run in Prefect's UI."""

from prefect import get_client
from prefect.runtime import flow_run


def name_plan() -> str:
    parameters = flow_run.parameters
    return _name("plan", parameters.get("week") or "latest", parameters.get("scenario"))


def name_backfill() -> str:
    parameters = flow_run.parameters
    span = f"{parameters.get('start') or 'first'} to {parameters.get('end') or 'latest'}"
    return _name("backfill", span, parameters.get("scenario"))


def rename_run(week: str, scenario: str | None) -> None:
    """Put the week itself in place of a word such as `next`."""
    with get_client(sync_client=True) as client:
        client.set_flow_run_name(flow_run.id, _name("plan", week, scenario))


def _name(flow: str, span: str, scenario: str | None) -> str:
    return f"{flow} {span} ({scenario})" if scenario else f"{flow} {span}"
