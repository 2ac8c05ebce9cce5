"""The way to a Prefect server, and what milkrun assumes about Prefect's client."""

import pickle

import httpx
import pytest

import milkrun
from flows import session
from flows.errors import WeeksFailedError
from tests.processes import free_port, run


@pytest.fixture
def fresh_python(monkeypatch, tmp_path):
    """Runs a script with a Prefect home of its own and no server."""
    for name in ("DO_NOT_TRACK", "CI", "PREFECT_API_URL"):
        monkeypatch.delenv(name, raising=False)
    return lambda script, **env: run("python", "-c", script, PREFECT_HOME=tmp_path, **env)


def test_prefects_client_is_told_not_to_report_before_it_is_imported(fresh_python):
    script = (
        "import sys, flows; print('prefect' in sys.modules)\n"
        "import prefect.analytics; print(prefect.analytics.is_telemetry_enabled())"
    )
    assert fresh_python(script).stdout.split() == ["False", "False"]


def test_a_profile_forbids_a_local_server_only_by_saying_so(fresh_python, tmp_path):
    (tmp_path / "profiles.toml").write_text(
        'active = "mine"\n[profiles.mine]\nPREFECT_LOGGING_COLORS = "0"\n'
    )
    script = (
        "import os; from flows.session import Settings, _forbids_local_server as forbids\n"
        "print(Settings().server.ephemeral.enabled, forbids(Settings()))\n"
        "os.environ['PREFECT_SERVER_EPHEMERAL_ENABLED'] = 'false'; print(forbids(Settings()))"
    )
    assert fresh_python(script).stdout.split() == ["False", "False", "True"]


@pytest.mark.xdist_group("prefect")
def test_a_proxy_is_not_asked_for_loopback(server, monkeypatch):
    monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{free_port()}")
    monkeypatch.setenv("no_proxy", "intranet.example")
    health = f"{server.base_url}health"
    with pytest.raises(httpx.ConnectError):
        httpx.get(health)
    session._bypass_proxy()
    assert httpx.get(health).is_success


@pytest.mark.xdist_group("prefect")
def test_a_server_that_fails_midway_is_not_called_a_fault_of_milkrun(server):
    with pytest.raises(milkrun.MilkrunError, match=r"Prefect server at .* failed"), session.prefect_session():
        server.get("/flow_runs/none/such").raise_for_status()


def test_a_failed_backfill_can_be_read_back_as_prefect_stores_it():
    error = pickle.loads(pickle.dumps(WeeksFailedError(milkrun.BackfillResult(failed={"2026-W10": "why"}))))
    assert (str(error), error.result.failed) == ("These weeks failed: 2026-W10.", {"2026-W10": "why"})
