import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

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
