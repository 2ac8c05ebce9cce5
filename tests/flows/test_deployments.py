"""The steps in docs/operations.md, with a real server and a real worker."""

import re
import signal

import httpx
import pytest

from flows.serve import next_start, serving_alone
from tasks.common.errors import InputError
from tasks.settings import load_settings
from tasks.settings.sample import write_sample
from tests.commands.cli import milkrun_cli
from tests.flows.queries import current_runs
from tests.manual import ROOT, blocks, commands
from tests.processes import is_listening, run, running, wait_for


def documented_steps():
    """All but the first two, which start a server and point Prefect at it, as the fixture `server` does."""
    (block,) = (text for _, text in blocks(ROOT / "docs/operations.md") if text.startswith("prefect server"))
    return [command.split() for command in commands(block)[2:]]


def start_run(api, deployment, scheduled_for):
    deployment_id = api.get(f"/deployments/name/{deployment}").json()["id"]
    state = {"type": "SCHEDULED", "state_details": {"scheduled_time": scheduled_for}}
    return api.post(f"/deployments/{deployment_id}/create_flow_run", json={"state": state}).json()["id"]


def final_state(api, run_id):
    state = api.get(f"/flow_runs/{run_id}").json()["state"]
    return state if state["type"] in ("COMPLETED", "FAILED", "CRASHED") else None


@pytest.fixture
def past_project(project, orders):
    """Its orders are in 2020-W52, 2020-W53, 2021-W01 and 2021-W03, so runs for them are long overdue."""
    file = project / "orders.csv"
    file.write_text(file.read_text().replace("2026-", "2020-").replace("2027-", "2021-"))
    settings = project / "milkrun.toml"
    settings.write_text('timezone = "Pacific/Auckland"\nschedule = "30 5 1 1 *"\n' + settings.read_text())
    return project


@pytest.mark.xdist_group("prefect")
def test_a_worker_runs_the_weekly_deployment_for_its_scheduled_time(server, past_project, tmp_path):
    write_sample(tmp_path / "sample")
    (tmp_path / "sample" / "prefect.yaml").rename(past_project / "prefect.yaml")
    flow_id = server.post("/flows/", json={"name": "plan"}).json()["id"]
    left_by_serve = {"name": "weekly", "flow_id": flow_id, "paused": True}
    server.post("/deployments/", json=left_by_serve).raise_for_status()
    *setting_up, start_worker = documented_steps()
    for step in setting_up:
        done = run(*step, cwd=past_project)
        assert done.returncode == 0, done.stdout + done.stderr
    weekly = server.get("/deployments/name/plan/weekly").json()
    schedule = weekly["schedules"][0]["schedule"]
    assert not weekly["paused"]
    assert (schedule["cron"], schedule["timezone"]) == ("30 5 1 1 *", "Pacific/Auckland")
    assert server.get("/deployments/name/backfill/history").is_success

    monday_in_auckland = start_run(server, "plan/weekly", "2020-12-20T12:00:00Z")
    feed_stopped = start_run(server, "plan/weekly", "2021-01-08T00:00:00Z")
    with running(*start_worker, log=tmp_path / "log", cwd=tmp_path):
        planned, failed = (
            wait_for(lambda r=r: final_state(server, r)) for r in (monday_in_auckland, feed_stopped)
        )
    assert planned["type"] == "COMPLETED", (tmp_path / "log").read_text()
    assert list(current_runs(past_project)) == ["2020-W53"]
    assert "no orders in 2021-W02. The orders cover 4 weeks from 2020-W52" in failed["message"]


def test_the_next_start_is_prefects_reading_of_the_schedule(project):
    start = next_start(load_settings(project, ["schedule=30 5 1 1 *", "timezone=Pacific/Auckland"]))
    assert f"{start:%m-%d %H:%M %z}" == "01-01 05:30 +1300"
    with pytest.raises(InputError, match="Prefect cannot run the schedule"):
        next_start(load_settings(project).model_copy(update={"schedule": "0 6 LW * *"}))


def test_a_second_project_cannot_take_over_the_deployments_of_one_being_served(project):
    with serving_alone(load_settings(project)):
        done = milkrun_cli("serve", "--project", project)
    assert done.status == 2
    assert "Another `milkrun serve` is running" in done.err


def test_serve_needs_no_server_and_takes_its_own_down_with_it(past_project, tmp_path):
    log, alone = tmp_path / "log", {"PREFECT_HOME": tmp_path / "home", "PREFECT_API_URL": ""}
    with running("milkrun", "serve", "--project", past_project, log=log, cwd=tmp_path, **alone) as serving:
        url, port = wait_for(lambda: re.search(r"(http://127.0.0.1:(\d+))\. ", log.read_text())).groups()
        with httpx.Client(base_url=f"{url}/api", timeout=60) as api:
            wait_for(lambda: api.get("/deployments/name/plan/weekly").is_success)
            run_id = start_run(api, "plan/weekly", "2020-12-18T06:00:00Z")
            assert wait_for(lambda: final_state(api, run_id))["type"] == "COMPLETED", log.read_text()
        serving.send_signal(signal.SIGKILL)
        wait_for(lambda: not is_listening(int(port)))
    assert list(current_runs(past_project)) == ["2020-W52"]
    assert "2020-W52 is published as run" in log.read_text()
