-- A route's figures are those of its stops.
with visited as (
    select
        route_id,
        count(*) as stop_count,
        max(sequence) as last_sequence,
        sum(load) as load,
        sum(leg_km) as legs_km,
    from stops
    group by route_id
),

verdicts as (
    select
        route_id,
        case
            when routes.stop_count is distinct from visited.stop_count then 'stop count'
            when routes.stop_count is distinct from visited.last_sequence then 'stop numbers'
            when differs(routes.load, visited.load) then 'load'
            when differs(distance_km, legs_km + return_km) then 'distance'
            when differs(duration_min, driving_min + service_min + waiting_min + coalesce(break_min, 0))
                then 'duration'
        end as figure,
    from routes
    full join visited using (route_id)
)

select concat('route ', route_id, ' and its stops disagree on the ', figure)
from verdicts
where figure is not null
