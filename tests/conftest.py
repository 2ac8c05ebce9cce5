import os
import tempfile
from pathlib import Path

import httpx
import pytest
from hypothesis import settings

from tests.processes import free_port, is_listening, running, wait_for

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("quick")


def pytest_configure(config):
    """Keep the tests out of the user's Prefect: its profile, its database and its server."""
    for name in [name for name in os.environ if name.startswith("PREFECT_")]:
        del os.environ[name]
    home = tempfile.TemporaryDirectory(prefix="prefect-", ignore_cleanup_errors=True)
    config.add_cleanup(home.cleanup)
    os.environ.update(PREFECT_HOME=home.name, DO_NOT_TRACK="1")


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's instances and real files. Tests that need it skip without it."""
    folder = Path(os.environ.get("MILKRUN_TEST_DATA", Path(__file__).parents[2] / "shared"))
    if not (folder / "instances").is_dir():
        pytest.skip("needs the benchmark instances and real files (MILKRUN_TEST_DATA)")
    return folder


@pytest.fixture(scope="session")
def common_warehouse(tmp_path_factory):
    return tmp_path_factory.mktemp("warehouse")


@pytest.fixture
def in_common_warehouse(tmp_path, common_warehouse):
    """A new warehouse takes longer to make than most tests of planning take to run."""
    (tmp_path / "warehouse").symlink_to(common_warehouse)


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
