-- One row per vehicle type in use.
select
    vehicle_type,
    count(*) as route_count,
    sum(stop_count)::bigint as stop_count,
    sum(load) / sum(capacity) as utilisation,
    sum(volume) / sum(volume_capacity) as volume_utilisation,
    sum(distance_km) as distance_km,
    sum(duration_min) as duration_min,
    sum(cost) as cost,
from history.routes
where run_id = $run_id
group by vehicle_type
order by vehicle_type
