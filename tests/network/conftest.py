import pytest

from tests.network.helpers import Relay, osrm_routed, write_town


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    """The town's map file. Projects in its folder share one prepared map."""
    pytest.importorskip("osrm")
    return write_town(tmp_path_factory.mktemp("town") / "town.osm")


@pytest.fixture(scope="session")
def prepared_town(town):
    from tasks.network.osm import prepare_map

    return prepare_map(town, town.parent / "prepared")


@pytest.fixture(scope="session")
def server(prepared_town):
    with osrm_routed(prepared_town) as url:
        yield url


@pytest.fixture
def relay(server, monkeypatch):
    monkeypatch.setattr("tasks.network.osrm.RETRY_PAUSES_S", (0, 0))
    with Relay(server) as relay, relay.client:
        yield relay
        relay.shutdown()
