"""A user's own Prefect flow, beside their own `tasks.py` and `solver.py`, that calls milkrun."""

from prefect import flow, get_client
from prefect.runtime import flow_run

import milkrun
import solver
import tasks


@flow
def weekly() -> None:
    result = milkrun.plan(force=True, set={"solver.iterations": 2000})
    assert result.route_count > 0
    assert tasks.OWNER == solver.OWNER == "the user"
    with get_client(sync_client=True) as client:
        subflows = [run for run in client.read_flow_runs() if run.parent_task_run_id]
        parents = [client.read_task_run(run.parent_task_run_id).flow_run_id for run in subflows]
    assert list(map(str, parents)) == [flow_run.id]


if __name__ == "__main__":
    weekly()
