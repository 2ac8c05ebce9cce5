import pytest


@pytest.fixture(scope="session")
def warehouse(tmp_path_factory):
    return tmp_path_factory.mktemp("warehouse")


@pytest.fixture(autouse=True)
def _share_the_warehouse(tmp_path, warehouse):
    """A new warehouse takes longer to make than most of these tests take to run."""
    (tmp_path / "warehouse").symlink_to(warehouse)
