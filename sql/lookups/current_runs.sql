select run_id, week, input_hash
from main.runs
order by week
