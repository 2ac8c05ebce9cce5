import os

import httpx
import pytest

from tests.processes import free_port, is_listening, running, wait_for
from tests.projects import dealers, order, write_project

SETTINGS = '[fleet]\ncapacity = 10\n[solver]\nmethod = "savings"'
MONDAYS = ["2026-12-21", "2026-12-28", "2027-01-04", "2027-01-18"]


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """`prefect server start`, which this process and its children then use. Yields a client for its API."""
    from prefect.settings import temporary_settings

    port, log = free_port(), tmp_path_factory.mktemp("server") / "log"
    url = f"http://127.0.0.1:{port}/api"
    flags = ("--host", "127.0.0.1", "--port", port, "--analytics-off", "--no-ui")
    with running("prefect", "server", "start", *flags, log=log):
        wait_for(lambda: is_listening(port))
        os.environ["PREFECT_API_URL"] = url
        with temporary_settings({"api.url": url}), httpx.Client(base_url=url, timeout=60) as api:
            yield api
            _flush_events()
        del os.environ["PREFECT_API_URL"]


def _flush_events():
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    EventsWorker.drain_all(timeout=10)
    APILogWorker.drain_all(timeout=10)


@pytest.fixture
def orders():
    """Two depots in 2026-W52, 2026-W53, 2027-W01 and 2027-W03. North has more stops."""
    return [
        order(f"{day} {dealer}", dealer, 2 + i, date=day, depot_id="South" if dealer in "ab" else "North")
        for day in MONDAYS
        for i, dealer in enumerate("abcdef")
    ]


@pytest.fixture
def project(tmp_path, orders):
    depots = [{"depot_id": "South", "lat": 39.5, "lon": 33}, {"depot_id": "North", "lat": 41, "lon": 33}]
    return write_project(tmp_path / "project", SETTINGS, depots=depots, dealers=dealers(6), orders=orders)
