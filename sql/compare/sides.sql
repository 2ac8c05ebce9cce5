-- From `pairs` (run_a, run_b): a row for each side of each pair, and the figures of those runs.
create temp table sides as
select run_a as pair, 'a' as side, run_a as run_id from pairs
union all
select run_a, 'b', run_b from pairs;

create temp table side_weeks as
select * from sides
inner join history.kpi_week using (run_id)
