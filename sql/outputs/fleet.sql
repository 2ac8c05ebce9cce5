-- One row per vehicle type in use.
select
    vehicle_type,
    nullif(count(distinct (depot_id, truck_id)) filter (truck_id is not null), 0) as truck_count,
    count(*) as route_count,
    sum(stop_count)::bigint as stop_count,
    sum(load) / nullif(sum(capacity), 0) as utilisation,
    sum(volume) / nullif(sum(volume_capacity), 0) as volume_utilisation,
    sum(distance_km) as distance_km,
    sum(duration_min) as duration_min,
    sum(cost) as cost,
from history.routes
where run_id = $run_id
group by vehicle_type
order by vehicle_type
