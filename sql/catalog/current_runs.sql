select * from history.runs
where is_current
