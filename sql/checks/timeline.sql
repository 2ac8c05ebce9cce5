-- A timed route's figures are those of its activities, since the KPIs of trucks draw on both.
with timed as (
    select
        route_id,
        truck_id,
        coalesce(sum(distance_km) filter (activity = 'drive'), 0) as distance_km,
        count(*) filter (activity = 'rest') as night_count,
    from timeline
    group by all
),

verdicts as (
    select
        route_id,
        case
            when routes.truck_id is distinct from timed.truck_id then 'truck'
            when differs(routes.distance_km, timed.distance_km) then 'distance'
            when routes.night_count is distinct from timed.night_count then 'nights'
        end as figure,
    from timed
    left join routes using (route_id)
)

select concat('route ', route_id, ' and its timeline disagree on the ', figure)
from verdicts
where figure is not null
