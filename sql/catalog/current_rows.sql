select * from history.{name}
where run_id in (select run_id from main.runs)
