select run_id, week, input_hash
from history.runs
where starts_with(run_id, $prefix)
order by run_id
