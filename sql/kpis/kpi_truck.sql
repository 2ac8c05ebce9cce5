-- A shift begins with each route that no reload precedes, and after each night away.
with timed as (
    select
        route_id,
        1 - count(*) filter (activity = 'reload') + count(*) filter (activity = 'rest') as shift_count,
        sum(epoch(ends_at - starts_at) / 60) filter (activity = 'reload') as reload_min,
    from timeline
    group by route_id
)

select
    depot_id,
    truck_id,
    min(vehicle_type) as vehicle_type,
    count(*) as route_count,
    sum(shift_count) as shift_count,
    sum(night_count) as night_count,
    sum(driving_min) as driving_min,
    sum(driving_min + service_min + coalesce(reload_min, 0)) as work_min,
    sum(distance_km) as distance_km,
    sum(cost) as cost,
from routes
left join timed using (route_id)
where truck_id is not null
group by depot_id, truck_id
order by depot_id, length(truck_id), truck_id
