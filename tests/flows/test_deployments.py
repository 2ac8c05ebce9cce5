"""The steps in docs/operations.md, with a real server and a real worker."""

import re
import signal
from functools import partial
from operator import itemgetter
from pathlib import Path

import httpx
import pandas as pd
import pytest

from flows.serve import next_start, serving_alone
from milkrun.deployments import read_project
from tasks.common.errors import InputError
from tasks.settings import as_overrides, load_settings
from tasks.settings.sample import write_sample
from tests.commands.cli import milkrun_cli
from tests.flows.queries import current_runs
from tests.manual import ROOT, blocks, commands
from tests.processes import is_listening, run, running, wait_for
from tests.servers import SECRET


def documented_steps():
    """All but the first two, which start a server and point Prefect at it, as the fixture `server` does."""
    (block,) = (text for _, text in blocks(ROOT / "docs/operations.md") if text.startswith("prefect server"))
    return [command.split() for command in commands(block)[2:]]


def accepted(request):
    """A server whose SQLite file is busy answers 503, and Prefect's own client then asks again too."""
    answer = wait_for(lambda: (answer := request()).status_code != 503 and answer)
    assert answer.is_success, answer.text
    return answer.json()


def start_run(api, deployment, scheduled_for, **parameters):
    deployment_id = accepted(lambda: api.get(f"/deployments/name/{deployment}"))["id"]
    state = {"type": "SCHEDULED", "state_details": {"scheduled_time": scheduled_for}}
    asked = {"state": state, "parameters": parameters}
    return accepted(lambda: api.post(f"/deployments/{deployment_id}/create_flow_run", json=asked))["id"]


def final_state(api, run_id):
    state = accepted(lambda: api.get(f"/flow_runs/{run_id}"))["state"]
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
    """From the file that release 1.0.0 wrote."""
    released = Path(__file__).with_name("prefect-1.0.0.yaml").read_text()
    (past_project / "prefect.yaml").write_text(released.replace("project: data", "project: ."))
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


@pytest.mark.xdist_group("prefect")
def test_a_named_project_is_deployed_under_its_name(server, tmp_path):
    write_sample(tmp_path)
    assert itemgetter("plan_name", "backfill_name")(read_project(tmp_path)) == ("weekly", "history")
    settings = tmp_path / "milkrun.toml"
    settings.write_text('name = "north"\n' + settings.read_text())
    server.post("/work_pools/", json={"name": "milkrun", "type": "process"})
    done = run("prefect", "deploy", "--all", cwd=tmp_path)
    for flow in ("plan", "backfill"):
        deployment = server.get(f"/deployments/name/{flow}/north")
        assert deployment.is_success, done.stdout + done.stderr
        server.delete(f"/deployments/{deployment.json()['id']}")
    server.delete("/work_pools/milkrun")


def test_the_next_start_is_prefects_reading_of_the_schedule(project):
    start = next_start(load_settings(project, ["schedule=30 5 1 1 *", "timezone=Pacific/Auckland"]))
    assert f"{start:%m-%d %H:%M %z}" == "01-01 05:30 +1300"
    with pytest.raises(InputError, match="Prefect cannot run the schedule"):
        next_start(load_settings(project).model_copy(update={"schedule": "0 6 LW * *"}))


def test_a_second_project_cannot_take_over_the_deployments_of_one_being_served(project):
    with serving_alone(load_settings(project)), serving_alone(load_settings(project, ["name=north"])):
        done = milkrun_cli("serve", "--project", project)
    assert done.status == 2
    assert "Another `milkrun serve` is running" in done.err


@pytest.mark.xdist_group("prefect")
def test_a_served_schedule_reads_a_database_and_a_bucket_mirrors_alerts_and_keeps_its_secrets(
    project, orders, database, bucket, hook, tmp_path
):
    """With no Prefect server configured: `serve` takes its own down with it."""
    database.store_orders(orders[:6])
    bucket.put("orders/1.parquet", pd.DataFrame(orders[6:12]).to_parquet())
    file = project / "milkrun.toml"
    source = f'url = "{database.url}"\ntable = "order_lines"'
    alerts = f'[alerts]\nurls = ["{hook.url}"]\non = ["failed", "published"]\n'
    file.write_text('name = "north"\n' + file.read_text().replace('path = "orders.csv"', source) + alerts)
    storage = {f"orders.storage.{key}": value for key, value in bucket.storage.items()}
    from_bucket = storage | {"orders.path": f"{bucket.url}/orders/*", "orders.storage.secret": "${S3_SECRET}"}
    from_bucket["mirror.url"] = "${BI_DATABASE}"
    env = {"PREFECT_HOME": tmp_path / "home", "PREFECT_API_URL": "", "PREFECT_LOGGING_ROOT_LEVEL": "INFO"}
    env |= {"S3_SECRET": SECRET, "BI_DATABASE": database.url, "PREFECT_RUNNER_POLL_FREQUENCY": 1}
    log, flags = tmp_path / "log", ("--project", project, "--set", f"mirror.url={database.url}")
    with running("milkrun", "serve", *flags, log=log, cwd=tmp_path, **env) as serving:
        url, port = wait_for(lambda: re.search(r"(http://127.0.0.1:(\d+))\. ", log.read_text())).groups()
        with httpx.Client(base_url=f"{url}/api", timeout=60) as api:
            wait_for(lambda: api.get("/deployments/name/plan/north").is_success)
            due = "2020-01-01T00:00:00Z"
            started = [
                start_run(api, "plan/north", due, week="2026-W52"),
                start_run(api, "plan/north", due, week="2026-W53", overrides=as_overrides(from_bucket)),
            ]
            for run_id in started:
                assert wait_for(partial(final_state, api, run_id))["type"] == "COMPLETED", log.read_text()
        serving.send_signal(signal.SIGKILL)
        wait_for(lambda: not is_listening(int(port)))
    assert "2026-W52 is published as run" in log.read_text()
    assert dict(database.execute("select week, run_id from milkrun.runs")) == current_runs(project)
    assert sorted(hook.titles()) == [f"milkrun north: 2026-W{week} is published" for week in (52, 53)]
    texts = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file() and path != file}
    texts["packed"] = repr([database.execute("table milkrun.runs"), hook.alerts]).encode()
    assert tmp_path / "home" / "prefect.db" in texts
    assert [name for name, text in texts.items() if SECRET.encode() in text] == []
