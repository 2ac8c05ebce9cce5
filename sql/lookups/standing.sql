-- Why a run waits for a promotion, if it does.
select
    is_held and not is_current as is_held,
    has_violations and not is_current and scenario is null as has_violations,
from history.runs
where run_id = $run_id
