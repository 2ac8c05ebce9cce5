-- `runs` comes first because DuckDB lists files in this order. Listed second, it could take in a run that was
-- published a moment ago, whose rows were not listed, and that week would look empty.
select stored_rows.*
from main.runs
inner join history.{name} as stored_rows using (run_id)
