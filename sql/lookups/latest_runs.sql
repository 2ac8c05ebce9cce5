select run_id, week, input_hash
from history.runs
where scenario is not distinct from $scenario::varchar
qualify row_number() over (partition by week order by created_at desc, run_id desc) = 1
order by week
