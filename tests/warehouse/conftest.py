import multiprocessing
import shutil

import pytest

from tasks.warehouse.store import Warehouse


@pytest.fixture(scope="session")
def empty(tmp_path_factory):
    """A new warehouse that no test writes to."""
    return Warehouse.open(tmp_path_factory.mktemp("empty"), create=True)


@pytest.fixture(scope="session")
def new_warehouse(empty, tmp_path_factory):
    """Makes copies of the empty one. Their DuckDB file, the slow part, is not theirs until `open`."""
    return lambda: Warehouse(shutil.copytree(empty.path, tmp_path_factory.mktemp("copy") / "warehouse"))


@pytest.fixture
def warehouse(new_warehouse):
    return new_warehouse()


@pytest.fixture
def processes():
    """Makes real processes that start quickly, and leaves none behind."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["pytest", "pandas", "pyarrow.dataset", "tasks.warehouse.store"])
    before = set(context.active_children())
    yield context
    for process in set(context.active_children()) - before:
        process.kill()
