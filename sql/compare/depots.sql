-- Trucks are those of the week that needs most.
select
    depot_id,
    sum(if(side = 'a', route_count, 0))::bigint as route_count_a,
    sum(if(side = 'b', route_count, 0))::bigint as route_count_b,
    sum(if(side = 'a', distance_km, 0)) as distance_km_a,
    sum(if(side = 'b', distance_km, 0)) as distance_km_b,
    sum(if(side = 'a', unplanned_quantity, 0)) as unplanned_quantity_a,
    sum(if(side = 'b', unplanned_quantity, 0)) as unplanned_quantity_b,
    sum(if(side = 'a', cost, 0)) as cost_a,
    sum(if(side = 'b', cost, 0)) as cost_b,
    cost_b - cost_a as cost_change,
    max(truck_count) filter (side = 'a') as truck_count_a,
    max(truck_count) filter (side = 'b') as truck_count_b,
    sum(if(side = 'a', violation_count, 0))::bigint as violation_count_a,
    sum(if(side = 'b', violation_count, 0))::bigint as violation_count_b,
from sides
inner join history.kpi_depot using (run_id)
group by depot_id
order by depot_id
