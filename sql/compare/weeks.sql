select
    a.week as week_a,
    a.run_id as run_a,
    b.week as week_b,
    b.run_id as run_b,
    a.cost as cost_a,
    b.cost as cost_b,
    b.cost - a.cost as cost_change,
    a.route_count as route_count_a,
    b.route_count as route_count_b,
    a.truck_count as truck_count_a,
    b.truck_count as truck_count_b,
    a.distance_km as distance_km_a,
    b.distance_km as distance_km_b,
    a.violation_count as violation_count_a,
    b.violation_count as violation_count_b,
    coalesce(only_a, 0) as only_a,
    coalesce(only_b, 0) as only_b,
from side_weeks as a
inner join side_weeks as b using (pair)
left join surplus using (pair)
where a.side = 'a' and b.side = 'b'
order by week_a
