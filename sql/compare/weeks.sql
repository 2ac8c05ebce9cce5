select
    a.week as week_a,
    a.run_id as run_a,
    b.week as week_b,
    b.run_id as run_b,
    a.cost as cost_a,
    b.cost as cost_b,
    b.cost - a.cost as cost_change,
from side_weeks as a
inner join side_weeks as b using (pair)
where a.side = 'a' and b.side = 'b'
order by week_a
