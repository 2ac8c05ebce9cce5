-- One row per doubtful cell or row of the input files.
select * exclude (run_id, week)
from history.input_problems
where run_id = $run_id
order by file_name, row_number, column_name, message
